// Hashes that must stay the same on every platform and in every release. Stores hold their values,
// and the choice of a core's nodes breaks ties with them.
#pragma once

#include <cstdint>
#include <string_view>

namespace wormpath {

/// Applies the SplitMix64 finalizer, a bijection in which every input bit affects the whole output.
constexpr std::uint64_t mix(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/// Hashes `text` with 64-bit FNV-1a, and passes the result through `mix`.
constexpr std::uint64_t stable_hash(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return mix(hash);
}

}  // namespace wormpath
