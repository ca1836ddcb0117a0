#include "routing/stepping/unconfirmed_edges.hpp"

#include <algorithm>
#include <tuple>

#include "routing/stepping/closed_nodes.hpp"

namespace wormpath {

void UnconfirmedEdges::add(Query query, Node neighbor, double value) {
  const bool first = links_.empty();
  for (const Direction direction : source_lists(knowledge_, query)) {
    const bool out = direction == Direction::out;
    if (knowledge_.evidence()
            .link(out ? query.node : neighbor, out ? neighbor : query.node)
            .status != LinkStatus::unknown)
      continue;
    links_.push_back({{query.node, direction}, neighbor, value, first});
    links_.push_back({{neighbor, opposite(direction)}, query.node, value, first});
  }
}

std::optional<UnconfirmedEdges::Choice> UnconfirmedEdges::best_step(Focus focus) {
  std::ranges::sort(links_, {}, [](const Link& link) {
    return std::tuple(link.list.node, link.list.direction, link.entry);
  });
  std::optional<Choice> best;
  const auto for_each_run = [&](auto key, auto consider) {
    for (auto begin = links_.begin(); begin != links_.end();) {
      const auto end = std::find_if(begin, links_.end(),
                                    [&](const Link& link) { return key(link) != key(*begin); });
      if (focus == Focus::any_edge || std::ranges::any_of(begin, end, &Link::first))
        consider(std::span(begin, end));
      begin = end;
    }
  };
  // Reads are considered first so that they win ties, since a page shows more than was asked for.
  for_each_run([](const Link& link) { return link.list; },
               [&](std::span<Link> run) { consider_read(run, best); });
  const bool both_ways = knowledge_.steps().tariff().tests_both_ways;
  for_each_run([&](const Link& link) { return both_ways ? Query{link.list.node} : link.list; },
               [&](std::span<Link> run) { consider_test(run, best); });
  return best;
}

void UnconfirmedEdges::consider_read(std::span<const Link> links, std::optional<Choice>& best) {
  const Query list = links.front().list;
  if (!estimator_.is_readable(list)) return;
  double value = 0;
  for (const Link& link : links) value += link.value;
  // A list that cannot be read to its end may still confirm an edge.
  value /=
      std::min(estimator_.cost_to_complete(list), 100.0 * knowledge_.steps().tariff().max_pages);
  if (!best || value > best->value) best = {estimator_.read(list), value};
}

void UnconfirmedEdges::consider_test(std::span<Link> links, std::optional<Choice>& best) {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  std::ranges::sort(links, std::greater(), [&](const Link& link) {
    return std::tuple(link.first, link.value, knowledge_.keys().of(link.entry));
  });
  Choice choice{{Step::Kind::test, links.front().list}};
  std::vector<Node>& others = choice.step.others;
  for (const Link& link : links) {
    if (!knowledge_.steps().can_test(link.list.node, link.entry)) continue;
    if (std::ranges::count(others, link.entry) == 0) {
      if (others.size() == tariff.tests_at_once) break;
      others.push_back(link.entry);
    }
    choice.value += link.value / tariff.requests_a_test;
  }
  if (!others.empty() && (!best || choice.value > best->value * 1.001)) best = std::move(choice);
}

}  // namespace wormpath
