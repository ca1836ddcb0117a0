#include "routing/knowledge/cache_policy.hpp"

namespace wormpath {
namespace {

/// The approximate memory that one list entry takes once the whole cache is loaded.
constexpr std::uint64_t bytes_per_entry = 16;
/// A cache is small if it needs less than the memory limit divided by this. A small cache is always
/// loaded eagerly.
constexpr std::uint64_t small_cache_divisor = 12;
/// This many inquiries under lazy loading take about as long as loading the largest small cache.
constexpr double inquiries_per_small_cache = 25;

}  // namespace

CachePolicy::CachePolicy(KnowledgeData& data, KnowledgeUpdater& updater, CacheLoader& loader,
                         std::size_t memory_limit)
    : data_(data),
      updater_(updater),
      loader_(loader),
      memory_limit_(memory_limit),
      extent_(data.source.facts != nullptr ? data.source.facts->extent() : std::nullopt) {
  if (!extent_) return;
  loader_.switch_to_lazy();
  updater_.admit(extent_->highest_node);
  expect_inquiries(0);
}

void CachePolicy::expect_inquiries(std::size_t inquiries) {
  expected_inquiries_ += inquiries;
  if (extent_ && should_load_all() && extent_->entries <= memory_limit_ / bytes_per_entry)
    loader_.switch_to_eager();
}

bool CachePolicy::should_load_all() const {
  const std::uint64_t small_cache = memory_limit_ / bytes_per_entry / small_cache_divisor;
  return !extent_ ||
         static_cast<double>(extent_->entries) <
             static_cast<double>(small_cache) *
                 (1 + static_cast<double>(expected_inquiries_) / inquiries_per_small_cache);
}

bool CachePolicy::evict_if_full() {
  return extent_ && bytes_in_use() > memory_limit_ && try_evict();
}

void CachePolicy::evict_if_grown() {
  if (!working_set_bytes_) working_set_bytes_ = bytes_in_use();
  if (bytes_in_use() > 2 * *working_set_bytes_ && evict_if_full()) working_set_bytes_.reset();
}

void CachePolicy::evict() {
  if (!extent_ || !try_evict()) updater_.drop_cached_facts();
}

void CachePolicy::refresh() {
  if (extent_ && data_.source.facts->extent().value_or(*extent_).entries != extent_->entries)
    try_evict();
  expect_inquiries(0);
}

// Nothing is evicted if the source no longer has an extent, since it could not be loaded lazily.
bool CachePolicy::try_evict() {
  const std::optional<Extent> now = data_.source.facts->extent();
  if (!now) return false;
  extent_ = now;
  expected_inquiries_ = 0;
  loader_.switch_to_lazy();
  updater_.drop_cached_facts();
  updater_.admit(now->highest_node);
  return true;
}

std::size_t CachePolicy::bytes_in_use() const {
  return data_.evidence.bytes() + data_.lists.bytes() + data_.edges.bytes() + data_.steps.bytes();
}

}  // namespace wormpath
