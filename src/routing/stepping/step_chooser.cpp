// An unseen edge between two nodes is about as likely as the product of their degrees. So a page is
// worth its entries times the degrees in the other ball, and a test the node's degree times those
// of the few that it names. Pages win for ordinary nodes and tests for hubs, with no rule for
// either.
#include "routing/stepping/step_chooser.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "routing/stepping/odds.hpp"

namespace wormpath {

StepChooser::StepChooser(Knowledge& knowledge, const Outlook& outlook, std::uint32_t longest)
    : knowledge_(knowledge), appraiser_(knowledge), outlook_(outlook), longest_(longest) {
  for (const int side : {0, 1}) gather_stakes(side);
}

void StepChooser::gather_stakes(int side) {
  const Ball& ball = outlook_.ball(side);
  masses_[side].assign(ball.depth() + 1, 0);
  double discount = 1;
  for (std::uint32_t depth = outlook_.radius(side);
       depth <= ball.depth() && depth + outlook_.radius(1 - side) < longest_; ++depth) {
    for (const Node node : ball.layer(depth)) {
      const Query query = Outlook::query(side, node);
      if (appraiser_.is_closed(query) || knowledge_.gone(node)) continue;
      const double degree = appraiser_.degree(query);
      stakes_[side].push_back(
          {node, depth, discount * outlook_.chance(side, node) * degree, knowledge_.key(node)});
      masses_[side][depth] += stakes_[side].back().weight;
    }
    if (longest_ > outlook_.bound()) discount *= odds::hop_discount;
  }
  std::partial_sum(masses_[side].begin(), masses_[side].end(), masses_[side].begin());
  // Past the rim, only the heaviest few are ever chosen.
  std::vector<Stake>& stakes = stakes_[side];
  const auto heavier = [](const Stake& a, const Stake& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.key > b.key;
  };
  const auto deep = std::ranges::find_if(
      stakes, [&](const Stake& stake) { return stake.depth > outlook_.radius(side); });
  const auto kept = deep + std::min<std::ptrdiff_t>(stakes.end() - deep, odds::deep_stakes);
  std::nth_element(deep, kept, stakes.end(), heavier);
  stakes.erase(kept, stakes.end());
  std::ranges::sort(stakes, heavier);
}

double StepChooser::mass_facing(int side, const Stake& stake) const {
  const std::vector<double>& masses = masses_[1 - side];
  return masses[std::min<std::size_t>(masses.size() - 1, longest_ - 1 - stake.depth)];
}

void StepChooser::add_way(int side, Node node, double worth, Doubts& doubts) {
  const Ball& ball = outlook_.ball(side);
  for (; outlook_.chance(side, node) < 1; node = ball.parent(node))
    doubts.add(Outlook::query(side, ball.parent(node)), node, worth);
}

// Most nodes that two lists have in common are there because they are in very many: celebrities in
// lists of follows, and mass followers in lists of followers. Neither returns the link.
double StepChooser::chance_of(Node meeting) {
  const double chance = outlook_.chance(0, meeting) * outlook_.chance(1, meeting);
  if (knowledge_.counts(meeting) != Counts{}) return chance;
  std::array<int, 2> namings{};
  for (const int side : {0, 1}) {
    const Node parent = outlook_.ball(side).parent(meeting);
    if (parent == meeting ||
        knowledge_.evidence().edge({parent}, meeting) == Testimony::Says::present)
      return chance;
    ++namings[knowledge_.evidence().link(parent, meeting).present() ? 0 : 1];
  }
  return chance * (namings[0] == 2 ? odds::both_follow : namings[1] == 2 ? odds::both_followed : 1);
}

std::optional<Step> StepChooser::decide_meetings(double least_worth) {
  Doubts doubts(knowledge_);
  std::vector<std::pair<double, Node>> uncounted;
  for (const Node meeting : outlook_.meetings()) {
    const std::uint32_t length = outlook_.length_through(meeting);
    if (length > longest_ || knowledge_.gone(meeting)) continue;
    if (outlook_.chance(0, meeting) * outlook_.chance(1, meeting) < least_worth / 30) continue;
    const double worth = least_worth == 0 ? 1 : chance_of(meeting);
    for (const int side : {0, 1}) add_way(side, meeting, worth / 2, doubts);
    if (appraiser_.lacks_counts(meeting)) uncounted.emplace_back(worth, meeting);
  }
  auto choice = doubts.best_step();
  if (!choice) return std::nullopt;
  if (least_worth > 0) {
    std::ranges::stable_sort(uncounted, std::greater(), &std::pair<double, Node>::first);
    uncounted.resize(std::min(uncounted.size(), knowledge_.tariff().counts_at_once));
    double worth = 0;
    std::vector<Node> nodes;
    for (const auto& [chance, meeting] : uncounted) {
      worth += odds::count_share * chance;
      nodes.push_back(meeting);
    }
    if (nodes.size() >= odds::fewest_to_count && worth > std::max(least_worth, choice->worth))
      return count_with(std::move(nodes), 0);
    if (choice->worth < least_worth) return std::nullopt;
  }
  top_up(choice->step);
  return std::move(choice->step);
}

// Adds the heaviest nodes of the other ball that lie within `reach`, and returns their weight.
double StepChooser::fill_test(int side, Node node, std::uint32_t reach, std::vector<Node>& others) {
  double weight = 0;
  for (const Stake& stake : stakes_[1 - side]) {
    if (others.size() >= knowledge_.tariff().tests_at_once) break;
    if (stake.depth > reach || !knowledge_.can_test(node, stake.node) ||
        knowledge_.evidence().rules_out(Outlook::query(side, node), stake.node) ||
        std::ranges::count(others, stake.node) > 0 ||
        knowledge_.evidence().edge(Outlook::query(side, node), stake.node) !=
            Testimony::Says::nothing)
      continue;
    others.push_back(stake.node);
    weight += stake.weight;
  }
  return weight;
}

// Spare places in a test cost nothing.
void StepChooser::top_up(Step& test) {
  if (test.kind != Step::Kind::test || !knowledge_.tariff().tests_both_ways) return;
  const Node node = test.query.node;
  for (const int side : {0, 1}) {
    const Ball& ball = outlook_.ball(side);
    if (!ball.contains(node)) continue;
    const std::uint32_t depth = ball.depth_of(node);
    const auto add_if_doubtful = [&](Node other) {
      const bool one_link_known = knowledge_.evidence().link(node, other).present() ||
                                  knowledge_.evidence().link(other, node).present();
      if (one_link_known && knowledge_.evidence().edge({node}, other) == Testimony::Says::nothing &&
          knowledge_.can_test(node, other) && std::ranges::count(test.others, other) == 0)
        test.others.push_back(other);
    };
    if (knowledge_.paired() == Edges::mutual && depth > 0) {
      for (const Node parent : ball.layer(depth - 1)) {
        if (test.others.size() < knowledge_.tariff().tests_at_once) add_if_doubtful(parent);
      }
    }
    for (const Stake& stake : stakes_[side]) {
      if (test.others.size() < knowledge_.tariff().tests_at_once &&
          outlook_.chance(side, stake.node) < 1 && ball.parent(stake.node) == node)
        add_if_doubtful(stake.node);
    }
  }
  for (const int side : {0, 1}) {
    const Ball& ball = outlook_.ball(side);
    if (!ball.contains(node)) continue;
    if (ball.depth_of(node) < longest_)
      fill_test(side, node, longest_ - 1 - ball.depth_of(node), test.others);
    fill_test(side, node, endless, test.others);
  }
}

void StepChooser::add_options(int side, const ProofPlan* plan, bool plan_only,
                              std::vector<Option>& options) {
  std::size_t testers = 0;
  std::size_t planned_testers = 0;
  std::vector<Node> others;
  for (const Stake& stake : stakes_[side]) {
    std::optional<Step::Kind> planned;
    if (plan != nullptr && plan->side == side && plan->work.contains(stake.node))
      planned = plan->work.at(stake.node);
    if (!planned && plan_only) continue;
    const double mass = mass_facing(side, stake);
    const auto add = [&](Step::Kind kind, double gain) {
      if (planned != kind && (plan_only || gain == 0)) return;
      if (planned == kind) gain *= odds::plan_bonus;
      options.push_back({gain, side, &stake, kind, planned == kind});
    };
    if (const auto offer = appraiser_.offer(Outlook::query(side, stake.node)); offer.list)
      add(Step::Kind::read,
          stake.weight * offer.share * mass * outlook_.reuse[side] *
              (knowledge_.paired() == Edges::mutual ? odds::mutual_page_bonus : 1));
    if (knowledge_.tariff().tests_at_once == 0 || knowledge_.tariff().testers_at_once > 1 ||
        (planned == Step::Kind::test ? planned_testers++ : testers) >= odds::testers)
      continue;
    others.clear();
    const double weight = fill_test(side, stake.node, longest_ - 1 - stake.depth, others);
    if (others.empty()) continue;
    ++testers;
    add(Step::Kind::test, stake.weight * weight / knowledge_.tariff().requests_a_test);
  }
}

std::vector<Step> StepChooser::explore(const ProofPlan* plan, bool plan_only, std::size_t most) {
  if (knowledge_.tariff().lists_at_once > 1) return explore_in_bulk(plan, plan_only);
  std::vector<Option> options;
  for (const int side : {0, 1}) add_options(side, plan, plan_only, options);
  std::ranges::stable_sort(options, std::greater(), &Option::gain);
  std::vector<Step> steps;
  for (const Option& option : options) {
    if (steps.size() == most) break;
    if (steps.empty()) {
      kept_to_plan_ = option.planned;
      gain_ = option.gain;
      if (auto first = prepare(option)) return {std::move(*first)};
    } else if (option.planned != kept_to_plan_ || appraiser_.lacks_counts(option.stake->node) ||
               (outlook_.chance(option.side, option.stake->node) < 1) !=
                   (outlook_.chance(options[0].side, options[0].stake->node) < 1)) {
      break;
    }
    const auto same_node = [&](const Step& step) { return step.query.node == option.stake->node; };
    if (std::ranges::none_of(steps, same_node)) steps.push_back(step_for(option));
  }
  return steps;
}

// Before a request goes to one node, a cheaper one for many may show that it is not needed.
std::optional<Step> StepChooser::prepare(const Option& option) {
  const Node node = option.stake->node;
  if (auto step = confirm(option.side, node)) return step;
  if (!appraiser_.lacks_counts(node)) return std::nullopt;
  Step step = count_with({node}, option.side);
  return step.others.size() >= odds::fewest_to_count ? std::optional(std::move(step))
                                                     : std::nullopt;
}

std::optional<Step> StepChooser::confirm(int side, Node node) {
  if (outlook_.chance(side, node) == 1) return std::nullopt;
  const Ball& ball = outlook_.ball(side);
  while (outlook_.chance(side, ball.parent(node)) < 1) node = ball.parent(node);
  const Node parent = ball.parent(node);
  Doubts doubts(knowledge_);
  doubts.add(Outlook::query(side, parent), node, 1);
  if (doubts.empty()) return std::nullopt;
  double heaviest = 0;
  for (const Stake& stake : stakes_[side]) {
    if (stake.node == node || ball.parent(stake.node) != parent ||
        outlook_.chance(side, stake.node) == 1)
      continue;
    heaviest = std::max(heaviest, stake.weight);
    doubts.add(Outlook::query(side, parent), stake.node, 1 + 1e-6 * stake.weight / heaviest);
  }
  auto choice = doubts.best_step(true);
  // It has to decide on more nodes than reading them would.
  if (!choice || choice->worth < 2) return std::nullopt;
  top_up(choice->step);
  return std::move(choice->step);
}

Step StepChooser::count_with(std::vector<Node> nodes, int side) {
  const std::size_t most = knowledge_.tariff().counts_at_once;
  nodes.resize(std::min(nodes.size(), most));
  for (const bool rim_only : {true, false}) {
    for (const int each : {side, 1 - side}) {
      for (const Stake& stake : stakes_[each]) {
        if (nodes.size() == most) break;
        if ((!rim_only ||
             (stake.depth == outlook_.radius(each) && outlook_.chance(each, stake.node) == 1)) &&
            appraiser_.lacks_counts(stake.node) && std::ranges::count(nodes, stake.node) == 0)
          nodes.push_back(stake.node);
      }
    }
  }
  return {Step::Kind::count, {}, std::move(nodes)};
}

Query StepChooser::test_direction(int side, Node node, Node other) const {
  if (!knowledge_.paired() || knowledge_.tariff().tests_both_ways)
    return Outlook::query(side, node);
  const bool out_is_known =
      knowledge_.evidence().link(node, other).says != Testimony::Says::nothing;
  return {node, out_is_known ? Direction::in : Direction::out};
}

Step StepChooser::step_for(const Option& option) {
  const Query query = Outlook::query(option.side, option.stake->node);
  if (option.kind == Step::Kind::read) return appraiser_.read(*appraiser_.offer(query).list);
  Step test{Step::Kind::test, query};
  fill_test(option.side, query.node, longest_ - 1 - option.stake->depth, test.others);
  test.query = test_direction(option.side, query.node, test.others.front());
  top_up(test);
  return test;
}

}  // namespace wormpath
