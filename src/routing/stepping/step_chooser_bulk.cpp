// StepChooser, where one request takes many nodes: the best step decides what kind of request is
// made, and the next best of that kind fill it.
#include <algorithm>
#include <functional>
#include <set>
#include <tuple>
#include <utility>

#include "graph/pairing.hpp"
#include "routing/stepping/odds.hpp"
#include "routing/stepping/step_chooser.hpp"

namespace wormpath {

/// The reads of one request.
class StepChooser::Load {
 public:
  Load(Knowledge& knowledge, Appraiser& appraiser)
      : tariff_(knowledge.tariff()), appraiser_(appraiser), paired_(knowledge.paired()) {}

  /// In a shared page, one that is not `needed` is added only while there seems to be room.
  void add(Query list, bool needed) {
    if (nodes_.size() == tariff_.lists_at_once || nodes_.contains(list.node)) return;
    if (!steps_.empty() && !tariff_.both_lists_at_once &&
        list.direction != steps_[0].query.direction)
      return;
    if (tariff_.lists_share_a_page && !needed && filled_ >= odds::overbooking) return;
    nodes_.insert(list.node);
    filled_ += std::min(1.0, appraiser_.cost_to_complete(list));
    steps_.push_back(appraiser_.read(list));
    const Query other{list.node, opposite(list.direction)};
    if (tariff_.both_lists_at_once && paired_ && appraiser_.is_readable(other))
      steps_.push_back(appraiser_.read(other));
  }

  std::vector<Step> take() { return std::move(steps_); }

 private:
  const Tariff& tariff_;
  Appraiser& appraiser_;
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
void StepChooser::add_doubts(Load& load) {
  std::vector<std::tuple<double, std::uint64_t, Node>> meetings;
  for (const Node meeting : outlook_.meetings()) {
    if (outlook_.length_through(meeting) <= longest_ && !knowledge_.gone(meeting))
      meetings.emplace_back(chance_of(meeting), knowledge_.key(meeting), meeting);
  }
  std::ranges::sort(meetings, std::greater());
  for (const auto& [chance, key, meeting] : meetings) {
    Doubts doubts(knowledge_);
    for (const int side : {0, 1}) add_way(side, meeting, 1, doubts);
    const auto choice = doubts.best_step();
    if (choice && choice->step.kind == Step::Kind::read) load.add(choice->step.query, false);
  }
}

std::vector<Step> StepChooser::with_riders(Step step) {
  if (knowledge_.tariff().lists_at_once == 1 || step.kind != Step::Kind::read)
    return {std::move(step)};
  Load load(knowledge_, appraiser_);
  load.add(step.query, true);
  add_doubts(load);
  for (const Option& option : ranked_options(nullptr, false)) {
    if (option.kind == Step::Kind::read) load.add(step_for(option).query, false);
  }
  return load.take();
}

// The heaviest node with something left to test picks the others, and then the heaviest that have
// something left against those join it. While weights hold still, the tests tile the pairs.
std::pair<Step, double> StepChooser::best_grid(int side, const ProofPlan* plan) {
  const auto is_tester = [&](const Stake& stake) {
    if (plan == nullptr) return true;
    const auto work = plan->work.find(stake.node);
    return work != plan->work.end() && work->second == Step::Kind::test;
  };
  const auto reach_of = [&](const Stake& stake) {
    return plan != nullptr ? outlook_.radius(1 - side) : longest_ - 1 - stake.depth;
  };
  Step test{Step::Kind::test};
  std::vector<const Stake*> others;
  double gain = 0;
  std::vector<const Stake*> testers;
  for (const Stake& stake : stakes_[side]) testers.push_back(&stake);
  std::stable_partition(testers.begin(), testers.end(),
                        [&](const Stake* stake) { return is_tester(*stake); });
  for (const Stake* tester : testers) {
    const Stake& stake = *tester;
    const bool leads = test.others.empty();
    if (test.alongside.size() + 1 == knowledge_.tariff().testers_at_once ||
        (leads && !is_tester(stake)))
      break;
    if (leads) {
      fill_test(side, stake.node, reach_of(stake), test.others);
      if (test.others.empty()) continue;
      fill_test(side, stake.node, endless, test.others);
      test.query = test_direction(side, stake.node, test.others.front());
      for (const Stake& other : stakes_[1 - side]) {
        if (std::ranges::count(test.others, other.node) > 0) others.push_back(&other);
      }
    }
    double weight = 0;
    bool has_open_pair = false;
    for (const Stake* other : others) {
      if (!knowledge_.can_test(stake.node, other->node) ||
          knowledge_.evidence().edge(Outlook::query(side, stake.node), other->node) !=
              Testimony::Says::nothing)
        continue;
      has_open_pair = true;
      if (other->depth <= reach_of(stake)) weight += other->weight;
    }
    gain += stake.weight * weight;
    if (!leads && has_open_pair) test.alongside.push_back(stake.node);
  }
  return {std::move(test), gain};
}

std::vector<Step> StepChooser::explore_in_bulk(const ProofPlan* plan, bool plan_only) {
  const std::vector<Option> options = ranked_options(plan, plan_only);
  kept_to_plan_ = !options.empty() && options[0].planned;
  const bool has_read = !options.empty() && (kept_to_plan_ || !plan_only);
  gain_ = has_read ? options[0].gain : 0;

  std::optional<Step> grid;
  for (const bool planned : {true, false}) {
    if (knowledge_.tariff().testers_at_once == 1 || (planned ? plan == nullptr : plan_only))
      continue;
    auto [test, gain] = planned ? best_grid(plan->side, plan) : best_grid(0, nullptr);
    gain *= odds::grid_share * (planned ? odds::plan_bonus : 1);
    if (test.others.empty() || (gain <= gain_ && (has_read || grid))) continue;
    grid = std::move(test);
    gain_ = gain;
    kept_to_plan_ = planned;
  }
  if (grid) return {std::move(*grid)};
  if (!has_read) return {};
  if (options[0].kind == Step::Kind::test) return {step_for(options[0])};

  Load load(knowledge_, appraiser_);
  for (const bool planned_only : {true, false}) {
    for (const Option& option : options) {
      if (option.kind == Step::Kind::read && (option.planned == kept_to_plan_ || !planned_only))
        load.add(step_for(option).query, planned_only && kept_to_plan_);
    }
  }
  return load.take();
}

}  // namespace wormpath
