#include "routing/knowledge/evidence.hpp"

#include <algorithm>
#include <utility>

namespace wormpath {

Evidence::Evidence(const SourceProfile& source, const NodeStates& nodes)
    : nodes_(nodes),
      paired_(source.paired),
      one_way_(source.traits.directed || paired_),
      empty_lists_are_true_(source.traits.empty_lists_are_true),
      omits_bystanders_(source.traits.lists_omit_bystanders),
      lists_({.two_sided = one_way_,
              .sorted = paired_ || source.steps != nullptr,
              .dense = !source.traits.remote}) {}

void Evidence::fit(std::size_t node_count) {
  lists_.fit(node_count);
  link_tests_.fit(node_count);
}

void Evidence::record(const LinkFact& fact) {
  const LinkObservation result{fact.present ? LinkStatus::present : LinkStatus::absent,
                               fact.date.order};
  link_tests_.record(fact.from, fact.to, result, fact.date.unix_ms);
  if (!one_way_) link_tests_.record(fact.to, fact.from, result, fact.date.unix_ms);
  if (fact.present) test_times_.try_emplace(fact.date.order, fact.date.unix_ms);
}

void Evidence::clear() {
  lists_.reset();
  link_tests_ = {};
  test_times_.clear();
}

LinkObservation Evidence::observe(Query query, Node other) const {
  const LinkObservation seen =
      may_be_private(query) ? LinkObservation{LinkStatus::absent} : lists_.observe(query, other);
  const bool is_left_out = omits_bystanders_ && nodes_.may_be_bystander(other);
  return is_left_out && !seen.present() ? LinkObservation{} : seen;
}

LinkObservation Evidence::link(Node from, Node to) const {
  return link(from, to, link_tests_.between(from, to)[0]);
}

LinkObservation Evidence::link(Node from, Node to, LinkObservation test_result) const {
  const LinkObservation by_out_list = observe({from, Direction::out}, to);
  if (nodes_.state_of(from) == NodeState::redirect && by_out_list.status != LinkStatus::unknown)
    return by_out_list;
  return newer_of(newer_of(by_out_list, observe({to, Direction::in}, from)), test_result);
}

LinkStatus Evidence::edge(Query query, Node neighbor) const {
  const Node node = query.node;
  const LinkTestResults::Pair tests = link_tests_.between(node, neighbor);
  const auto status_of = [&](Direction direction) {
    const LinkObservation test = tests[static_cast<std::size_t>(direction)];
    return (direction == Direction::out ? link(node, neighbor, test) : link(neighbor, node, test))
        .status;
  };
  if (!paired_) return status_of(query.direction);
  const LinkStatus decisive = paired_ == Edges::mutual ? LinkStatus::absent : LinkStatus::present;
  const LinkStatus forward = status_of(Direction::out);
  if (forward == decisive) return decisive;
  const LinkStatus back = status_of(Direction::in);
  return back == decisive || back == forward ? back : LinkStatus::unknown;
}

std::int64_t Evidence::link_unix_ms(Node from, Node to) const {
  const LinkObservation newest = link(from, to);
  if (!newest.present()) return 0;
  for (const auto& [list, entry] :
       {std::pair(Query{from, Direction::out}, to), std::pair(Query{to, Direction::in}, from)}) {
    if (!lists_.observe(list, entry).present()) continue;
    for (const PageDate& page : lists_.pages(list)) {
      if (page.date.order == newest.order) return page.date.unix_ms;
    }
  }
  const auto test = test_times_.find(newest.order);
  return test == test_times_.end() ? 0 : test->second;
}

std::int64_t Evidence::edge_unix_ms(Node from, Node to) const {
  const std::int64_t forward = link_unix_ms(from, to);
  if (!paired_) return forward;
  const std::int64_t back = link_unix_ms(to, from);
  return paired_ == Edges::mutual ? std::min(forward, back) : std::max(forward, back);
}

bool Evidence::joined(Query query, Node neighbor) const {
  return !nodes_.is_gone_or_merged(query.node) && !nodes_.is_gone_or_merged(neighbor) &&
         edge(query, neighbor) == LinkStatus::present;
}

}  // namespace wormpath
