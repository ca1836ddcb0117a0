#pragma once

#include <array>
#include <span>
#include <vector>

#include "routing/knowledge/budget.hpp"
#include "routing/knowledge/knowledge.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// How much of an inquiry's work the later inquiries of its batch can use.
struct Reuse {
  Reuse() = default;
  Reuse(double near_source, double near_target, std::span<const Inquiry> rest_of_batch = {})
      : factors{near_source, near_target}, inquiries(rest_of_batch) {}

  /// The factors by which later inquiries raise the value of a list near this inquiry's source
  /// (index 0) and near its target (index 1). A factor of 1 means that no reuse is expected.
  std::array<double, 2> factors{1, 1};
  /// This inquiry and the later ones of its batch. It is empty outside a batch.
  std::span<const Inquiry> inquiries;

  double operator[](int side) const { return factors[side]; }
};

/// Routing's only way to make a request. It stores the oracle's replies in Knowledge and charges
/// their cost to the Budget. A function that is given no Gateway therefore costs no request.
class Gateway {
 public:
  Gateway(NodeOracle& oracle, Knowledge& knowledge);

  /// Fetches the lists in `wanted` that are not fetched yet; they must be distinct. The oracle may
  /// prefetch `upcoming`.
  Stop fetch(std::span<const Query> wanted, std::span<const Query> upcoming = {});
  Stop fetch(Query query) { return fetch({&query, 1}); }
  /// Carries out the steps. It may be called only if Knowledge::has_steps holds.
  Stop take(std::span<const Step> steps);
  /// Finds out whether an end of an inquiry is a bystander, if lists may leave those out.
  Stop vet(Node end);
  /// Marks an end as unvetted if only a request could show whether it is a bystander.
  void vet_without_request(Node end);
  /// Calls FactSource::recheck. It may be called only if Knowledge::dated holds.
  Recheck recheck(Query listing, Query lacking);
  /// Returns the requests that are left under both the budget and the StepSource's own limit.
  std::uint64_t requests_left() const;
  /// Looks up names, and returns one result for each. `needed` is the direction of the list that
  /// will be fetched first, and `upcoming` holds names that are likely to be looked up next.
  std::vector<Resolved> resolve(std::span<const std::string> names,
                                Direction needed = Direction::out,
                                std::span<const std::string> upcoming = {});

  /// Calls CachePolicy::evict_if_full if at least `after_requests` requests have been made since
  /// the last eviction. A batch without requests is left alone, since its memory is bounded by
  /// the size of the cache. One with requests can grow without limit, and reloading takes little
  /// time compared with its requests.
  void evict_if_due(std::uint64_t after_requests = 1) {
    if (budget_.spent() >= spent_at_eviction_ + after_requests &&
        knowledge_.cache_policy().evict_if_full())
      spent_at_eviction_ = budget_.spent();
  }

  /// Receives the best path and the lower bound during a search. It is NetworkOptions::on_search,
  /// and may be empty.
  std::function<void(std::span<const Node>, std::uint32_t)> on_search;

  /// The expected reuse of the current inquiry's work. A batch sets it through a ReuseScope.
  Reuse reuse;

  Knowledge& knowledge() const { return knowledge_; }
  Budget& budget() { return budget_; }
  const Budget& budget() const { return budget_; }
  std::size_t parallelism() const { return oracle_.parallelism(); }
  std::size_t lists_at_once() const { return oracle_.lists_at_once(); }
  /// How many upcoming lists to suggest in order to fill a request. It is more than a request
  /// holds, because the oracle has some of them cached.
  std::size_t prefetch_count() const { return 4 * (lists_at_once() - 1); }
  /// The time spent waiting for a remote oracle.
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
