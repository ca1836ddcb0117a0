#pragma once

#include <array>
#include <span>
#include <vector>

#include "routing/knowledge/budget.hpp"
#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// How many times its cost a list is worth near an inquiry's source, and near its target.
using Reuse = std::array<double, 2>;

/// Routing's only way to spend a request. What the oracle answers goes into the knowledge, and what
/// that cost is charged to the budget.
class Gateway {
 public:
  Gateway(NodeOracle& oracle, Knowledge& knowledge);

  /// Fetches those of `wanted` that are fetchable. They must be distinct.
  Stop fetch(std::span<const Query> wanted, std::span<const Query> upcoming = {});
  Stop fetch(Query query) { return fetch({&query, 1}); }
  /// Only where Knowledge::has_steps.
  Stop take(std::span<const Step> steps);
  /// Under the budget, and under any ceiling that a StepSource tells of.
  std::uint64_t requests_left() const;
  std::vector<Resolved> resolve(std::span<const std::string> names,
                                Direction needed = Direction::out,
                                std::span<const std::string> upcoming = {});

  /// Knowledge::shed, if so many requests have been made since the last time. Only fetching adds to
  /// a cache without end, and beside it, reading some of the cache again takes little time.
  void evict_if_due(std::uint64_t after_requests = 1) {
    if (budget_.spent() >= spent_at_eviction_ + after_requests &&
        knowledge_.cache_policy().evict_if_full())
      spent_at_eviction_ = budget_.spent();
  }

  /// See NetworkOptions::on_search. May be empty.
  std::function<void(std::span<const Node>, std::uint32_t)> on_search;

  /// Of the inquiry at hand. A batch sets it through a ReuseScope.
  Reuse reuse{1, 1};

  Knowledge& knowledge() const { return knowledge_; }
  Budget& budget() { return budget_; }
  const Budget& budget() const { return budget_; }
  std::size_t parallelism() const { return oracle_.parallelism(); }
  std::size_t lists_at_once() const { return oracle_.lists_at_once(); }
  /// How many guesses it takes to fill a request, since the oracle has some of them already.
  std::size_t prefetch_count() const { return 4 * (lists_at_once() - 1); }
  /// Time spent inside a remote oracle.
  double waiting_seconds() const { return waiting_seconds_; }

 private:
  Stop ask(const Demand& demand);

  NodeOracle& oracle_;
  FactSource* facts_;
  Knowledge& knowledge_;
  Budget budget_;
  ListSink list_sink_;
  FactSink fact_sink_;
  std::vector<Query> missing_;
  double waiting_seconds_ = 0;
  std::uint64_t spent_at_eviction_ = 0;
};

}  // namespace wormpath
