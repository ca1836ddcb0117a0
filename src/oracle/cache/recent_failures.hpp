#pragma once

#include "oracle/cache/freshness.hpp"
#include "store/setback_table.hpp"
#include "text/hash.hpp"

namespace wormpath {

/// A number for a list or a name, under which it is locked and its setbacks are noted.
inline std::uint64_t lock_key(Query query) {
  return lock_number::of_list(query.node, static_cast<std::uint64_t>(query.direction));
}
inline std::uint64_t lock_key(const std::string& name) {
  return lock_number::of_name(stable_hash(name));
}

/// Outcomes that hold for one job only: failures, and absences that are not believed yet.
///
/// A job that is run again and again on a small budget would spend each budget on the same
/// failures. So a run that ends with its budget spent hands them on, and any other drops them.
class RecentFailures {
 public:
  explicit RecentFailures(const Freshness& freshness) : freshness_(freshness) {}

  void take_over(Store& store) {
    constexpr Timestamp day_and_an_hour = 25 * 3'600'000;  // For a job that is run daily.
    all_ = load_setbacks(store, freshness_.now() - day_and_an_hour);
    std::erase_if(all_,
                  [&](const auto& entry) { return !freshness_.is_fresh(entry.second.noted_at); });
  }
  void hand_on(Store& store, bool budget_spent) const {
    save_setbacks(store, budget_spent ? all_ : SetbackMap());
  }

  Setback of(std::uint64_t key) const {
    const auto found = all_.find(key);
    return found == all_.end() ? Setback{} : found->second;
  }
  void note_outcome(std::uint64_t key, ListState outcome) {
    all_[key] = {0, outcome, freshness_.now()};
  }
  void note_failures(std::uint64_t key, int failures) {
    if (of(key).outcome) return;
    failures > 0 ? void(all_[key] = {failures, std::nullopt, freshness_.now()}) : drop(key);
  }
  void drop(std::uint64_t key) { all_.erase(key); }

 private:
  const Freshness& freshness_;
  SetbackMap all_;
};

}  // namespace wormpath
