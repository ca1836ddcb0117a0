// At each bound, a ProofPlan gives the cheapest steps that would raise it. Any of those steps may
// instead find a path of exactly that length, which ends the search, so the likeliest are taken
// first. A step outside the plan is wasted unless it finds the path. It must therefore be several
// times as likely to do so, and all such steps together may cost only as much as the rest of the
// plan.
//
// Every choice follows from what is known, so a search that is stopped can be resumed later. If
// lists that cannot be fetched keep the bound from rising, the search continues as if they hid
// nothing.
#include "routing/stepping/step_search.hpp"

#include <algorithm>
#include <utility>

#include "graph/pairing.hpp"
#include "routing/stepping/bulk_step_chooser.hpp"
#include "routing/stepping/meeting_steps.hpp"
#include "routing/stepping/step_chooser.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

namespace {

std::uint32_t length_of(const Answer& answer) {
  return answer.path.empty() ? infinite_length : static_cast<std::uint32_t>(answer.length());
}

}  // namespace

void StepSearch::raise_bound(Node source, Node target, Answer& answer) {
  if (answer.status == Status::no_path || answer.exact()) return;
  const std::uint32_t known = length_of(answer);
  bound_search_.compute_bound_only(source, target, known, BoundSearch::StopAt::open);
  if (bound_search_.bound() < answer.lower_bound) return;
  answer.lower_bound = bound_search_.bound() == infinite_length ? 0 : bound_search_.bound();
  if (bound_search_.bound() == infinite_length) {
    const int side = bound_search_.exhausted_side();
    answer.status = Status::no_path;
    answer.enclosure = {side == 0, bound_search_.ball(side).size() - 1};
  }
  if (bound_search_.bound() == known) {
    answer.obstacle.reset();
  } else if (const auto list = bound_search_.obstacle()) {
    answer.obstacle = knowledge_.lists().state(*list);
    answer.obstacle_list = list;
    // For a node that is gone, the obstacle to report is the list that contains it.
    for (const int side : {0, 1}) {
      if (answer.obstacle == ListState::gone && bound_search_.ball(side).contains(list->node))
        answer.obstacle_list =
            BoundSearch::query(side, bound_search_.ball(side).parent(list->node));
    }
  }
  for (const int side : {0, 1}) {
    for (const Node node : bound_search_.ball(side).nodes())
      add_dates(answer, knowledge_.dates_of(node));
  }
}

std::optional<Query> StepSearch::longest_list(Node source, Node target, const Answer& answer) {
  bound_search_.compute(source, target, length_of(answer), BoundSearch::StopAt::open);
  CostEstimator estimator(knowledge_);
  std::optional<Query> longest;
  double most = 0;
  for (const int side : {0, 1}) {
    for (const Node node : bound_search_.boundary(side)) {
      const double cost = estimator.estimate_read(BoundSearch::query(side, node)).cost_to_close;
      if (cost > std::exchange(most, std::max(most, cost)))
        longest = BoundSearch::query(side, node);
    }
  }
  return longest;
}

bool StepSearch::has_work_left(Node source, Node target, const Answer& answer,
                               std::uint32_t slack) {
  if (knowledge_.nodes().gone(source) || knowledge_.nodes().gone(target)) return false;
  bound_search_.compute_bound_only(source, target, length_of(answer),
                                   BoundSearch::StopAt::readable);
  return !is_done(length_of(answer), slack) && !bound_search_.is_blocked(0) &&
         !bound_search_.is_blocked(1);
}

bool StepSearch::is_done(std::uint32_t known_length, std::uint32_t slack) const {
  return bound_search_.bound() == infinite_length ||
         (known_length != infinite_length && known_length - bound_search_.bound() <= slack);
}

void StepSearch::restart(const std::array<double, 2>& reuse) {
  bound_search_.reuse = reuse;
  taken_ = off_plan_ = level_ = 0;
}

std::vector<Step> StepSearch::next_steps(Node source, Node target, std::uint32_t known_length,
                                         Goal goal, std::uint32_t slack) {
  // Choosing loads from the cache, which can remove edges that the choice relied on.
  std::vector<Step> steps;
  knowledge_.loader().read_together([&] {
    const std::size_t off_plan = off_plan_;
    for (bool is_stable = false; !is_stable;) {
      const std::uint64_t revision = knowledge_.graph().revision();
      off_plan_ = off_plan;
      steps = choose(source, target, known_length, goal, slack);
      is_stable =
          load_facts_for(steps) == CachedTests::none && knowledge_.graph().revision() == revision;
    }
  });
  taken_ += requests_for(steps);
  return steps;
}

