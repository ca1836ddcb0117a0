#include "http/adaptive_pacer.hpp"

#include <algorithm>

namespace wormpath {
namespace {

using namespace std::chrono_literals;

constexpr Duration first_pause = 100ms;
constexpr Duration longest_pause = 15min;
constexpr Duration longest_interval = 1min;
// With these factors, about one request in thirty is refused, and most of the server's allowance is
// used.
constexpr double slow_down = 1.33;
constexpr double speed_up = 0.99;

Duration scaled(Duration duration, double factor) {
  return std::chrono::duration_cast<Duration>(duration * factor);
}

}  // namespace

void AdaptivePacer::note_refusal(Pacing& pacing, const LimitHints& hints, Duration min_pause,
                                 Instant now) {
  // If refusals continue, the waits that the server specifies are too short, so the pause grows
  // regardless of them.
  const bool explained = hints.specify_a_wait();
  const Duration base =
      explained ? first_pause : std::max({first_pause, min_pause, pacing.interval});
  const Duration pause = base * (std::int64_t{1} << std::min(refusals_in_a_row_++, 16));
  if (!explained) ++cycle_refusals_;
  pacing.not_before =
      std::max(pacing.not_before, now + std::min(pause, std::max(base, longest_pause)));
}

void AdaptivePacer::note_success(Pacing& pacing, Instant now) {
  refusals_in_a_row_ = 0;
  if (cycle_refusals_ > 0) {
    // The number of requests that the server accepted during the cycle gives the best estimate of
    // its rate. A single refusal shows only that the pace was slightly too fast.
    const bool measured = cycle_start_ && (cycle_refusals_ > 1 || pacing.interval == 0s);
    const Duration took = measured
                              ? (now - *cycle_start_) / static_cast<std::int64_t>(cycle_successes_)
                              : Duration(1ms);
    pacing.interval =
        std::min(std::max(scaled(pacing.interval, slow_down), took), longest_interval);
    pacing.not_before = std::max(pacing.not_before, now + pacing.interval);
    cycle_start_.reset();
    cycle_successes_ = 0;
    cycle_refusals_ = 0;
  }
  if (!cycle_start_) cycle_start_ = now;
  ++cycle_successes_;
  pacing.interval = pacing.interval < 100us ? 0s : scaled(pacing.interval, speed_up);
}

}  // namespace wormpath
