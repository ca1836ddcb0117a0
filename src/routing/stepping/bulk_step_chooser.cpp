#include "routing/stepping/bulk_step_chooser.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <set>

#include "graph/pairing.hpp"
#include "routing/stepping/meeting_steps.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

namespace {

/// Collects the reads that share one request.
class ReadRequest {
 public:
  /// Where lists share a page, a speculative read is added only while the page seems to have room.
  enum class Need : std::uint8_t { required, speculative };

  explicit ReadRequest(Knowledge& knowledge)
      : tariff_(knowledge.steps().tariff()), estimator_(knowledge), paired_(knowledge.paired()) {}

  void add(Query list, Need need) {
    if (nodes_.size() == tariff_.lists_at_once || nodes_.contains(list.node)) return;
    if (!steps_.empty() && !tariff_.both_lists_at_once &&
        list.direction != steps_[0].query.direction)
      return;
    if (tariff_.lists_share_a_page && need == Need::speculative &&
        filled_ >= step_tuning::page_fill_target)
      return;
    nodes_.insert(list.node);
    filled_ += std::min(1.0, estimator_.cost_to_complete(list));
    steps_.push_back(estimator_.read(list));
    const Query other{list.node, opposite(list.direction)};
    if (tariff_.both_lists_at_once && paired_ && estimator_.is_readable(other))
      steps_.push_back(estimator_.read(other));
  }

  std::vector<Step> take() { return std::move(steps_); }

 private:
  const StepCapabilities& tariff_;
  CostEstimator estimator_;
  bool paired_;
  std::set<Node> nodes_;
  std::vector<Step> steps_;
  double filled_ = 0;
};

}  // namespace

StepChoice BulkStepChooser::choose(const ProofPlan* plan, StepScope scope) {
  const bool plan_only = scope == StepScope::plan_only;
  const std::vector<StepOption> options = ranked_options(plan, scope);
  StepChoice choice{.follows_plan = !options.empty() && options[0].planned};
  const bool has_option = !options.empty() && (choice.follows_plan || !plan_only);
  choice.gain = has_option ? options[0].gain : 0;

  for (const bool planned : {true, false}) {
    if (knowledge_.steps().tariff().testers_at_once == 1 || (planned ? plan == nullptr : plan_only))
      continue;
    auto [test, gain] = planned ? best_bulk_test(plan->side, plan) : best_bulk_test(0, nullptr);
    gain *= step_tuning::bulk_test_factor * (planned ? step_tuning::plan_bonus : 1);
    if (test.others.empty() || (gain <= choice.gain && (has_option || !choice.steps.empty())))
      continue;
    choice = {{std::move(test)}, planned, gain};
  }
  if (!choice.steps.empty() || !has_option) return choice;
  if (options[0].kind == Step::Kind::test) {
    choice.steps = {builder_.step_for(options[0])};
    return choice;
  }

  // Reads that are in the plan if the best one is, or outside it if that one is not, go first.
  ReadRequest request(knowledge_);
  for (const bool first_pass : {true, false}) {
    const auto need = first_pass && choice.follows_plan ? ReadRequest::Need::required
                                                        : ReadRequest::Need::speculative;
    for (const StepOption& option : options) {
      if (option.kind == Step::Kind::read && (option.planned == choice.follows_plan || !first_pass))
        request.add(builder_.step_for(option).query, need);
    }
  }
  choice.steps = request.take();
  return choice;
}

std::vector<Step> BulkStepChooser::fill_request(Query list) {
  ReadRequest request(knowledge_);
  request.add(list, ReadRequest::Need::required);
  for (const Query other : MeetingSteps(knowledge_, candidates_).lists_to_read())
    request.add(other, ReadRequest::Need::speculative);
  for (const StepOption& option : ranked_options(nullptr, StepScope::any)) {
    if (option.kind == Step::Kind::read)
      request.add(builder_.step_for(option).query, ReadRequest::Need::speculative);
  }
  return request.take();
}

std::vector<StepOption> BulkStepChooser::ranked_options(const ProofPlan* plan, StepScope scope) {
  std::vector<StepOption> options = builder_.options(plan, StepScope::any);
  // Where lists share a page, many gains are equal but for rounding errors. Comparing them as
  // floats keeps those errors from deciding the order.
  std::ranges::stable_sort(options, std::greater(), [&](const StepOption& option) {
    return std::pair(scope == StepScope::plan_only && option.planned,
                     static_cast<float>(option.gain));
  });
  return options;
}

// The heaviest node that has an untested edge picks the nodes of the other side. The next heaviest
// nodes that have untested edges to those then join it. As long as the weights do not change,
// successive tests cover all pairs without overlap.
std::pair<Step, double> BulkStepChooser::best_bulk_test(int side, const ProofPlan* plan) {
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
    const bool is_first = test.others.empty();
    if (test.alongside.size() + 1 == knowledge_.steps().tariff().testers_at_once ||
        (is_first && !is_tester(candidate)))
      break;
    if (is_first) {
      builder_.fill_test(side, candidate.node, reach_of(candidate), test.others);
      if (test.others.empty()) continue;
      builder_.fill_test(side, candidate.node, infinite_length, test.others);
      test.query = builder_.test_direction(side, candidate.node, test.others.front());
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
    if (!is_first && has_open_pair) test.alongside.push_back(candidate.node);
  }
  return {std::move(test), gain};
}

}  // namespace wormpath
