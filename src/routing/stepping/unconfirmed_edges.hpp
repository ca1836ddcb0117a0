#pragma once

#include <vector>

#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// Collects edges that are neither confirmed nor ruled out, and finds the step that decides the
/// most of them per request.
class UnconfirmedEdges {
 public:
  /// Whether a step may concern any of the edges, or must concern the one that was added first.
  enum class Focus : std::uint8_t { any_edge, first_edge };

  struct Choice {
    Step step;
    double value = 0;  ///< The total value of the edges that it decides, per request.
  };

  explicit UnconfirmedEdges(Knowledge& knowledge) : knowledge_(knowledge), estimator_(knowledge) {}

  /// Adds the edge from the query's node to `neighbor`. `value` says how much deciding it is worth.
  void add(Query query, Node neighbor, double value);
  bool empty() const { return links_.empty(); }
  /// Returns the best test or read at either node of one of the edges, or nothing if no step can
  /// decide any of them.
  std::optional<Choice> best_step(Focus focus = Focus::any_edge);

 private:
  /// An unknown link, as one of the two lists that could contain it would show it. `first` marks
  /// the links of the edge that was added first.
  struct Link {
    Query list;
    Node entry;
    double value;
    bool first;
  };

  void consider_read(std::span<const Link> links, std::optional<Choice>& best);
  void consider_test(std::span<Link> links, std::optional<Choice>& best);

  Knowledge& knowledge_;
  CostEstimator estimator_;
  std::vector<Link> links_;
};

}  // namespace wormpath
