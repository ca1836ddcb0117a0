#include "oracle/edges/neighbor_reader.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <unordered_set>

#include "graph/pairing.hpp"
#include "oracle/edges/follow_back.hpp"
#include "oracle/edges/step_capabilities.hpp"

namespace wormpath {

NeighborReader::NeighborReader(const EndpointConfig& config, Cache& cache)
    : config_(config),
      cache_(cache),
      lists_(cache.lists),
      nodes_(cache.tables.nodes),
      folding_(cache) {
  set_edges(config.edges);
}

void NeighborReader::set_edges(Edges edges) {
  edges_ = edges;
  tests_follow_backs_ = can_test_follow_backs(paired(), step_capabilities_of(config_));
}

std::string NeighborReader::mode_name() const {
  if (config_.undirected) return plain_neighbors_mode;
  const std::string name = directed() ? "directed" : edges_ == Edges::mutual ? "mutual" : "either";
  return config_.node.free_redirects ? name + " with free redirects" : name;
}

CachedList NeighborReader::find(Query list, DraftUse drafts) {
  CachedList stored = lists_.find(list, drafts);
  if (!config_.node.free_redirects) return stored;
  std::vector<NeededList> needed;
  return folding_.fold(list, stored, drafts, needed);
}

void NeighborReader::add_needed(Query query, std::vector<NeededList>& needed) {
  if (paired() && read(query).ended()) return;
  for (const Direction direction : {Direction::out, Direction::in}) {
    const Query list{query.node, direction};
    if (config_.list(direction).url.empty() ||
        (!paired() && direction != (directed() ? query.direction : Direction::out)))
      continue;
    const CachedList stored = lists_.find(list);
    if (config_.node.free_redirects) {
      folding_.fold(list, stored, DraftUse::ignore, needed);
    } else if (!stored.ended()) {
      needed.push_back({list});
    }
  }
}

NodeLists NeighborReader::read(Query query, DraftUse drafts) {
  return with_tests(read_without_tests(query, drafts));
}

NodeLists NeighborReader::read_without_tests(Query query, DraftUse drafts) {
  if (paired()) {
    return pair_of(query.node, find({query.node, Direction::out}, drafts),
                   find({query.node, Direction::in}, drafts));
  }
  const Query own{query.node, directed() ? query.direction : Direction::out};
  NodeLists lists{query, config_.list(own.direction).url.empty() ? CachedList{ListState::hidden}
                                                                 : find(own, drafts)};
  lists.state = lists.first.state;
  return lists;
}

NodeLists NeighborReader::pair_of(Node node, CachedList out, CachedList in) const {
  const ListState state = joint_state(edges_, out.view({}).list, in.view({}).list);
  return {{node}, std::move(out), std::move(in), state};
}

NodeLists NeighborReader::with_tests(NodeLists lists) const {
  if (!tests_follow_backs_ || lists.state == ListState::complete ||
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
    lists.second = lists_.find({node, Direction::in}, DraftUse::include);
  decided.insert(lists.second.entries.begin(), lists.second.entries.end());
  std::ranges::copy_if(lists.first.entries, std::back_inserter(lists.undecided),
                       [&](Node entry) { return entry != node && !decided.contains(entry); });
  if (lists.undecided.empty() && !lists.tests.empty()) lists.state = ListState::complete;
  return lists;
}

Query NeighborReader::next_to_fetch(const NodeLists& lists) {
  const Node node = lists.query.node;
  if (!paired()) return {node, directed() ? lists.query.direction : Direction::out};
  if (lists.first.ended()) return {node, Direction::in};
  // An in-list whose count is zero goes first: if it is empty, the out-list is not needed.
  const bool in_first = !lists.second.ended() && edges_ == Edges::mutual &&
                        !config_.lists[1].count.empty() && nodes_.get(node).counts[1] == 0U;
  return {node, in_first ? Direction::in : Direction::out};
}

void NeighborReader::for_each(const std::function<void(const NodeLists&)>& visit) {
  // A list waits here for the node's other list. The two are nearly always stored one after the
  // other, so the map stays small.
  std::map<Node, std::pair<Direction, CachedList>> waiting;
  const auto visit_pair = [&](Query query, CachedList own, CachedList other) {
    if (query.direction == Direction::in) std::swap(own, other);
    visit(with_tests(pair_of(query.node, std::move(own), std::move(other))));
  };
  lists_.for_each([&](Query query, CachedList& list) {
    if (config_.node.free_redirects) {
      if (cache_.nodes.is(query.node, NodeCache::Kind::redirect)) return;
      std::vector<NeededList> needed;
      list = folding_.fold(query, list, DraftUse::ignore, needed);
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

bool NeighborReader::is_capped(Query query) {
  const auto counts = nodes_.get(query.node).counts;
  const auto is_capped_in = [&](Direction direction) {
    const auto stored = cache_.tables.lists.get({query.node, direction});
    if (stored && cache_.freshness.is_fresh(stored->date))
      return stored->state == StoredState::capped;
    // A server may send smaller pages than were asked for, which a draft shows.
    const CachedList draft = lists_.find({query.node, direction}, DraftUse::include);
    const std::uint64_t page_size =
        draft.pages > 0 ? draft.entries.size() / draft.pages : config_.paging.size;
    return counts[static_cast<std::size_t>(direction)].value_or(0) > config_.max_pages * page_size;
  };
  return paired() ? is_capped_in(Direction::out) || is_capped_in(Direction::in)
                  : is_capped_in(query.direction);
}

}  // namespace wormpath
