#pragma once

#include <limits>
#include <optional>

#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// The cost of something that no number of requests can fetch.
inline constexpr double infinite_cost = std::numeric_limits<double>::infinity();

/// Estimates how many requests it would take to learn more about a node, and what they are likely
/// to show. The estimates steer searches and prove nothing. It makes no request.
///
/// Two kinds of parameter have the type Query. A `list` is one list as the API serves it: a node's
/// out-list or its in-list. A `query` stands for a node's edges in the direction of the search.
/// Those come from one list if edges are directed, and from both lists under Edges::mutual and
/// Edges::either.
///
/// A node is "closed" once complete lists show that it has no unseen edge. Its "counts" are the
/// lengths of its two lists, as the API reports them.
class CostEstimator {
 public:
  /// The best list to read next for a node, and what reading costs. Costs are in requests. Where a
  /// request carries several lists, each list costs a fraction of a request.
  struct ReadEstimate {
    std::optional<Query> list;  ///< This is empty if nothing more can be read.
    /// The cost of reading until the node is closed. It is infinite if that cannot be done.
    double cost_to_close = infinite_cost;
    /// The cost of reading until the node is closed or nothing more can be read, whichever comes
    /// first. Unlike `cost_to_close`, it is always finite.
    double cost_to_end = 0;
    /// The fraction of the entries of `list` that reading brings, per request spent.
    double share = 0;
    double pages = 0;  ///< The pages left in `list`, no two of which can share a request.
  };

  explicit CostEstimator(Knowledge& knowledge) : knowledge_(knowledge) {}

  ReadEstimate estimate_read(Query query);
  /// Estimates the requests that the rest of the list would take. Returns `infinite_cost` if it
  /// cannot be read, or its count shows that it has more pages than `max_pages` allows.
  double cost_to_complete(Query list);
  /// Whether a further page of the list can be requested.
  bool is_readable(Query list) const;
  /// Whether a further page can be requested of any list that determines the query's edges.
  bool has_readable_list(Query query) const;
  /// Estimates how many neighbors the node has.
  double degree(Query query);
  /// The chance that the link between the list's owner and `entry` also exists in the opposite
  /// direction.
  double chance_of_reciprocal(Query list, Node entry);
  /// Whether the node's counts are unknown, and a request could bring them.
  bool lacks_counts(Node node);

  /// Builds the Step that would read more of the list. It fetches nothing.
  Step read(Query list) const;
  /// Estimates the requests that the pages read so far have cost.
  double cost_so_far(Query list) const;

 private:
  double length(Query list);
  /// Guesses the length of a list that has no count and no entry yet. It is not used if the lists
  /// in one request share a single page.
  double guess_length(Query list);
  double pages_left(Query list);
  double pages_to_complete(Query list);
  double cost_of(double pages, double entries) const;

  Knowledge& knowledge_;
};

}  // namespace wormpath
