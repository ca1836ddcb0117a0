#pragma once

#include <cstdint>
#include <limits>

namespace wormpath {

enum class LinkStatus : std::uint8_t { unknown, absent, present };

/// What one fact says about one link.
struct LinkObservation {
  static constexpr std::int64_t oldest = std::numeric_limits<std::int64_t>::min();

  LinkStatus status = LinkStatus::unknown;
  std::int64_t order = oldest;

  bool present() const { return status == LinkStatus::present; }
};

/// The newer word wins. Of two as new, the one that has seen the link.
constexpr LinkObservation newer_of(LinkObservation a, LinkObservation b) {
  if (a.order != b.order) return a.order > b.order ? a : b;
  return a.status > b.status ? a : b;
}

}  // namespace wormpath
