#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "http/dispatcher.hpp"
#include "oracle/edges/neighbor_reader.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Counts what a run has spent, for Source::spend and for the budget. It also remembers which list
/// each request was made for, until that list is delivered to routing with its cost.
class SpendCounter {
 public:
  SpendCounter(std::uint64_t budget, const Dispatcher& dispatcher, const NeighborReader& reader)
      : budget_(budget), dispatcher_(dispatcher), reader_(reader) {}

  Spend spend() const;
  std::uint64_t requests() const { return dispatcher_.totals().requests; }
  void set_budget(std::uint64_t budget) { budget_ = budget; }
  /// Returns what is left of the run's budget, which is `unlimited` if there is none.
  std::uint64_t budget_left() const {
    return budget_ == unlimited ? unlimited : budget_ - requests();
  }

  /// Records that a request asked for the list. A list, or a pair of lists, counts as one query
  /// however many requests it takes.
  void note_query(Query list);
  /// Records that the query is being answered from the cache. That counts as a cache hit unless
  /// this run fetched it.
  void note_answer_from_cache(Query query);

  /// Adds to the cost that the query's next delivery will report.
  void add_cost(Query query, std::uint32_t requests) { costs_[lock_key(query)] += requests; }
  /// Whether `add_cost` has been called for the query since its last delivery, even with zero.
  bool has_cost(Query query) const { return costs_.contains(lock_key(query)); }
  /// Returns the requests made for the query since its last delivery, and forgets them.
  std::uint32_t take_cost(Query query);

 private:
  bool was_queried(Query query) const;

  std::uint64_t budget_;
  const Dispatcher& dispatcher_;
  const NeighborReader& reader_;
  std::map<std::uint64_t, std::uint32_t> costs_;  ///< By lock key.
  std::array<std::vector<bool>, 2> queried_;      ///< By direction, and then by node.
  std::uint64_t queries_ = 0;
  std::uint64_t cache_hits_ = 0;
};

/// Shares one call's limit on requests among the several runs of jobs that the call may make.
class CallAllowance {
 public:
  CallAllowance(const SpendCounter& counter, std::uint64_t allowance)
      : counter_(counter), allowance_(allowance), start_(counter.requests()) {}

  /// Returns the requests made since this object was constructed.
  std::uint64_t spent() const { return counter_.requests() - start_; }
  std::uint64_t left() const { return allowance_ - std::min(allowance_, spent()); }

 private:
  const SpendCounter& counter_;
  std::uint64_t allowance_;
  std::uint64_t start_;
};

}  // namespace wormpath
