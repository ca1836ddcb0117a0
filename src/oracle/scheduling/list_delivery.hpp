#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "oracle/edges/neighbor_reader.hpp"
#include "oracle/jobs/spend_counter.hpp"

namespace wormpath {

/// Passes lists from the cache to routing, each with the requests that it has cost. Every list
/// reaches routing this way, so routing sees the same whether it was fetched just now, prefetched,
/// or stored by another process.
class ListDelivery {
 public:
  /// Receives the lists that answer one query, and the requests made for them since the last
  /// delivery.
  using Receiver = std::function<void(const NodeLists&, std::uint32_t requests)>;
  enum class Result { delivered, unfinished };

  ListDelivery(const EndpointConfig& config, Cache& cache, NeighborReader& reader,
               SpendCounter& counter)
      : config_(config), cache_(cache), reader_(reader), counter_(counter) {}

  /// Returns a receiver that passes dated facts to `sink`, which must outlive it.
  Receiver as_facts(const FactSink& sink);
  /// Returns a receiver that passes plain lists to `sink`, which must outlive it. A pair of lists
  /// is combined into one list of neighbors.
  Receiver as_lists(const ListSink& sink);

  /// Delivers the query's lists only if there is nothing more to fetch of them.
  Result deliver_if_ended(Query query, const Receiver& receiver);
  /// Delivers whatever the cache has for the query, including the pages of drafts, which are lists
  /// that are not fully fetched.
  void deliver_so_far(Query query, const Receiver& receiver);
  /// Delivers the node's own lists, without any link tests.
  void deliver_lists_of(Node node, DraftUse drafts, const Receiver& receiver);
  /// Delivers every fresh list in the cache, oldest first, and then any drafts.
  void deliver_all(DraftUse drafts, const Receiver& receiver);

 private:
  /// Returns the requests to report with a list in this state, and counts a cache hit if it is one.
  std::uint32_t take_cost(Query query, ListState state);
  /// The cost is kept under `query`, which for a pair may differ in direction from `lists.query`.
  void deliver(Query query, const NodeLists& lists, const Receiver& receiver);
  std::vector<Node> neighbors_of_pair(const NodeLists& lists) const;

  const EndpointConfig& config_;
  Cache& cache_;
  NeighborReader& reader_;
  SpendCounter& counter_;
};

}  // namespace wormpath
