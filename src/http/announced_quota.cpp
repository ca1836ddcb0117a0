#include "http/announced_quota.hpp"

#include <algorithm>
#include <chrono>

namespace wormpath {

void AnnouncedQuota::note(const LimitHints& hints, Instant now) {
  constexpr std::size_t max_limits = 32;
  for (std::size_t i = 0; i < std::min(hints.limits.size(), hints.rates.size()); ++i) {
    const AnnouncedLimit& announced = hints.limits[i];
    if (limits_.size() == max_limits && !limits_.contains(announced.bucket)) continue;
    Limit& limit = limits_[announced.bucket];
    limit = {{std::max(limit.rate.requests, hints.rates[i].requests),
              std::max(limit.rate.period, hints.rates[i].period)},
             announced.remaining,
             now + announced.reset_in};
  }
}

double AnnouncedQuota::seconds_for(double requests, Instant now) const {
  double seconds = 0;
  for (const auto& [name, limit] : limits_) {
    const double until_reset = std::chrono::duration<double>(limit.reset - now).count();
    const double after_reset =
        until_reset > 0 ? requests - static_cast<double>(limit.remaining) : requests;
    if (after_reset <= 0) continue;
    seconds =
        std::max(seconds, std::max(0.0, until_reset) + seconds_under({limit.rate}, after_reset));
  }
  return seconds;
}

}  // namespace wormpath
