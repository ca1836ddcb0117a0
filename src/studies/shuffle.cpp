#include "studies/shuffle.hpp"

#include <utility>

namespace wormpath {
namespace {

/// The output function of SplitMix64.
std::uint64_t scramble(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31U);
}

}  // namespace

std::uint64_t random_key(std::uint64_t seed, std::uint64_t value) {
  return scramble(scramble(seed) ^ value);
}

std::uint64_t random_key(std::uint64_t seed, std::string_view text) {
  std::uint64_t key = random_key(seed, text.size());
  for (const char byte : text) key = scramble(key ^ static_cast<unsigned char>(byte));
  return key;
}

Shuffle::Shuffle(std::uint64_t size, std::uint64_t seed) : size_(size), seed_(seed) {
  while (half_bits_ < 32 && (size_ >> (2 * half_bits_)) > 0) ++half_bits_;
}

std::uint64_t Shuffle::at(std::uint64_t position) const {
  constexpr std::uint64_t rounds = 8;
  const std::uint64_t mask = (std::uint64_t{1} << half_bits_) - 1;
  // The network permutes a larger range. Applying it until the result fits keeps it a permutation.
  do {
    std::uint64_t left = position >> half_bits_;
    std::uint64_t right = position & mask;
    for (std::uint64_t round = 0; round < rounds; ++round)
      left = std::exchange(right, left ^ (random_key(seed_, right * rounds + round) & mask));
    position = left << half_bits_ | right;
  } while (position >= size_);
  return position;
}

}  // namespace wormpath
