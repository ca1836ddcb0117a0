#pragma once

#include <utility>

#include "routing/stepping/proof_plan.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {

/// Picks the next steps on one outlook. Nothing here spends.
class StepChooser {
 public:
  /// Steps are judged by their chance of showing a path of at most `longest` hops.
  StepChooser(Knowledge& knowledge, const BoundSearch& bound_search, std::uint32_t longest);

  /// A step that decides on meetings, if it has at least that chance of showing a path.
  /// With zero, the one that decides on the most.
  std::optional<Step> decide_meetings(double min_value);
  /// Up to `most` steps, best first. Those of `plan`, which may be null, are preferred.
  std::vector<Step> explore(const ProofPlan* plan, bool plan_only, std::size_t most);

  /// The step and, where lists share a request, the reads that best fill the rest of it.
  std::vector<Step> fill_request(Step step);
  bool follows_plan() const { return follows_plan_; }
  /// Of the best step that `explore` saw. It can be compared between inquiries on one network.
  double gain() const { return gain_; }

 private:
  /// An open node, with the chance that an unseen edge ends at it, on an arbitrary scale.
  struct FrontierCandidate {
    Node node;
    std::uint32_t depth;
    double weight;
    std::uint64_t key;
  };
  struct Option {
    double gain = 0;
    int side = 0;
    const FrontierCandidate* candidate = nullptr;
    Step::Kind kind = Step::Kind::read;
    bool planned = false;
  };

  void gather_candidates(int side);
  double chance_of(Node meeting);
  double opposite_weight(int side, const FrontierCandidate& candidate) const;
  void add_options(int side, const ProofPlan* plan, bool plan_only, std::vector<Option>& options);
  double fill_test(int side, Node node, std::uint32_t reach, std::vector<Node>& others);
  void fill_spare_slots(Step& test);
  std::optional<Step> prepare(const Option& option);
  Query test_direction(int side, Node node, Node other) const;
  Step step_for(const Option& option);
  std::optional<Step> confirm(int side, Node node);
  Step count_step(std::vector<Node> nodes, int side);

  // In step_chooser_bulk.cpp, for a source that takes many nodes in one request.
  class Load;
  std::vector<Step> explore_in_bulk(const ProofPlan* plan, bool plan_only);
  std::vector<Option> ranked_options(const ProofPlan* plan, bool plan_first);
  void add_meeting_reads(Load& load);
  /// The best test of several nodes of a side against several of the other, with its gain.
  std::pair<Step, double> best_bulk_test(int side, const ProofPlan* plan);

  void add_unconfirmed_path(int side, Node node, double value, UnconfirmedEdges& unconfirmed);

  Knowledge& knowledge_;
  CostEstimator estimator_;
  const BoundSearch& bound_search_;
  std::uint32_t longest_;
  std::array<std::vector<FrontierCandidate>, 2> candidates_;  ///< Heaviest first.
  std::array<std::vector<double>, 2> weight_sums_;  ///< Their weights, summed up to each depth.
  bool follows_plan_ = true;
  double gain_ = 0;
};

}  // namespace wormpath
