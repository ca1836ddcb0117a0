#include "routing/stepping/doubts.hpp"

#include <algorithm>
#include <tuple>

namespace wormpath {

void Doubts::add(Query query, Node neighbor, double worth) {
  const bool first = sides_.empty();
  for (const Direction direction : appraiser_.lists(query)) {
    const bool out = direction == Direction::out;
    if (knowledge_.evidence().link(out ? query.node : neighbor, out ? neighbor : query.node).says !=
        Testimony::Says::nothing)
      continue;
    sides_.push_back({{query.node, direction}, neighbor, worth, first});
    sides_.push_back({{neighbor, opposite(direction)}, query.node, worth, first});
  }
}

std::optional<Doubts::Choice> Doubts::best_step(bool first) {
  std::ranges::sort(sides_, {}, [](const Side& side) {
    return std::tuple(side.list.node, side.list.direction, side.entry);
  });
  std::optional<Choice> best;
  const auto weigh_runs = [&](auto key, auto weigh) {
    for (auto begin = sides_.begin(); begin != sides_.end();) {
      const auto end = std::find_if(begin, sides_.end(),
                                    [&](const Side& side) { return key(side) != key(*begin); });
      if (!first || std::ranges::any_of(begin, end, &Side::first)) weigh(std::span(begin, end));
      begin = end;
    }
  };
  // Lists first, to win a tie: they tell more than was asked.
  weigh_runs([](const Side& side) { return side.list; },
             [&](std::span<Side> run) { weigh_list(run, best); });
  const bool both_ways = knowledge_.tariff().tests_both_ways;
  weigh_runs([&](const Side& side) { return both_ways ? Query{side.list.node} : side.list; },
             [&](std::span<Side> run) { weigh_test(run, best); });
  return best;
}

void Doubts::weigh_list(std::span<const Side> sides, std::optional<Choice>& best) {
  const Query list = sides.front().list;
  if (!appraiser_.is_readable(list)) return;
  double worth = 0;
  for (const Side& side : sides) worth += side.worth;
  // A list that cannot be read to its end may still confirm an edge.
  worth /= std::min(appraiser_.cost_to_complete(list), 100.0 * knowledge_.tariff().max_pages);
  if (!best || worth > best->worth) best = {appraiser_.read(list), worth};
}

void Doubts::weigh_test(std::span<Side> sides, std::optional<Choice>& best) {
  const Tariff& tariff = knowledge_.tariff();
  std::ranges::sort(sides, std::greater(), [&](const Side& side) {
    return std::tuple(side.first, side.worth, knowledge_.key(side.entry));
  });
  Choice choice{{Step::Kind::test, sides.front().list}};
  std::vector<Node>& others = choice.step.others;
  for (const Side& side : sides) {
    if (!knowledge_.can_test(side.list.node, side.entry)) continue;
    if (std::ranges::count(others, side.entry) == 0) {
      if (others.size() == tariff.tests_at_once) break;
      others.push_back(side.entry);
    }
    choice.worth += side.worth / tariff.requests_a_test;
  }
  if (!others.empty() && (!best || choice.worth > best->worth * 1.001)) best = std::move(choice);
}

}  // namespace wormpath
