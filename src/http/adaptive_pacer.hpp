#pragma once

#include <cstdint>
#include <optional>

#include "http/ledger.hpp"
#include "http/limit_headers.hpp"

namespace wormpath {

/// Finds the pace that a server accepts, for RateLimiter. It pauses after each refusal, for longer
/// while they continue. If the server names no time to wait, it also estimates the server's rate,
/// spaces requests to match, and then speeds up slightly with each success.
class AdaptivePacer {
 public:
  /// Records a refusal for going too fast. `min_pause` applies only if `hints` specify no wait.
  void note_refusal(Pacing& pacing, const LimitHints& hints, Duration min_pause, Instant now);
  /// Records any reply that is not such a refusal.
  void note_success(Pacing& pacing, Instant now);

 private:
  // A cycle is a series of successes, and then a series of refusals that specify no wait.
  std::optional<Instant> cycle_start_;
  std::uint64_t cycle_successes_ = 0;
  int cycle_refusals_ = 0;
  int refusals_in_a_row_ = 0;  ///< Counts all refusals, including those that specify a wait.
};

}  // namespace wormpath
