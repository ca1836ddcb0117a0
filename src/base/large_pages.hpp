#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace wormpath {

inline constexpr std::size_t large_page = std::size_t{2} << 20;

/// Asks for large pages under memory that is not yet in use. Arrays that are written at random
/// otherwise spend much of their time on page faults and address translation. It is only a hint.
inline void prefer_large_pages(void* memory, std::size_t bytes) {
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % large_page;
  if (bytes >= skipped + large_page)
    madvise(static_cast<char*>(memory) + skipped, bytes - skipped, MADV_HUGEPAGE);
}

/// Reserves room, on large pages if the vector is new.
template <class T>
void reserve_large(std::vector<T>& vector, std::size_t count) {
  vector.reserve(count);
  prefer_large_pages(vector.data(), vector.capacity() * sizeof(T));
}

}  // namespace wormpath