StepSearch::CachedTests StepSearch::load_facts_for(std::span<const Step> steps) {
  bool any = false;
  const auto recall = [&](Node node, const Step& step) {
    if (knowledge_.loaded().has_own_facts(node)) return;
    knowledge_.loader().load_own_facts(node);
    any = any || std::ranges::any_of(step.others, [&](Node other) {
            return knowledge_.evidence().edge({node, step.query.direction}, other) !=
                   LinkStatus::unknown;
          });
  };
  for (const Step& step : steps) {
    if (step.kind == Step::Kind::count) continue;
    recall(step.query.node, step);
    for (const Node node : step.alongside) recall(node, step);
  }
  return any ? CachedTests::found : CachedTests::none;
}

std::vector<Step> StepSearch::choose(Node source, Node target, std::uint32_t known_length,
                                     Goal goal, std::uint32_t slack) {
  if (knowledge_.nodes().gone(source) || knowledge_.nodes().gone(target)) return {};
  for (const BoundSearch::StopAt stop_at :
       {BoundSearch::StopAt::open, BoundSearch::StopAt::readable}) {
    bound_search_.compute(source, target, known_length, stop_at);
    if (stop_at == BoundSearch::StopAt::open) proven_bound_ = bound_search_.bound();
    if (is_done(known_length, slack)) break;
    if (auto step = step_to_confirm_ends(source, target)) return {std::move(*step)};
    std::vector<Step> steps = goal == Goal::prove ? towards_proof(known_length, slack, stop_at)
                                                  : towards_path(known_length);
    if (!steps.empty()) return steps;
  }
  return {};
}

std::size_t StepSearch::requests_for(std::span<const Step> steps) const {
  return knowledge_.steps().tariff().lists_at_once > 1 ? std::min<std::size_t>(steps.size(), 1)
                                                       : steps.size();
}

// A test may report links of an inactive account. So the source and target must first be shown to
// exist, by a list or by their counts.
std::optional<Step> StepSearch::step_to_confirm_ends(Node source, Node target) {
  CostEstimator estimator(knowledge_);
  Step counts{Step::Kind::count};
  for (const Node end : {source, target}) {
    if (estimator.lacks_counts(end) &&
        counts.others.size() < knowledge_.steps().tariff().counts_at_once)
      counts.others.push_back(end);
  }
  if (!counts.others.empty()) return counts;
  for (const int side : {0, 1}) {
    const Query end = BoundSearch::query(side, side == 0 ? source : target);
    const auto estimate = estimator.estimate_read(end);
    const bool exists = knowledge_.steps().has_counts(end.node) ||
                        knowledge_.lists().state({end.node}) ||
                        knowledge_.lists().state({end.node, Direction::in}) ||
                        knowledge_.graph().has_confirmed_edge(end.node, opposite(end.direction));
    if (!exists && estimate.list && knowledge_.steps().tariff().tests_at_once > 0)
      return estimator.read(*estimate.list);
  }
  return std::nullopt;
}

std::vector<Step> StepSearch::towards_proof(std::uint32_t known_length, std::uint32_t slack,
                                            BoundSearch::StopAt stop_at) {
  const std::uint32_t bound = bound_search_.bound();
  if (std::exchange(level_, bound) != bound) off_plan_ = 0;
  const std::uint32_t longest = std::min(
      known_length - 1, bound + std::min<std::uint32_t>(slack, step_tuning::max_extra_hops));
  const bool boundaries_set_bound = !bound_search_.boundary(0).empty() &&
                                    !bound_search_.boundary(1).empty() &&
                                    bound > bound_search_.radius(0) + bound_search_.radius(1);
  bound_search_.widen(1 + longest - bound, longest);
  const FrontierCandidates candidates(knowledge_, bound_search_, longest, &shortlists_);
  if (auto step = MeetingSteps(knowledge_, candidates).best_step(step_tuning::min_value))
    return fill_request(candidates, std::move(*step));

  const ProofPlan plan =
      boundaries_set_bound
          ? plan_proof(knowledge_, bound_search_, stop_at,
                       known_length > bound + 1 ? HopsToProve::several : HopsToProve::one)
          : ProofPlan{.cost = 0};
  if (should_give_up(plan, stop_at, known_length)) return {};
  if (plan.work.empty()) {
    const FrontierCandidates at_bound(knowledge_, bound_search_, bound);
    auto step = MeetingSteps(knowledge_, at_bound).best_step(0);
    return step ? fill_request(candidates, std::move(*step)) : std::vector<Step>();
  }
  const bool may_leave_plan = static_cast<double>(off_plan_) < plan.cost && plan.cost > 1 &&
                              !bound_search_.is_blocked(0) && !bound_search_.is_blocked(1);
  const StepScope scope = may_leave_plan ? StepScope::any : StepScope::plan_only;
  StepChoice choice = explore(candidates, &plan, scope);
  if (choice.steps.empty() && candidates.is_abridged())
    choice = explore(FrontierCandidates(knowledge_, bound_search_, longest), &plan, scope);
  std::vector<Step> steps = std::move(choice.steps);
  for (const Node node : bound_search_.boundary(plan.side)) {
    // If the plan's tests have nothing left to ask, reading a list still makes progress.
    if (!steps.empty()) break;
    CostEstimator estimator(knowledge_);
    if (const auto list = estimator.estimate_read(BoundSearch::query(plan.side, node)).list)
      steps = {estimator.read(*list)};
  }
  if (!choice.follows_plan) off_plan_ += requests_for(steps);
  return steps;
}

