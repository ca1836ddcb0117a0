#include "oracle/cache/mention_cache.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "store/indexing.hpp"

namespace wormpath {

namespace {

/// Runs a check, and counts damaged pages of the store as a failure of it.
template <class Check>
bool passes(const Check& check) {
  try {
    return check();
  } catch (const CorruptDatabaseError&) {
    return false;
  }
}

}  // namespace

MentionCache::MentionCache(Tables& tables, const Freshness& freshness, Listeners listeners)
    : tables_(tables), freshness_(freshness), listeners_(std::move(listeners)) {
  if (tables.store.database().writable() && !passes([&] { return is_indexed(tables); }))
    build(IndexState::missing);
  has_stale_lists_ = freshness.limits_age() &&
                     !std::ranges::all_of(tables.lists.earliest_start_dates(),
                                          [&](Date date) { return freshness.is_fresh(date); });
}

void MentionCache::build(IndexState state) {
  const bool damaged = state == IndexState::damaged;
  if (!tables_.store.database().writable()) {
    throw Error(ErrorKind::store,
                fmt::format("the index of the store {} is damaged; its lists are safe. Make it and "
                            "its folder writable, and the index will be rebuilt",
                            tables_.store.database().path()));
  }
  constexpr std::uint64_t fewest_entries_to_report = 100'000;
  if (damaged && listeners_.on_notice)
    listeners_.on_notice("The store's index is damaged, and is being rebuilt from the lists.");
  bool has_announced = damaged;
  complete_index(tables_, damaged ? IndexCheck::full : IndexCheck::quick,
                 [&](std::uint64_t done, std::uint64_t total) {
                   if (total < fewest_entries_to_report) return;
                   if (!std::exchange(has_announced, true) && listeners_.on_notice)
                     listeners_.on_notice(
                         "Indexing the store. This is done once, and if it is stopped the next run "
                         "continues it.");
                   if (listeners_.on_progress) listeners_.on_progress({"indexing", done, total});
                 });
}

std::optional<Extent> MentionCache::extent() {
  const Snapshot snapshot(tables_.store.database());
  if (!is_indexed(tables_)) return std::nullopt;
  return Extent{tables_.lists.totals().all_entries(), tables_.nodes.highest(), has_stale_lists_};
}

void MentionCache::find(Node node, std::vector<Query>& lists) {
  const auto before = std::ssize(lists);
  for (int rebuilds = 0; !passes([&] { return tables_.mentions.try_find(node, lists); });
       ++rebuilds) {
    if (rebuilds == 2) tables_.store.database().fail_damaged("its index cannot be rebuilt");
    const bool was_held = snapshot_.has_value();
    snapshot_.reset();
    build(IndexState::damaged);
    if (was_held) snapshot_.emplace(tables_.store.database());
  }
  if (!has_stale_lists_) return;
  const Snapshot snapshot(tables_.store.database());
  const auto is_stale = [&](Query list) {
    return std::ranges::none_of(tables_.lists.start_dates(list),
                                [&](Date date) { return freshness_.is_fresh(date); });
  };
  lists.erase(std::remove_if(lists.begin() + before, lists.end(), is_stale), lists.end());
}

void MentionCache::with_snapshot(const std::function<void()>& work) {
  if (snapshot_) return work();
  snapshot_.emplace(tables_.store.database());
  try {
    work();
  } catch (...) {
    snapshot_.reset();
    throw;
  }
  snapshot_.reset();
}

void MentionCache::verify() {
  tables_.lists.for_each([](const StoredList&) {});
  if (!passes([&] { return !is_indexed(tables_) || is_index_intact(tables_); }))
    build(IndexState::damaged);
}

}  // namespace wormpath
