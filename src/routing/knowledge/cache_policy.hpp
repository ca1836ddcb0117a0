#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "routing/knowledge/cache_loader.hpp"

namespace wormpath {

/// Decides between lazy and eager loading, and evicts what has been loaded when it passes the
/// memory limit. A source without a FactSource::extent is always loaded eagerly, and is never
/// evicted.
///
/// `expect_inquiries`, `evict_if_full` and `refresh` may drop every list and edge, so no caller may
/// keep a span of either across those calls.
class CachePolicy {
 public:
  /// `memory_limit` is NetworkOptions::cache_memory.
  CachePolicy(KnowledgeData& data, KnowledgeUpdater& updater, CacheLoader& loader,
              std::size_t memory_limit);

  /// The size of the oracle's cache, as of the start or of the last eviction.
  const std::optional<Extent>& extent() const { return extent_; }
  /// Announces further inquiries. Switches to eager loading if `should_load_all` then holds and the
  /// whole cache fits the memory limit.
  void expect_inquiries(std::size_t inquiries);
  /// Whether loading the whole cache would be faster than loading lazily for the announced
  /// inquiries.
  bool should_load_all() const;
  /// If the memory limit is exceeded, drops all that can be loaded again and returns to lazy
  /// loading. Returns whether it did so.
  bool evict_if_full();
  /// Drops all that can be loaded again if the oracle's cache has changed in size. Prefetching and
  /// other processes change that cache without telling Knowledge.
  void refresh();

 private:
  bool try_evict();
  std::size_t bytes_in_use() const;

  KnowledgeData& data_;
  KnowledgeUpdater& updater_;
  CacheLoader& loader_;
  std::size_t memory_limit_;
  std::optional<Extent> extent_;
  std::uint64_t expected_inquiries_ = 0;
};

}  // namespace wormpath
