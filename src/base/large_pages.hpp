// Requests transparent huge pages for big arrays, such as those that are indexed by node number.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace wormpath {

inline constexpr std::size_t large_page = std::size_t{2} << 20;

/// Advises the kernel to use huge pages for memory that has not been touched yet. With small pages,
/// random writes to a big array spend much of their time on page faults and TLB misses. The kernel
/// may ignore the advice.
inline void prefer_large_pages(void* memory, std::size_t bytes) {
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % large_page;
  if (bytes >= skipped + large_page)
    madvise(static_cast<char*>(memory) + skipped, bytes - skipped, MADV_HUGEPAGE);
}

/// Reserves room for `count` elements, and asks for huge pages for the vector's whole capacity. The
/// advice helps mainly where the memory has not been touched yet.
template <class T>
void reserve_large(std::vector<T>& vector, std::size_t count) {
  vector.reserve(count);
  prefer_large_pages(vector.data(), vector.capacity() * sizeof(T));
}

}  // namespace wormpath
