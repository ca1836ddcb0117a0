#pragma once

#include <vector>

#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// Edges that are neither confirmed nor ruled out, and the step that decides the most of them.
class UnconfirmedEdges {
 public:
  /// Whether a step may concern any of the edges, or must concern the one that was added first.
  enum class Focus : std::uint8_t { any_edge, first_edge };

  struct Choice {
    Step step;
    double value = 0;  ///< Decided for each request.
  };

  explicit UnconfirmedEdges(Knowledge& knowledge) : knowledge_(knowledge), estimator_(knowledge) {}

  void add(Query query, Node neighbor, double value);
  bool empty() const { return links_.empty(); }
  /// A test or a page, at either end of some doubt. With `first`, one that bears on the doubt that
  /// was added first. Empty if no step can decide any.
  std::optional<Choice> best_step(Focus focus = Focus::any_edge);

 private:
  /// A link that is unknown, as one of its two lists would show it.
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
