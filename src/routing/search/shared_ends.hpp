#pragma once

#include <optional>
#include <vector>

#include "routing/knowledge/gateway.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// Every inquiry must decide whether its two ends are joined by an edge. If later inquiries of a
/// batch share one of the ends (see Gateway::reuse), one step at that end can decide this for many
/// of them. This class chooses such steps for Prover. It makes no request, and proves nothing.
class SharedEnds {
 public:
  explicit SharedEnds(Gateway& gateway)
      : gateway_(gateway), knowledge_(gateway.knowledge()), estimator_(knowledge_) {}

  /// Returns a step that bears on the edge from `source` to `target`, if that edge is unknown and
  /// the step also serves later inquiries.
  std::optional<Step> next_step(Node source, Node target);

 private:
  std::optional<Step> step_at(int side, Query end, Node other);
  /// Returns the other ends of the next inquiries that share this side's end, as far as their names
  /// can be looked up without a request.
  std::vector<Node> next_partners(int side);
  /// Whether one of the two links that make a mutual edge is known to exist.
  bool is_half_known(Node node, Node other) const;
  /// A test may report links of an inactive account, so it is used only for nodes that a list or
  /// their counts show to exist.
  bool both_exist(Node node, Node other);

  Gateway& gateway_;
  Knowledge& knowledge_;
  CostEstimator estimator_;
};

}  // namespace wormpath
