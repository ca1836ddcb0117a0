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
/// A parameter named `query` is a node with the direction of the search. One named `list` is one of
/// the source's own lists (see `source_lists`).
class CostEstimator {
 public:
  /// The best list to read next for a node, and what reading costs. Costs are in requests. Where a
  /// request carries several lists, a list costs only its share of one.
  struct ReadEstimate {
    std::optional<Query> list;  ///< This is empty if nothing more can be read.
    /// The cost of reading until the node is closed (see `is_closed`).
    double cost_to_close = infinite_cost;
    /// The cost of reading until the node is closed, or nothing more can be read.
    double cost_to_end = 0;
    double share = 0;  ///< The fraction of `list` that one request would bring.
    double pages = 0;  ///< The pages left in `list`, no two of which can share a request.
  };

  explicit CostEstimator(Knowledge& knowledge) : knowledge_(knowledge) {}

  ReadEstimate estimate_read(Query query);
  /// Returns `infinite_cost` if the list is hidden, or is expected to pass the page cap.
  double cost_to_complete(Query list);
  /// Whether a further page of the list can be requested.
  bool is_readable(Query list) const;
  /// Whether any of the lists behind the query is readable.
  bool has_readable_list(Query query) const;
  /// Estimates how many neighbors the node has.
  double degree(Query query);
  /// The chance that an entry of this list is also in the node's other list.
  double chance_of_reciprocal(Query list, Node entry);
  /// Whether the node's counts are unknown, and a request could bring them.
  bool lacks_counts(Node node);

  /// Returns the step that reads more of the list.
  Step read(Query list) const;
  /// Estimates the requests that the pages read so far have cost.
  double cost_so_far(Query list) const;

 private:
  double length(Query list);
  /// Guesses the length of a list that has no count and no entry yet, and gets pages of its own.
  double guess_length(Query list);
  double pages_left(Query list);
  double pages_to_complete(Query list);
  double cost_of(double pages, double entries) const;

  Knowledge& knowledge_;
};

}  // namespace wormpath
