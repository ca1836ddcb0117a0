#include "http/adaptive_pacer.hpp"

#include <algorithm>

namespace wormpath {
namespace {

using namespace std::chrono_literals;

constexpr Duration first_pause = 100ms;
constexpr Duration longest_pause = 15min;
constexpr Duration shortest_interval = 100us;
constexpr Duration longest_interval = 1min;
// With these two values, a real limit refuses about one request in thirty, and most of the server's
// allowance is used.
constexpr double slowdown_factor = 1.33;
constexpr std::int64_t longest_recovery = 100;
// The time budget grows by this factor in each cycle, so a real limit reaches the longest recovery
// within a few cycles.
constexpr double budget_growth = 1.5;

// This many refusals are too few to estimate a rate from.
constexpr int stray_refusals = 2;
// This many refusals in a row hardly happen by chance, so they are never ignored.
constexpr int persistent_refusals = 5;
constexpr int most_futile_cycles = 2;
// A cycle with this many successes shows that the slower pace has helped.
constexpr int long_cycle = 10;

Duration scaled(Duration duration, double factor) {
  return std::chrono::duration_cast<Duration>(duration * factor);
}

/// Whether enough refusals have confirmed the interval for it to be close to the server's limit.
bool is_settled(const Pacing& pacing) {
  return pacing.interval > 0s && pacing.recovery >= longest_recovery;
}

}  // namespace

void AdaptivePacer::note_refusal(Pacing& pacing, const LimitHints& hints, Duration min_pause,
                                 Instant now) {
  // If refusals continue, the waits that the server specifies are too short, so the pause grows
  // regardless of them.
  const bool explained = hints.specify_a_wait();
  Duration base = explained ? first_pause : std::max(first_pause, min_pause);
  if (!explained && is_settled(pacing)) base = std::max(base, pacing.interval);
  const Duration pause = base * (std::int64_t{1} << std::min(refusals_in_a_row_++, 16));
  if (!explained && cycle_.refusals++ == 0) cycle_.first_refusal = now;
  pacing.not_before =
      std::max(pacing.not_before, now + std::min(pause, std::max(base, longest_pause)));
}

void AdaptivePacer::note_success(Pacing& pacing, Instant now) {
  refusals_in_a_row_ = 0;
  if (cycle_.refusals > 0) {
    end_cycle(pacing, now);
    cycle_ = {};
  } else if (pacing.interval < shortest_interval || pacing.recovery <= 1) {
    pacing.interval = 0s;
  } else {
    pacing.interval -= pacing.interval / pacing.recovery;
  }
  if (cycle_.successes++ == 0) cycle_.start = now;
}

void AdaptivePacer::end_cycle(Pacing& pacing, Instant now) {
  if (cycle_.successes == 0) {
    // A run that begins with refusals can measure no rate, but may correct an earlier run's.
    pacing.interval = std::min(scaled(pacing.interval, slowdown_factor), longest_interval);
    return;
  }
  if (cycles_to_ignore_ > 0 && cycle_.refusals < persistent_refusals) {
    --cycles_to_ignore_;
    return;
  }
  cycles_to_ignore_ = 0;
  if (slowdown_.successes > 0 && pacing.interval >= slowdown_.elapsed / slowdown_.successes) {
    if (++slowdown_.futile_cycles == most_futile_cycles) return abandon_slowdown(pacing);
  } else if (cycle_.successes >= long_cycle) {
    slowdown_.futile_cycles = 0;
    if (is_settled(pacing)) abandoned_in_a_row_ = 0;
  }
  slowdown_.elapsed += now - cycle_.start;
  slowdown_.successes += cycle_.successes;
  slowdown_.refusals += cycle_.refusals;
  // The interval may have been set by another process, whose budget then carries over.
  slowdown_.time_budget =
      scaled(std::max(slowdown_.time_budget, pacing.interval * pacing.recovery), budget_growth) +
      (now - cycle_.first_refusal);
  if (slowdown_.refusals > stray_refusals || pacing.interval > 0s) slow_down(pacing, now);
}

// Each attempt at slowing down that fails makes the next one wait four times as many cycles.
void AdaptivePacer::abandon_slowdown(Pacing& pacing) {
  pacing.interval = 0s;
  slowdown_ = {};
  cycles_to_ignore_ = 2 << (2 * std::min(abandoned_in_a_row_++, 3));
}

void AdaptivePacer::slow_down(Pacing& pacing, Instant now) {
  // The number of requests that the server accepted during the cycle gives the best estimate of its
  // rate. A single refusal at a settled pace shows only that the pace was slightly too fast.
  const Duration measured = cycle_.refusals == 1 && is_settled(pacing)
                                ? Duration(0)
                                : (now - cycle_.start) / cycle_.successes;
  const Duration wanted = std::max(scaled(pacing.interval, slowdown_factor), measured);
  pacing.interval =
      std::clamp(std::min(wanted, slowdown_.time_budget), shortest_interval, longest_interval);
  slowdown_.time_budget = std::min(slowdown_.time_budget, pacing.interval * longest_recovery);
  pacing.recovery = slowdown_.time_budget / pacing.interval;
  pacing.not_before = std::max(pacing.not_before, now + pacing.interval);
}

}  // namespace wormpath
