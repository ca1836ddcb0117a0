// Notices that tell the user what long work is going to cost, while there is still time to stop it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "session/call.hpp"

namespace wormpath {

/// Extrapolates the cost of a batch from its first answers, and announces it once.
class BatchForecast {
 public:
  /// There is no forecast for a batch that has a budget or is offline.
  BatchForecast(Call& call, const PathCall& options, std::size_t pairs);

  void add(const Answer& answer);

 private:
  void announce(double requests) const;

  Call& call_;
  const PathCall& options_;
  std::size_t pairs_;
  bool is_pending_;
  std::size_t answered_ = 0;
  std::uint64_t spent_ = 0;
  Stopwatch elapsed_;
};

/// Announces the cost of the next layer of a neighborhood of `hops` hops, unless that is small.
void announce_layer(Call& call, const AroundOptions::Forecast& layer, std::uint32_t hops);

}  // namespace wormpath
