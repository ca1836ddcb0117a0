#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "oracle/cache/cache.hpp"
#include "oracle/edges/redirect_folding.hpp"

namespace wormpath {

/// The name of the edge mode in which each node has one list that needs no interpreting.
inline constexpr const char* plain_neighbors_mode = "neighbors";

/// The API's lists that answer one query from routing. That is one list, or with `mutual` or
/// `either` edges a pair of the node's out-list and in-list.
struct NodeLists {
  Query query;
  CachedList first;   ///< The only list, or the out-list of a pair.
  CachedList second;  ///< The in-list of a pair.
  ListState state = ListState::unfinished;
  /// The stored tests of links to the node. They are filled in only where they can stand in for the
  /// in-list: with `mutual` edges, a complete out-list and an incomplete in-list.
  std::vector<LinkFact> tests;
  /// Where tests can stand in for the in-list, the entries of the out-list for which neither
  /// `tests` nor the in-list has shown whether they link back.
  std::vector<Node> undecided;

  bool ended() const { return state != ListState::unfinished; }
  /// Whether either list has ended or has a page.
  bool has_content() const { return first.goes_beyond(0) || second.goes_beyond(0); }
};

/// Applies the edge mode (`mutual`, `either` or `directed`) to the cache. For a query from routing,
/// it reads the API's lists that answer it, and says which of them are still to be fetched. It
/// makes no request.
class NeighborReader {
 public:
  NeighborReader(const EndpointConfig& config, Cache& cache);

  /// Changes the edge mode. The API must have the lists that the mode needs.
  void set_edges(Edges edges);
  /// Names the edge mode, and says whether `free_redirects` is set. Cores are stored under this
  /// name.
  std::string mode_name() const;
  bool directed() const { return !config_.undirected && edges_ == Edges::directed; }
  /// Returns `mutual` or `either` if a query needs both of a node's lists, and else nothing.
  std::optional<Edges> paired() const {
    return config_.undirected || directed() ? std::nullopt : std::optional(edges_);
  }
  /// Whether link tests can stand in for a node's in-list.
  bool tests_follow_backs() const { return tests_follow_backs_; }

  NodeLists read(Query query, DraftUse drafts = DraftUse::ignore);
  /// Reads the lists but no link tests, so a node whose neighbors are fully known only with the
  /// help of tests is reported as unfinished.
  NodeLists read_without_tests(Query query, DraftUse drafts);
  /// Visits every query for which a fresh list is stored. Drafts are left out.
  void for_each(const std::function<void(const NodeLists&)>& visit);

  /// Returns the API's list to fetch next. `lists` must still have something to fetch.
  Query next_to_fetch(const NodeLists& lists);
  /// Appends all of the API's lists that the query still needs.
  void add_needed(Query query, std::vector<NeededList>& needed);
  /// Returns how many entries fetching the query would bring, if the API has given the counts.
  std::optional<std::uint64_t> expected_entries(Query query);
  /// Whether a higher cap on pages would bring more of the query's lists, because one has been cut
  /// off at the cap, or is unread and counted to be longer than that.
  bool is_capped(Query query);

 private:
  CachedList find(Query list, DraftUse drafts);
  NodeLists pair_of(Node node, CachedList out, CachedList in) const;
  NodeLists with_tests(NodeLists lists) const;

  const EndpointConfig& config_;
  Cache& cache_;
  ListCache& lists_;
  NodeTable& nodes_;
  RedirectFolding folding_;
  Edges edges_ = Edges::directed;
  bool tests_follow_backs_ = false;
};

}  // namespace wormpath
