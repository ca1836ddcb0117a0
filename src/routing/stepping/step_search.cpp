// At any bound, the cheapest way to raise it is a plan of steps, and any of them may instead show a
// path of just that length, which ends the search. So they are taken likeliest first. A step
// outside the plan is wasted unless it shows the path: it must be several times as likely, and such
// steps may cost only as much as the plan has left.
//
// Every choice follows from what is known, so a search that is stopped can go on later. Where lists
// that cannot be had hold the bound down, it goes on as if they hid nothing.
#include "routing/stepping/step_search.hpp"

#include <algorithm>
#include <utility>

#include "routing/stepping/odds.hpp"

namespace wormpath {

namespace {

std::uint32_t length_of(const Answer& answer) {
  return answer.path.empty() ? endless : static_cast<std::uint32_t>(answer.length());
}

}  // namespace

void StepSearch::sharpen(Node source, Node target, Answer& answer) {
  if (answer.status == Status::no_path || answer.exact()) return;
  const std::uint32_t known = length_of(answer);
  outlook_.survey_for_bound(source, target, known, Outlook::Rim::open);
  if (outlook_.bound() < answer.lower_bound) return;
  answer.lower_bound = outlook_.bound() == endless ? 0 : outlook_.bound();
  if (outlook_.bound() == endless) {
    const int side = outlook_.enclosed_side();
    answer.status = Status::no_path;
    answer.enclosure = {side == 0, outlook_.ball(side).size() - 1};
  }
  if (outlook_.bound() == known) {
    answer.obstacle.reset();
  } else if (const auto list = outlook_.obstacle()) {
    answer.obstacle = knowledge_.state(*list);
    answer.obstacle_list = list;
    // What is in the way is the list that names the node.
    for (const int side : {0, 1}) {
      if (answer.obstacle == ListState::gone && outlook_.ball(side).contains(list->node))
        answer.obstacle_list = Outlook::query(side, outlook_.ball(side).parent(list->node));
    }
  }
  for (const int side : {0, 1}) {
    for (const Node node : outlook_.ball(side).nodes()) knowledge_.note_age(node, answer.as_of);
  }
}

std::optional<Query> StepSearch::longest_list(Node source, Node target, const Answer& answer) {
  outlook_.survey(source, target, length_of(answer), Outlook::Rim::open);
  Appraiser appraiser(knowledge_);
  std::optional<Query> longest;
  double most = 0;
  for (const int side : {0, 1}) {
    for (const Node node : outlook_.rim(side)) {
      const double cost = appraiser.offer(Outlook::query(side, node)).cost_to_close;
      if (cost > std::exchange(most, std::max(most, cost))) longest = Outlook::query(side, node);
    }
  }
  return longest;
}

bool StepSearch::could_go_on(Node source, Node target, const Answer& answer, std::uint32_t slack) {
  if (knowledge_.gone(source) || knowledge_.gone(target)) return false;
  outlook_.survey_for_bound(source, target, length_of(answer), Outlook::Rim::readable);
  return !is_done(length_of(answer), slack) && !outlook_.is_walled_in(0) &&
         !outlook_.is_walled_in(1);
}

bool StepSearch::is_done(std::uint32_t known_length, std::uint32_t slack) const {
  return outlook_.bound() == endless ||
         (known_length != endless && known_length - outlook_.bound() <= slack);
}

void StepSearch::restart(const std::array<double, 2>& reuse) {
  outlook_.reuse = reuse;
  taken_ = off_plan_ = level_ = 0;
}

std::vector<Step> StepSearch::next_steps(Node source, Node target, std::uint32_t known_length,
                                         Goal goal, std::uint32_t slack) {
  // Choosing reads the cache, which can overrule the edges that the choice went by.
  std::vector<Step> steps;
  knowledge_.reading([&] {
    const std::size_t off_plan = off_plan_;
    for (bool stands = false; !stands;) {
      const std::uint64_t revision = knowledge_.revision();
      off_plan_ = off_plan;
      steps = choose(source, target, known_length, goal, slack);
      stands = !recall_tests(steps) && knowledge_.revision() == revision;
    }
  });
  taken_ += requests_for(steps);
  return steps;
}

bool StepSearch::recall_tests(std::span<const Step> steps) {
  bool any = false;
  const auto recall = [&](Node node, const Step& step) {
    if (knowledge_.own_facts_loaded(node)) return;
    knowledge_.load_own_facts(node);
    any = any || std::ranges::any_of(step.others, [&](Node other) {
            return knowledge_.evidence().edge({node, step.query.direction}, other) !=
                   Testimony::Says::nothing;
          });
  };
  for (const Step& step : steps) {
    if (step.kind == Step::Kind::count) continue;
    recall(step.query.node, step);
    for (const Node node : step.alongside) recall(node, step);
  }
  return any;
}

std::vector<Step> StepSearch::choose(Node source, Node target, std::uint32_t known_length,
                                     Goal goal, std::uint32_t slack) {
  gain_ = 0;
  if (knowledge_.gone(source) || knowledge_.gone(target)) return {};
  for (const Outlook::Rim rim : {Outlook::Rim::open, Outlook::Rim::readable}) {
    outlook_.survey(source, target, known_length, rim);
    if (rim == Outlook::Rim::open) proven_bound_ = outlook_.bound();
    if (is_done(known_length, slack)) break;
    if (auto step = introduce(source, target)) return {std::move(*step)};
    std::vector<Step> steps =
        goal == Goal::prove ? towards_proof(known_length, slack, rim) : towards_path(known_length);
    if (!steps.empty()) return steps;
  }
  return {};
}

std::size_t StepSearch::requests_for(std::span<const Step> steps) const {
  return knowledge_.tariff().lists_at_once > 1 ? std::min<std::size_t>(steps.size(), 1)
                                               : steps.size();
}

// A test may show links of an account that is not active, so an end must be vouched for first: by a
// list, or by its counts.
std::optional<Step> StepSearch::introduce(Node source, Node target) {
  Appraiser appraiser(knowledge_);
  Step counts{Step::Kind::count};
  for (const Node end : {source, target}) {
    if (appraiser.lacks_counts(end) && counts.others.size() < knowledge_.tariff().counts_at_once)
      counts.others.push_back(end);
  }
  if (!counts.others.empty()) return counts;
  for (const int side : {0, 1}) {
    const Query end = Outlook::query(side, side == 0 ? source : target);
    const auto offer = appraiser.offer(end);
    const bool vouched = knowledge_.counts(end.node) != Counts{} || knowledge_.state({end.node}) ||
                         knowledge_.state({end.node, Direction::in}) ||
                         knowledge_.has_edge(end.node, opposite(end.direction));
    if (!vouched && offer.list && knowledge_.tariff().tests_at_once > 0)
      return appraiser.read(*offer.list);
  }
  return std::nullopt;
}

std::vector<Step> StepSearch::towards_proof(std::uint32_t known_length, std::uint32_t slack,
                                            Outlook::Rim rim) {
  const std::uint32_t bound = outlook_.bound();
  if (std::exchange(level_, bound) != bound) off_plan_ = 0;
  const std::uint32_t longest =
      std::min(known_length - 1, bound + std::min<std::uint32_t>(slack, odds::spare_hops));
  const bool rims_decide = !outlook_.rim(0).empty() && !outlook_.rim(1).empty() &&
                           bound > outlook_.radius(0) + outlook_.radius(1);
  outlook_.widen(1 + longest - bound, longest);
  StepChooser chooser(knowledge_, outlook_, longest);
  if (auto step = chooser.decide_meetings(odds::least_worth))
    return chooser.with_riders(std::move(*step));

  const ProofPlan plan = rims_decide
                             ? plan_proof(knowledge_, outlook_, rim, known_length > bound + 1)
                             : ProofPlan{.cost = 0};
  if (is_hopeless(plan, rim, known_length == bound + 1)) return {};
  if (plan.work.empty()) {
    auto step = StepChooser(knowledge_, outlook_, bound).decide_meetings(0);
    return step ? chooser.with_riders(std::move(*step)) : std::vector<Step>();
  }
  const bool may_stray = static_cast<double>(off_plan_) < plan.cost && plan.cost > 1 &&
                         !outlook_.is_walled_in(0) && !outlook_.is_walled_in(1);
  std::vector<Step> steps = chooser.explore(&plan, !may_stray, 1 + taken_ / odds::steps_per_guess);
  for (const Node node : outlook_.rim(plan.side)) {
    // Should the plan's tests have nothing left to ask, reading still gets further.
    if (!steps.empty()) break;
    Appraiser appraiser(knowledge_);
    if (const auto list = appraiser.offer(Outlook::query(plan.side, node)).list)
      steps = {appraiser.read(*list)};
  }
  if (!chooser.kept_to_plan()) off_plan_ += requests_for(steps);
  return steps;
}

// With one side blocked, the other could go on through the whole network.
bool StepSearch::is_hopeless(const ProofPlan& plan, Outlook::Rim rim, bool nearly_proven) const {
  if (plan.cost == priceless) return true;
  if (plan.cost_from_other_side != priceless || plan.work.empty()) return false;
  const double effort = effort_at_rims();
  // With neither tests nor counts, the last hop of a proof can cost many times what the path did.
  const bool blind = nearly_proven && knowledge_.tariff().tests_at_once == 0 &&
                     knowledge_.counts(outlook_.rim(plan.side).front()) == Counts{};
  const odds::Patience patience = blind ? odds::blind : odds::walled;
  return (rim == Outlook::Rim::open || outlook_.is_walled_in(1 - plan.side)) &&
         plan.cost + effort > patience.plan && effort > patience.effort;
}

// Read from what is known, so that running the inquiry again does not spend it again.
double StepSearch::effort_at_rims() const {
  const Appraiser appraiser(knowledge_);
  double requests = 0;
  for (const int side : {0, 1}) {
    for (const Node node : outlook_.ball(side).layer(outlook_.radius(side))) {
      requests += appraiser.cost_so_far({node, Direction::out}) +
                  appraiser.cost_so_far({node, Direction::in});
    }
  }
  return requests;
}

// A side that cannot be read is left to the proof, which knows when to give up.
std::vector<Step> StepSearch::towards_path(std::uint32_t known_length) {
  Appraiser appraiser(knowledge_);
  for (const int side : {0, 1}) {
    const auto is_readable = [&](Node node) {
      return appraiser.has_offer(Outlook::query(side, node));
    };
    if (!outlook_.rim(side).empty() && std::ranges::none_of(outlook_.rim(side), is_readable))
      return {};
  }
  const std::uint32_t longest =
      std::min<std::uint32_t>(known_length - 1, outlook_.bound() + odds::spare_hops);
  outlook_.widen(longest, longest);
  StepChooser chooser(knowledge_, outlook_, longest);
  gain_ = priceless;
  if (auto step = chooser.decide_meetings(odds::least_worth))
    return chooser.with_riders(std::move(*step));
  std::vector<Step> steps = chooser.explore(nullptr, false, 1 + taken_ / odds::steps_per_guess);
  gain_ = chooser.gain();
  return steps;
}

}  // namespace wormpath
