#include "routing/knowledge/node_keys.hpp"

#include <atomic>

#include "text/hash.hpp"

namespace wormpath {

std::uint64_t NodeKeys::of(Node node) const {
  const std::atomic_ref slot(keys_[node]);
  std::uint64_t key = slot.load(std::memory_order_relaxed);
  if (key == 0) {
    const std::lock_guard lock(oracle_mutex_);
    key = stable_hash(oracle_.id(node));
    slot.store(key, std::memory_order_relaxed);
  }
  return key;
}

}  // namespace wormpath
