#pragma once

#include <algorithm>
#include <optional>

#include "http/clock.hpp"
#include "store/store.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

inline constexpr Timestamp hour_ms = 3'600'000;

/// Judges the age of stored facts for one run. A fact is "fresh" if `max_age` allows its use. It is
/// "current" if it is so recent that asking for it again would waste a request.
class Freshness {
 public:
  /// `last_ticket` is the serial number of the last request before this run.
  Freshness(const Clock& clock, std::optional<std::chrono::milliseconds> max_age,
            std::uint64_t last_ticket)
      : clock_(clock), started_(now()), last_ticket_(static_cast<std::int64_t>(last_ticket)) {
    if (max_age) fresh_since_ = started_ - max_age->count() + 1;
  }

  Timestamp now() const {
    return std::chrono::floor<std::chrono::milliseconds>(clock_.wall().time_since_epoch()).count();
  }
  Timestamp started() const { return started_; }
  std::int64_t last_ticket() const { return last_ticket_; }
  bool limits_age() const { return fresh_since_.has_value(); }
  /// What this run has fetched is always fresh, however long the run takes.
  bool is_fresh(Date date) const { return is_fresh(date.unix_ms) || date.order > last_ticket_; }
  bool is_fresh(Timestamp fetched_at) const { return !fresh_since_ || fetched_at >= *fresh_since_; }
  /// A fact is current if it was fetched in this run and within the last hour.
  Timestamp current_since() const { return std::max(started_, now() - hour_ms); }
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
