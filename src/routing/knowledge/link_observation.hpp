#pragma once

#include <cstdint>
#include <limits>

namespace wormpath {

/// Whether a link or an edge exists.
enum class LinkStatus : std::uint8_t { unknown, absent, present };

/// What one fact (a list or a link test) shows about one link, and how new that fact is.
struct LinkObservation {
  static constexpr std::int64_t oldest = std::numeric_limits<std::int64_t>::min();

  LinkStatus status = LinkStatus::unknown;
  std::int64_t order = oldest;

  bool present() const { return status == LinkStatus::present; }
};

/// Returns the newer observation. If both are equally new, `present` wins over `absent`.
constexpr LinkObservation newer_of(LinkObservation a, LinkObservation b) {
  if (a.order != b.order) return a.order > b.order ? a : b;
  return a.status > b.status ? a : b;
}

}  // namespace wormpath
