#pragma once

#include <algorithm>
#include <optional>

#include "http/clock.hpp"
#include "store/store.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// Which stored facts count in this run.
class Freshness {
 public:
  /// `last_ticket` is that of the last request before this run.
  Freshness(const Clock& clock, std::optional<std::chrono::milliseconds> max_age,
            std::uint64_t last_ticket)
      : clock_(clock), started_(now()), last_ticket_(static_cast<std::int64_t>(last_ticket)) {
    if (max_age) fresh_since_ = started_ - max_age->count() + 1;
  }

  Timestamp now() const {
    return std::chrono::floor<std::chrono::milliseconds>(clock_.wall().time_since_epoch()).count();
  }
  bool limits_age() const { return fresh_since_.has_value(); }
  /// Whether it is young enough for --max-age. What this run has fetched always is.
  bool is_fresh(Date date) const { return is_fresh(date.unix_ms) || date.order > last_ticket_; }
  bool is_fresh(Timestamp fetched_at) const { return !fresh_since_ || fetched_at >= *fresh_since_; }
  /// From then on, a fact is so recent that asking again would be a waste: in this run, and within
  /// the hour.
  Timestamp current_since() const { return std::max(started_, now() - 3'600'000); }
  bool is_current(Date date) const {
    return date.order > last_ticket_ && date.unix_ms >= current_since();
  }

 private:
  const Clock& clock_;
  Timestamp started_;
  std::int64_t last_ticket_;
  std::optional<Timestamp> fresh_since_;
};

}  // namespace wormpath
