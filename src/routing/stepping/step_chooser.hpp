#pragma once

#include <utility>

#include "routing/stepping/doubts.hpp"
#include "routing/stepping/proof_plan.hpp"

namespace wormpath {

/// Picks the next steps on one outlook. Nothing here spends.
class StepChooser {
 public:
  /// Steps are judged by their chance of showing a path of at most `longest` hops.
  StepChooser(Knowledge& knowledge, const Outlook& outlook, std::uint32_t longest);

  /// A step that decides on meetings, if it has at least that chance of showing a path.
  /// With zero, the one that decides on the most.
  std::optional<Step> decide_meetings(double least_worth);
  /// Up to `most` steps, best first. Those of `plan`, which may be null, are preferred.
  std::vector<Step> explore(const ProofPlan* plan, bool plan_only, std::size_t most);

  /// The step and, where lists share a request, the reads that best fill the rest of it.
  std::vector<Step> with_riders(Step step);
  bool kept_to_plan() const { return kept_to_plan_; }
  /// Of the best step that `explore` saw. It can be compared between inquiries on one network.
  double gain() const { return gain_; }

 private:
  /// An open node, with the chance that an unseen edge ends at it, on an arbitrary scale.
  struct Stake {
    Node node;
    std::uint32_t depth;
    double weight;
    std::uint64_t key;
  };
  struct Option {
    double gain = 0;
    int side = 0;
    const Stake* stake = nullptr;
    Step::Kind kind = Step::Kind::read;
    bool planned = false;
  };

  void gather_stakes(int side);
  double chance_of(Node meeting);
  double mass_facing(int side, const Stake& stake) const;
  void add_options(int side, const ProofPlan* plan, bool plan_only, std::vector<Option>& options);
  double fill_test(int side, Node node, std::uint32_t reach, std::vector<Node>& others);
  void top_up(Step& test);
  std::optional<Step> prepare(const Option& option);
  Query test_direction(int side, Node node, Node other) const;
  Step step_for(const Option& option);
  std::optional<Step> confirm(int side, Node node);
  Step count_with(std::vector<Node> nodes, int side);

  // In step_chooser_bulk.cpp, for a source that takes many nodes in one request.
  class Load;
  std::vector<Step> explore_in_bulk(const ProofPlan* plan, bool plan_only);
  std::vector<Option> ranked_options(const ProofPlan* plan, bool plan_first);
  void add_doubts(Load& load);
  /// The best test of several nodes of a side against several of the other, with its gain.
  std::pair<Step, double> best_grid(int side, const ProofPlan* plan);

  void add_way(int side, Node node, double worth, Doubts& doubts);

  Knowledge& knowledge_;
  Appraiser appraiser_;
  const Outlook& outlook_;
  std::uint32_t longest_;
  std::array<std::vector<Stake>, 2> stakes_;   ///< Heaviest first.
  std::array<std::vector<double>, 2> masses_;  ///< Their weights, summed up to each depth.
  bool kept_to_plan_ = true;
  double gain_ = 0;
};

}  // namespace wormpath
