#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "session/studies/strata.hpp"

namespace wormpath {

/// Searches for the paths of a study's pairs, as an exact batch does.
class PairProver {
 public:
  /// Receives a pair with its result filled in, and the answer that the result came from.
  using Sink = std::function<void(const SampledPair&, const Answer&)>;

  PairProver(Call& call, StudyKind kind) : call_(call), kind_(kind) {}

  /// Passes the pairs to `sink` in order, up to and including the first that is cut off by a stop.
  /// Later pairs are left out even if the store could answer them, because those would be the near
  /// ones.
  Stop prove(std::span<const SampledPair> pairs, const Sink& sink);

  /// Returns a proven pair's answer again, without a request.
  Answer recall(const StudiedPair& pair);

 private:
  Inquiry inquiry_for(const StudiedPair& pair);
  Router& router();
  SampledPair with_result(SampledPair pair, const Answer& answer) const;

  Call& call_;
  StudyKind kind_;
};

}  // namespace wormpath
