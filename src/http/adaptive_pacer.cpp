#include "http/adaptive_pacer.hpp"

#include <algorithm>

namespace wormpath {
namespace {

using namespace std::chrono_literals;

constexpr Duration first_pause = 100ms;
constexpr Duration longest_pause = 15min;
constexpr Duration longest_interval = 1min;
// Slowing by a third and speeding up by a hundredth a success makes about one request in thirty a
// refusal, while using most of what the server allows.
constexpr double slow_down = 1.33;
constexpr double speed_up = 0.99;

Duration scaled(Duration duration, double factor) {
  return std::chrono::duration_cast<Duration>(duration * factor);
}

}  // namespace

void AdaptivePacer::note_refusal(Pacing& pacing, const LimitHints& hints, Duration min_pause,
                                 Instant now) {
  // A server that goes on refusing has named too short a wait, so the pause grows whatever it says.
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
    // The server took this many requests in this much time: the best guess at its rate. A single
    // short refusal says only that we were a little too fast.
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
