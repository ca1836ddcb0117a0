#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "routing/knowledge/cache_loader.hpp"

namespace wormpath {

/// Decides between lazy and eager loading, and evicts what has been loaded when it passes the
/// memory limit. A source without a FactSource::extent is always loaded eagerly, whatever
/// the limit.
///
/// Every function that is not const may drop every list and edge, so no caller may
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
  /// Call this before a single inquiry or a batch. It evicts as `evict_if_full` does, but only once
  /// memory has doubled since the first work after the last eviction. Work that needs more than the
  /// limit by itself is therefore not loaded anew each time.
  void evict_if_grown();
  /// Drops all that can be loaded again, and returns to lazy loading if the source allows that. The
  /// source must have a FactSource.
  void evict();
  /// Drops all that can be loaded again if the oracle's cache has changed in size. Prefetching and
  /// other processes change that cache without telling Knowledge. A small cache is then loaded
  /// eagerly.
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
  /// The memory in use after the first work that followed the last eviction, once that is known.
  std::optional<std::size_t> working_set_bytes_ = 0;
};

}  // namespace wormpath
