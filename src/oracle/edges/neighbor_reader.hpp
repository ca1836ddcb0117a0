#pragma once

#include <string>

#include "oracle/cache/cache.hpp"
#include "oracle/edges/redirect_folding.hpp"

namespace wormpath {

/// The API's lists that stand behind one of routing's: one, or under `mutual` and `either` two.
struct NodeLists {
  Query query;
  CachedList first;  ///< Of a pair, the out-list.
  CachedList second;
  ListState state = ListState::unfinished;
  /// Under `mutual`, with only the out-list complete: tests of the links back, and the entries that
  /// neither they nor the in-list decide on.
  std::vector<LinkFact> tests;
  std::vector<Node> undecided;

  bool ended() const { return state != ListState::unfinished; }
  /// Whether there is anything to pass on.
  bool has_content() const {
    return first.ended() || second.ended() || !first.dates.empty() || !second.dates.empty();
  }
};

/// Which of the API's lists routing needs under `--edges`, and how they are passed on.
class NeighborReader {
 public:
  NeighborReader(const EndpointConfig& config, Cache& cache);

  /// "neighbors", "mutual", "either" or "directed", and whether redirects are free.
  std::string name() const;
  bool directed() const { return !config_.undirected && config_.edges == Edges::directed; }
  std::optional<Edges> paired() const {
    return config_.undirected || directed() ? std::nullopt : std::optional(config_.edges);
  }

  NodeLists read(Query query, bool pages_so_far = false);
  /// The same, but a pair that only tests complete stays unfinished.
  NodeLists read_without_tests(Query query, bool pages_so_far);
  void for_each(const std::function<void(const NodeLists&)>& visit);
  /// The API's list to fetch next, for lists that have not ended.
  Query missing(const NodeLists& lists);
  /// Adds all of the API's lists that are still needed.
  void add_needs(Query query, std::vector<ListNeed>& needs);
  /// How many entries fetching the list would bring, if the API has told.
  std::optional<std::uint64_t> expected_entries(Query query);

  Fact as_fact(const NodeLists& lists, std::uint32_t requests) const;
  /// For callers of NodeOracle::fetch: what the node's own lists show, as one list.
  void pass_on_as_list(const NodeLists& lists, std::uint32_t requests, const ListSink& sink) const;

 private:
  CachedList find(Query list, bool pages_so_far);
  NodeLists pair_of(Node node, CachedList out, CachedList in) const;
  NodeLists with_tests(NodeLists lists) const;

  const EndpointConfig& config_;
  Cache& cache_;
  ListCache& lists_;
  NodeTable& nodes_;
  RedirectFolding folding_;
  bool tests_both_ways_;
};

}  // namespace wormpath
