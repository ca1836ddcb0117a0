// Arrays that are indexed by node number, and take time and memory only for the parts in use.
// Routing uses them because a search touches few of the nodes in a large store.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>
#include <vector>

#include "base/large_pages.hpp"

namespace wormpath {

/// An allocator of zero-filled memory. It does not initialize elements, because the kernel zeroes
/// each page when the page is first touched. Large arrays are mapped directly, so that they do not
/// fragment the heap.
template <class T>
struct ZeroedAllocator {
  using value_type = T;

  ZeroedAllocator() = default;
  template <class Other>
  explicit ZeroedAllocator(const ZeroedAllocator<Other>&) {}

  T* allocate(std::size_t count) {
    const std::size_t bytes = bytes_of(count);
    void* memory = bytes < least_mapped_bytes ? std::calloc(bytes, 1)
                                              : mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == nullptr || memory == MAP_FAILED) throw std::bad_alloc();
    prefer_large_pages(memory, bytes);
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) {
    bytes_of(count) < least_mapped_bytes ? std::free(memory)
                                         : void(munmap(memory, bytes_of(count)));
  }
  void construct(T*) {}
  void construct(T* place, const T& value) { std::construct_at(place, value); }
  bool operator==(const ZeroedAllocator&) const = default;

 private:
  static constexpr std::size_t least_mapped_bytes = std::size_t{1} << 20;
  /// Returns the size to allocate. A size of a huge page or more is rounded up to whole huge pages,
  /// because the kernel then aligns the mapping to a huge page.
  static std::size_t bytes_of(std::size_t count) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    const std::size_t bytes = count * sizeof(T);
    return bytes < large_page ? bytes : bytes + -bytes % large_page;
  }
};

/// A vector of small values that start as zero. Never shrink it: if it grew again, the old values
/// would reappear in place of zeros.
template <class T>
requires std::is_trivial_v<T>
using ZeroedVector = std::vector<T, ZeroedAllocator<T>>;

/// An array of larger values, each of which reads as T{} until it is edited. Memory is allocated in
/// small blocks on the first edit. A reference that `edit` returns stays valid as the array grows.
template <class T>
class SparseVector {
 public:
  /// Grows the array, if necessary, so that every index below `size` is valid.
  void fit(std::size_t size) { blocks_.resize(std::max(blocks_.size(), size / block_size + 1)); }

  const T& operator[](std::size_t index) const {
    const Block* block = blocks_[index / block_size];
    return block == nullptr ? unedited : (*block)[index % block_size];
  }

  T& edit(std::size_t index) {
    Block*& block = blocks_[index / block_size];
    if (block == nullptr) block = new_block();
    return (*block)[index % block_size];
  }

  /// Returns the memory that the edited blocks take, without the table that points to them.
  std::size_t bytes() const { return used_ * sizeof(Block); }

 private:
  static constexpr std::size_t block_size = 8;
  static constexpr T unedited{};
  using Block = std::array<T, block_size>;

  Block* new_block() {
    constexpr std::size_t largest_slab = (std::size_t{8} << 20) / sizeof(Block);
    if (slabs_.empty() || slabs_.back().size() == slabs_.back().capacity())
      slabs_.emplace_back().reserve(std::min(64 + 15 * used_, largest_slab));
    ++used_;
    constexpr Block fresh{};
    return &slabs_.back().emplace_back(fresh);
  }

  ZeroedVector<Block*> blocks_;
  std::vector<std::vector<Block, ZeroedAllocator<Block>>> slabs_;
  std::size_t used_ = 0;
};

}  // namespace wormpath
