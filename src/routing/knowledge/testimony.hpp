#pragma once

#include <cstdint>
#include <limits>

namespace wormpath {

/// What one fact says about one link.
struct Testimony {
  enum class Says : std::uint8_t { nothing, absent, present };
  static constexpr std::int64_t oldest = std::numeric_limits<std::int64_t>::min();

  Says says = Says::nothing;
  std::int64_t order = oldest;

  bool present() const { return says == Says::present; }
};

/// The newer word wins. Of two as new, the one that has seen the link.
constexpr Testimony weigh(Testimony a, Testimony b) {
  if (a.order != b.order) return a.order > b.order ? a : b;
  return a.says > b.says ? a : b;
}

}  // namespace wormpath
