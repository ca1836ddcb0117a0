// StepChooser, where one request takes many nodes: the best step decides what kind of request is
// made, and the next best of that kind fill it.
#include <algorithm>
#include <functional>
#include <set>
#include <tuple>
#include <utility>

#include "graph/pairing.hpp"
#include "routing/stepping/step_chooser.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

/// The reads of one request.
class StepChooser::Load {
 public:
  Load(Knowledge& knowledge, CostEstimator& estimator)
      : tariff_(knowledge.steps().tariff()), estimator_(estimator), paired_(knowledge.paired()) {}

  /// In a shared page, one that is not `needed` is added only while there seems to be room.
  void add(Query list, bool needed) {
    if (nodes_.size() == tariff_.lists_at_once || nodes_.contains(list.node)) return;
    if (!steps_.empty() && !tariff_.both_lists_at_once &&
        list.direction != steps_[0].query.direction)
      return;
    if (tariff_.lists_share_a_page && !needed && filled_ >= step_tuning::page_fill_target) return;
    nodes_.insert(list.node);
    filled_ += std::min(1.0, estimator_.cost_to_complete(list));
    steps_.push_back(estimator_.read(list));
    const Query other{list.node, opposite(list.direction)};
    if (tariff_.both_lists_at_once && paired_ && estimator_.is_readable(other))
      steps_.push_back(estimator_.read(other));
  }

  std::vector<Step> take() { return std::move(steps_); }

 private:
  const Tariff& tariff_;
  CostEstimator& estimator_;
  bool paired_;
  std::set<Node> nodes_;
  std::vector<Step> steps_;
  double filled_ = 0;
};

std::vector<StepChooser::Option> StepChooser::ranked_options(const ProofPlan* plan,
                                                             bool plan_first) {
  std::vector<Option> options;
  for (const int side : {0, 1}) add_options(side, plan, false, options);
  // In a shared page an entry of any list is worth about the same, and rounding must not decide.
  std::ranges::stable_sort(options, std::greater(), [&](const Option& option) {
    return std::pair(plan_first && option.planned, static_cast<float>(option.gain));
  });
  return options;
}

// Every link in doubt on the way to a meeting, the likeliest first.
void StepChooser::add_meeting_reads(Load& load) {
  std::vector<std::tuple<double, std::uint64_t, Node>> meetings;
  for (const Node meeting : bound_search_.meetings()) {
    if (bound_search_.length_through(meeting) <= longest_ && !knowledge_.nodes().gone(meeting))
      meetings.emplace_back(chance_of(meeting), knowledge_.keys().of(meeting), meeting);
  }
  std::ranges::sort(meetings, std::greater());
  for (const auto& [chance, key, meeting] : meetings) {
    UnconfirmedEdges unconfirmed(knowledge_);
    for (const int side : {0, 1}) add_unconfirmed_path(side, meeting, 1, unconfirmed);
    const auto choice = unconfirmed.best_step();
    if (choice && choice->step.kind == Step::Kind::read) load.add(choice->step.query, false);
  }
}

std::vector<Step> StepChooser::fill_request(Step step) {
  if (knowledge_.steps().tariff().lists_at_once == 1 || step.kind != Step::Kind::read)
    return {std::move(step)};
  Load load(knowledge_, estimator_);
  load.add(step.query, true);
  add_meeting_reads(load);
  for (const Option& option : ranked_options(nullptr, false)) {
    if (option.kind == Step::Kind::read) load.add(step_for(option).query, false);
  }
  return load.take();
}

// The heaviest node with something left to test picks the others, and then the heaviest that have
// something left against those join it. While weights hold still, the tests tile the pairs.
std::pair<Step, double> StepChooser::best_bulk_test(int side, const ProofPlan* plan) {
  const auto is_tester = [&](const FrontierCandidate& candidate) {
    if (plan == nullptr) return true;
    const auto work = plan->work.find(candidate.node);
    return work != plan->work.end() && work->second == Step::Kind::test;
  };
  const auto reach_of = [&](const FrontierCandidate& candidate) {
    return plan != nullptr ? bound_search_.radius(1 - side) : longest_ - 1 - candidate.depth;
  };
  Step test{Step::Kind::test};
  std::vector<const FrontierCandidate*> others;
  double gain = 0;
  std::vector<const FrontierCandidate*> testers;
  for (const FrontierCandidate& candidate : candidates_[side]) testers.push_back(&candidate);
  std::stable_partition(testers.begin(), testers.end(),
                        [&](const FrontierCandidate* candidate) { return is_tester(*candidate); });
  for (const FrontierCandidate* tester : testers) {
    const FrontierCandidate& candidate = *tester;
    const bool leads = test.others.empty();
    if (test.alongside.size() + 1 == knowledge_.steps().tariff().testers_at_once ||
        (leads && !is_tester(candidate)))
      break;
    if (leads) {
      fill_test(side, candidate.node, reach_of(candidate), test.others);
      if (test.others.empty()) continue;
      fill_test(side, candidate.node, infinite_length, test.others);
      test.query = test_direction(side, candidate.node, test.others.front());
      for (const FrontierCandidate& other : candidates_[1 - side]) {
        if (std::ranges::count(test.others, other.node) > 0) others.push_back(&other);
      }
    }
    double weight = 0;
    bool has_open_pair = false;
    for (const FrontierCandidate* other : others) {
      if (!knowledge_.steps().can_test(candidate.node, other->node) ||
          knowledge_.evidence().edge(BoundSearch::query(side, candidate.node), other->node) !=
              LinkStatus::unknown)
        continue;
      has_open_pair = true;
      if (other->depth <= reach_of(candidate)) weight += other->weight;
    }
    gain += candidate.weight * weight;
    if (!leads && has_open_pair) test.alongside.push_back(candidate.node);
  }
  return {std::move(test), gain};
}

std::vector<Step> StepChooser::explore_in_bulk(const ProofPlan* plan, bool plan_only) {
  const std::vector<Option> options = ranked_options(plan, plan_only);
  follows_plan_ = !options.empty() && options[0].planned;
  const bool has_read = !options.empty() && (follows_plan_ || !plan_only);
  gain_ = has_read ? options[0].gain : 0;

  std::optional<Step> grid;
  for (const bool planned : {true, false}) {
    if (knowledge_.steps().tariff().testers_at_once == 1 || (planned ? plan == nullptr : plan_only))
      continue;
    auto [test, gain] = planned ? best_bulk_test(plan->side, plan) : best_bulk_test(0, nullptr);
    gain *= step_tuning::bulk_test_factor * (planned ? step_tuning::plan_bonus : 1);
    if (test.others.empty() || (gain <= gain_ && (has_read || grid))) continue;
    grid = std::move(test);
    gain_ = gain;
    follows_plan_ = planned;
  }
  if (grid) return {std::move(*grid)};
  if (!has_read) return {};
  if (options[0].kind == Step::Kind::test) return {step_for(options[0])};

  Load load(knowledge_, estimator_);
  for (const bool planned_only : {true, false}) {
    for (const Option& option : options) {
      if (option.kind == Step::Kind::read && (option.planned == follows_plan_ || !planned_only))
        load.add(step_for(option).query, planned_only && follows_plan_);
    }
  }
  return load.take();
}

}  // namespace wormpath
