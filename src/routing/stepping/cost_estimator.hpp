#pragma once

#include <limits>
#include <optional>

#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// The cost of what cannot be bought.
inline constexpr double infinite_cost = std::numeric_limits<double>::infinity();

/// What it would cost to learn more of one node, and what that is likely to show. A query's
/// direction is that of the search, and `lists` says which of the source's lists stand behind it.
/// Only `is_closed` is certain. Nothing here spends.
class CostEstimator {
 public:
  /// The next page that is worth reading of a node. Costs are in requests, of which a list takes
  /// only a share where they carry several.
  struct ReadEstimate {
    std::optional<Query> list;  ///< Empty if nothing more can be read.
    double cost_to_close = infinite_cost;
    double cost_to_end = 0;  ///< Until it is closed, or nothing more can be read.
    double share = 0;        ///< Of its list, for each request.
    double pages = 0;        ///< That this list has left, each of which takes a request of its own.
  };

  explicit CostEstimator(Knowledge& knowledge) : knowledge_(knowledge) {}

  ReadEstimate estimate_read(Query query);
  /// For one of the source's lists.
  double cost_to_complete(Query list);
  bool is_readable(Query list) const;
  /// Whether `estimate_read` would have a list.
  bool has_readable_list(Query query) const;
  /// About how many neighbors the node has.
  double degree(Query query);
  /// That an entry of the list is in the node's other list too.
  double chance_of_reciprocal(Query list, Node entry);
  /// Whether asking for the node's counts could tell anything.
  bool lacks_counts(Node node);

  Step read(Query list) const;
  /// What the list has cost so far.
  double cost_so_far(Query list) const;

 private:
  double length(Query list);
  double pages_left(Query list);
  double pages_to_complete(Query list);
  double cost_of(double pages, double entries) const;

  Knowledge& knowledge_;
};

}  // namespace wormpath
