#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "routing/stepping/step_builder.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {

/// Chooses steps that confirm or rule out meetings. A meeting is a node that a BoundSearch has
/// reached from both the source and the target. It is on a real path if all the unconfirmed edges
/// that lead to it exist.
class MeetingSteps {
 public:
  MeetingSteps(Knowledge& knowledge, const FrontierCandidates& candidates)
      : knowledge_(knowledge),
        estimator_(knowledge),
        builder_(knowledge, candidates),
        bound_search_(candidates.bound_search()),
        longest_(candidates.longest()) {}

  /// Returns the step that is likeliest to confirm a path, if its chance is at least `min_value`.
  /// If `min_value` is zero, returns the step that decides the most meetings.
  std::optional<Step> best_step(double min_value);
  /// Returns a list to read for each meeting that is best decided by reading, with the likeliest
  /// meeting first.
  std::vector<Query> lists_to_read();

 private:
  double chance_of(Node meeting);
  void add_unconfirmed_path(int side, Node node, double value, UnconfirmedEdges& unconfirmed);

  Knowledge& knowledge_;
  CostEstimator estimator_;
  StepBuilder builder_;
  const BoundSearch& bound_search_;
  std::uint32_t longest_;
};

}  // namespace wormpath
