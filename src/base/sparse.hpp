// Arrays by node number that cost time and memory only where they are used.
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

/// Leaves zeroing to the system, which does it a page at a time, when that is first touched. Large
/// arrays are kept off the heap, which they would leave in fragments.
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
  /// In whole large pages, if it takes one: the system then aligns it to them.
  static std::size_t bytes_of(std::size_t count) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    const std::size_t bytes = count * sizeof(T);
    return bytes < large_page ? bytes : bytes + -bytes % large_page;
  }
};

/// For narrow values that start as zero. It must never be made shorter.
template <class T>
requires std::is_trivial_v<T>
using ZeroedVector = std::vector<T, ZeroedAllocator<T>>;

/// For wide values, which are T{} until edited. References stay valid.
template <class T>
class SparseVector {
 public:
  /// Indexes below `size` may then be used.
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
