#include "oracle/edges/neighbor_reader.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <unordered_set>

#include "graph/pairing.hpp"
#include "oracle/fetching/link_tester.hpp"

namespace wormpath {

NeighborReader::NeighborReader(const EndpointConfig& config, Cache& cache)
    : config_(config),
      cache_(cache),
      lists_(cache.lists),
      nodes_(cache.tables.nodes),
      folding_(cache),
      tests_both_ways_(step_capabilities_of(config, 0).tests_both_ways) {}

std::string NeighborReader::name() const {
  if (config_.undirected) return "neighbors";
  const std::string name = directed()                       ? "directed"
                           : config_.edges == Edges::mutual ? "mutual"
                                                            : "either";
  return config_.node.free_redirects ? name + " with free redirects" : name;
}

CachedList NeighborReader::find(Query list, bool pages_so_far) {
  CachedList stored = lists_.find(list, pages_so_far);
  if (!config_.node.free_redirects) return stored;
  std::vector<ListNeed> needs;
  return folding_.fold(list, stored, pages_so_far, needs);
}

void NeighborReader::add_needs(Query query, std::vector<ListNeed>& needs) {
  if (paired() && read(query).ended()) return;
  for (const Direction direction : {Direction::out, Direction::in}) {
    const Query list{query.node, direction};
    if (config_.list(direction).url.empty() ||
        (!paired() && direction != (directed() ? query.direction : Direction::out)))
      continue;
    const CachedList stored = lists_.find(list);
    if (config_.node.free_redirects) {
      folding_.fold(list, stored, false, needs);
    } else if (!stored.ended()) {
      needs.push_back({list});
    }
  }
}

NodeLists NeighborReader::read(Query query, bool pages_so_far) {
  return with_tests(read_without_tests(query, pages_so_far));
}

NodeLists NeighborReader::read_without_tests(Query query, bool pages_so_far) {
  if (paired()) {
    return pair_of(query.node, find({query.node, Direction::out}, pages_so_far),
                   find({query.node, Direction::in}, pages_so_far));
  }
  const Query own{query.node, directed() ? query.direction : Direction::out};
  NodeLists lists{query, config_.list(own.direction).url.empty() ? CachedList{ListState::hidden}
                                                                 : find(own, pages_so_far)};
  lists.state = lists.first.state;
  return lists;
}

NodeLists NeighborReader::pair_of(Node node, CachedList out, CachedList in) const {
  const ListState state = joint_state(config_.edges, out.view({}).list, in.view({}).list);
  return {{node}, std::move(out), std::move(in), state};
}

NodeLists NeighborReader::with_tests(NodeLists lists) const {
  if (paired() != Edges::mutual || !tests_both_ways_ || lists.state == ListState::complete ||
      lists.first.state != ListState::complete)
    return lists;
  const Node node = lists.query.node;
  std::unordered_set<Node> decided;
  cache_.tables.links.for_each_of(node, [&](const LinkFact& link) {
    if (link.to != node || !cache_.freshness.is_fresh(link.date)) return;
    lists.tests.push_back(link);
    decided.insert(link.from);
  });
  if (!lists.tests.empty() && !lists.second.ended())
    lists.second = lists_.find({node, Direction::in}, true);
  decided.insert(lists.second.entries.begin(), lists.second.entries.end());
  std::ranges::copy_if(lists.first.entries, std::back_inserter(lists.undecided),
                       [&](Node entry) { return entry != node && !decided.contains(entry); });
  if (lists.undecided.empty() && !lists.tests.empty()) lists.state = ListState::complete;
  return lists;
}

Query NeighborReader::missing(const NodeLists& lists) {
  const Node node = lists.query.node;
  if (!paired()) return {node, directed() ? lists.query.direction : Direction::out};
  if (lists.first.ended()) return {node, Direction::in};
  // A list that is counted as empty is likely to spare the other.
  const bool in_first = !lists.second.ended() && config_.edges == Edges::mutual &&
                        !config_.lists[1].count.empty() && nodes_.get(node).counts[1] == 0U;
  return {node, in_first ? Direction::in : Direction::out};
}

void NeighborReader::for_each(const std::function<void(const NodeLists&)>& visit) {
  // A node's two lists are nearly always fetched together, so few wait here for long.
  std::map<Node, std::pair<Direction, CachedList>> waiting;
  const auto visit_pair = [&](Query query, CachedList own, CachedList other) {
    if (query.direction == Direction::in) std::swap(own, other);
    visit(with_tests(pair_of(query.node, std::move(own), std::move(other))));
  };
  lists_.for_each([&](Query query, CachedList& list) {
    if (config_.node.free_redirects) {
      if (cache_.nodes.is(query.node, NodeCache::Kind::redirect)) return;
      std::vector<ListNeed> needs;
      list = folding_.fold(query, list, false, needs);
    }
    const ListState state = list.state;
    if (!paired()) return visit({query, std::move(list), {}, state});
    if (auto other = waiting.extract(query.node); !other.empty()) {
      visit_pair(query, std::move(list), std::move(other.mapped().second));
    } else {
      waiting.emplace(query.node, std::pair(query.direction, std::move(list)));
    }
  });
  for (auto& [node, half] : waiting) visit_pair({node, half.first}, std::move(half.second), {});
}

Fact NeighborReader::as_fact(const NodeLists& lists, std::uint32_t requests) const {
  if (!paired()) return lists.first.view(lists.query, requests);
  return ListPair{lists.first.view({lists.query.node, Direction::out}, requests),
                  lists.second.view({lists.query.node, Direction::in})};
}

void NeighborReader::pass_on_as_list(const NodeLists& lists, std::uint32_t requests,
                                     const ListSink& sink) const {
  if (!paired()) return sink(lists.first.view(lists.query, requests).list);
  std::array sorted{lists.first.entries, lists.second.entries};
  for (const LinkFact& test : lists.tests) {
    if (test.present) sorted[1].push_back(test.from);
  }
  for (auto& entries : sorted) std::ranges::sort(entries);
  std::vector<Node> both;
  if (config_.edges == Edges::either) {
    std::ranges::set_union(sorted[0], sorted[1], std::back_inserter(both));
  } else {
    std::ranges::set_intersection(sorted[0], sorted[1], std::back_inserter(both));
  }
  const std::uint32_t pages =
      lists.first.pages + lists.second.pages +
      static_cast<std::uint32_t>((lists.tests.size() + config_.link_test.most - 1) /
                                 config_.link_test.most);
  sink({lists.query, both, lists.state, requests, lists.state == ListState::gone ? 1 : pages});
}

std::optional<std::uint64_t> NeighborReader::expected_entries(Query query) {
  if (config_.lists[0].count.empty()) return std::nullopt;
  const auto counts = nodes_.get(query.node).counts;
  std::optional<std::uint64_t> total;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (!counts[i] || (!paired() && i != static_cast<std::size_t>(query.direction))) continue;
    total = total.value_or(0) +
            std::min(*counts[i], std::uint64_t{config_.max_pages} * config_.paging.size);
  }
  return total;
}

}  // namespace wormpath
