#pragma once

#include <cstdint>

#include "http/ledger.hpp"
#include "http/limit_headers.hpp"

namespace wormpath {

/// Finds the pace that a server accepts, for RateLimiter. A "refusal" here is a reply that says
/// that a rate limit was exceeded. The pacer pauses after each refusal, and for longer while
/// refusals continue. If the server names no time to wait, it also estimates the server's rate,
/// spaces requests to match, and then speeds up with each success.
///
/// Two rules keep it from slowing down more than helps. A slowdown costs about as much time as the
/// refusals that led to it, so a few stray refusals are soon forgotten while a real limit keeps the
/// pace down. And a slowdown is abandoned if refusals continue at a pace that the server has
/// already sustained, because they then have some other cause.
class AdaptivePacer {
 public:
  /// Records a refusal for going too fast. `min_pause` applies only if `hints` specify no wait.
  void note_refusal(Pacing& pacing, const LimitHints& hints, Duration min_pause, Instant now);
  /// Records any reply that is not such a refusal.
  void note_success(Pacing& pacing, Instant now);

 private:
  /// A series of successes, and then a series of refusals that specify no wait.
  struct Cycle {
    Instant start{0};
    Instant first_refusal{0};
    std::int64_t successes = 0;
    int refusals = 0;
  };

  /// Totals over the cycles since a slowdown was last abandoned.
  struct Slowdown {
    Duration elapsed{0};
    std::int64_t successes = 0;
    std::int64_t refusals = 0;
    /// The time that the slower pace may cost. It grows with the time lost to refusals.
    Duration time_budget{0};
    /// Counts the recent cycles that ended in a refusal although the pace was below the average.
    int futile_cycles = 0;
  };

  void end_cycle(Pacing& pacing, Instant now);
  void abandon_slowdown(Pacing& pacing);
  void slow_down(Pacing& pacing, Instant now);

  Cycle cycle_;
  Slowdown slowdown_;
  int refusals_in_a_row_ = 0;  ///< Counts all refusals, including those that specify a wait.
  int cycles_to_ignore_ = 0;   ///< The cycles that must pass before slowing down is tried again.
  int abandoned_in_a_row_ = 0;
};

}  // namespace wormpath
