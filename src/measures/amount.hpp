#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace wormpath {

/// A count, or a percentage of some whole.
struct Amount {
  double number = 0;
  bool percent = false;

  /// Returns the count, or that percentage of `whole`. It is rounded down, but never to zero.
  std::uint64_t of(std::uint64_t whole) const;
  std::string text() const;
};

/// Reads "4552" or "6%". Throws Error, which names `option`, such as "core_size".
Amount parse_amount(std::string_view text, std::string_view option, double highest_percent = 100);

}  // namespace wormpath