// With one side blocked, the other side could otherwise crawl the whole network.
bool StepSearch::should_give_up(const ProofPlan& plan, BoundSearch::StopAt stop_at,
                                std::uint32_t known_length) const {
  if (plan.cost == infinite_cost) return true;
  if (plan.cost_from_other_side != infinite_cost || plan.work.empty()) return false;
  const double effort = spent_at_boundaries();
  // With neither tests nor counts, proving the last hop can cost many times as much as finding the
  // path did.
  const bool lacks_tests =
      known_length == bound_search_.bound() + 1 && knowledge_.steps().tariff().tests_at_once == 0 &&
      !knowledge_.steps().has_counts(bound_search_.boundary(plan.side).front());
  const step_tuning::GiveUpLimits limits =
      lacks_tests ? step_tuning::last_hop_without_tests : step_tuning::blocked_side;
  return (stop_at == BoundSearch::StopAt::open || bound_search_.is_blocked(1 - plan.side)) &&
         plan.cost + effort > limits.plan && effort > limits.effort;
}

// The figure is derived from the stored pages, so that repeating an inquiry does not spend the same
// effort again.
double StepSearch::spent_at_boundaries() const {
  const CostEstimator estimator(knowledge_);
  double requests = 0;
  for (const int side : {0, 1}) {
    for (const Node node : bound_search_.ball(side).layer(bound_search_.radius(side))) {
      requests += estimator.cost_so_far({node, Direction::out}) +
                  estimator.cost_so_far({node, Direction::in});
    }
  }
  return requests;
}

// If a side cannot be read, this returns no steps and leaves the inquiry to `towards_proof`, which
// knows when to give up.
std::vector<Step> StepSearch::towards_path(std::uint32_t known_length) {
  CostEstimator estimator(knowledge_);
  for (const int side : {0, 1}) {
    const auto is_readable = [&](Node node) {
      return estimator.has_readable_list(BoundSearch::query(side, node));
    };
    if (!bound_search_.boundary(side).empty() &&
        std::ranges::none_of(bound_search_.boundary(side), is_readable))
      return {};
  }
  const std::uint32_t longest = std::min<std::uint32_t>(
      known_length - 1, bound_search_.bound() + step_tuning::max_extra_hops);
  bound_search_.widen(longest, longest);
  const FrontierCandidates candidates(knowledge_, bound_search_, longest, &shortlists_);
  if (auto step = MeetingSteps(knowledge_, candidates).best_step(step_tuning::min_value))
    return fill_request(candidates, std::move(*step));
  return explore(candidates, nullptr, StepScope::any).steps;
}

StepChoice StepSearch::explore(const FrontierCandidates& candidates, const ProofPlan* plan,
                               StepScope scope) {
  if (knowledge_.steps().tariff().lists_at_once > 1)
    return BulkStepChooser(knowledge_, candidates).choose(plan, scope);
  return StepChooser(knowledge_, candidates)
      .choose(plan, scope, 1 + taken_ / step_tuning::steps_per_prefetch);
}

std::vector<Step> StepSearch::fill_request(const FrontierCandidates& candidates, Step step) {
  if (knowledge_.steps().tariff().lists_at_once == 1 || step.kind != Step::Kind::read)
    return {std::move(step)};
  return BulkStepChooser(knowledge_, candidates).fill_request(step.query);
}

}  // namespace wormpath
