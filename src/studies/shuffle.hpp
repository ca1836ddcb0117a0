// Seeded random orders that are the same on every platform and in every run, so that a study can be
// repeated and extended.
#pragma once

#include <cstdint>
#include <string_view>

namespace wormpath {

/// Returns a number that looks random, and depends only on the two arguments.
std::uint64_t random_key(std::uint64_t seed, std::uint64_t value);
std::uint64_t random_key(std::uint64_t seed, std::string_view text);

/// A random order of the numbers below `size`, which takes no memory. It is a Feistel network.
class Shuffle {
 public:
  Shuffle(std::uint64_t size, std::uint64_t seed);

  std::uint64_t size() const { return size_; }
  /// `position` must be below `size`.
  std::uint64_t at(std::uint64_t position) const;

 private:
  std::uint64_t size_;
  std::uint64_t seed_;
  /// A Feistel network on fewer bits than this is far from random.
  unsigned half_bits_ = 4;
};

}  // namespace wormpath
