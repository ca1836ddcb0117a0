#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "oracle/cache/freshness.hpp"
#include "oracle/cache/lock_key.hpp"
#include "store/failure_table.hpp"

namespace wormpath {

/// Remembers, by lock key, the requests that have failed and the "gone" or "hidden" replies that
/// ApiHealth has not confirmed yet. None of this is a fact about the network, so it normally lasts
/// for one run only.
///
/// A command that is repeated with a small budget would spend every budget on the same failures. So
/// a run that ends with its budget spent saves them for the next run.
class RecentFailures {
 public:
  explicit RecentFailures(const Freshness& freshness) : freshness_(freshness) {}

  /// Loads what an earlier run saved, unless that is too old.
  void load(Store& store) {
    constexpr Timestamp lifetime_ms = 25 * hour_ms;  // This covers a command that is run daily.
    // An empty store can be bound to another address, of which the failures say nothing.
    const std::string endpoint = store.meta_text(endpoint_key);
    if (!endpoint.empty() && endpoint != store.meta_text("endpoint")) return;
    all_ = load_recent_failures(store, freshness_.now() - lifetime_ms);
    std::erase_if(all_,
                  [&](const auto& entry) { return !freshness_.is_fresh(entry.second.noted_at); });
    if (store.has_content()) inherited_absences_ = all_;
    std::erase_if(inherited_absences_, [](const auto& entry) {
      return entry.second.outcome.value_or(ListState::failed) == ListState::failed;
    });
  }
  void save(Store& store) const {
    if (!all_.empty()) store.set_meta(endpoint_key, store.meta_text("endpoint"));
    save_recent_failures(store, all_);
  }
  /// Deletes the saved failures but keeps the absences that were loaded, if the API had worked by
  /// then. The job has relied on those, so it would be unfinished again without them.
  void save_only_inherited_absences(Store& store) const {
    save_recent_failures(store, inherited_absences_);
  }
  /// Deletes what earlier runs saved, so that the next run tries everything again.
  static void clear_saved(Store& store) { save_recent_failures(store, {}); }

  /// Returns an empty record if nothing has gone wrong under the key.
  RecentFailure of(std::uint64_t key) const {
    const auto found = all_.find(key);
    return found == all_.end() ? RecentFailure{} : found->second;
  }
  /// Records that the work under the key has ended as `failed`, or with an unconfirmed absence.
  void note_outcome(std::uint64_t key, ListState outcome) {
    all_[key] = {0, outcome, freshness_.now()};
  }
  /// Records the failed attempts of a request that may still be retried. Does nothing if the key
  /// already has an outcome.
  void note_failures(std::uint64_t key, int failures) {
    if (of(key).outcome) return;
    if (failures > 0) {
      all_[key] = {failures, std::nullopt, freshness_.now()};
    } else {
      drop(key);
    }
  }
  void drop(std::uint64_t key) { all_.erase(key); }

 private:
  static constexpr const char* endpoint_key = "setbacks_endpoint";

  const Freshness& freshness_;
  RecentFailureMap all_;
  RecentFailureMap inherited_absences_;
};

}  // namespace wormpath
