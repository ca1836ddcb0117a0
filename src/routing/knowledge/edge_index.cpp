#include "routing/knowledge/edge_index.hpp"

#include <algorithm>
#include <array>

#include "graph/pairing.hpp"

namespace wormpath {

EdgeIndex::EdgeIndex(const SourceProfile& source, const NodeStates& nodes, const Evidence& evidence,
                     OwnLists& lists, const LoadState& loaded, GoneNeighbors& gone_neighbors)
    : nodes_(nodes),
      evidence_(evidence),
      lists_(lists),
      loaded_(loaded),
      gone_neighbors_(gone_neighbors),
      directed_(source.traits.directed),
      paired_(source.paired),
      rows_(directed_) {}

void EdgeIndex::fit(std::size_t node_count) {
  if (built_) rows_.fit(node_count);
  indexed_.resize(node_count);
  marks_.resize(node_count);
}

void EdgeIndex::build() {
  if (std::exchange(built_, true)) return;
  rows_.fit(nodes_.count());
  if (!lists_.arrivals().empty() && !loaded_.is_lazy()) reserve_rows();
  for (const auto& [query, requests] : lists_.arrivals()) on_list(query);
  for (const auto& [from, to] : std::exchange(pending_tests_, {})) update_edge({from}, to);
}

void EdgeIndex::clear() {
  rows_ = EdgeRows(directed_);
  built_ = false;
  indexed_ = ZeroedVector<std::uint8_t>();
  pending_tests_ = std::vector<std::pair<Node, Node>>();
  gone_neighbors_.clear();
  ++revision_;
}

// A whole store can arrive at once. Reserving each row first avoids nearly all reallocation.
void EdgeIndex::reserve_rows() {
  std::array<std::vector<std::uint32_t>, 2> mentions;
  for (std::size_t i = 0; i < (directed_ ? 2U : 1U); ++i) mentions[i].resize(nodes_.count());
  for (const auto& [query, requests] : lists_.arrivals()) {
    auto& counts = mentions[lists_.side({query.node, opposite(query.direction)})];
    for (const Node neighbor : lists_.entries(query)) ++counts[neighbor];
  }
  for (std::size_t i = 0; i < 2; ++i) {
    for (Node node = 0; node < mentions[i].size(); ++node) {
      const Query query{node, static_cast<Direction>(i)};
      const auto listed = static_cast<std::uint32_t>(lists_.entries(query).size());
      rows_.reserve(query, std::max(mentions[i][node], listed));
    }
  }
}

// Evidence is consulted only for an edge on which the list and the index differ, and only if
// another fact could explain the difference. On a network that never changes and hides nothing, no
// edge is like that.
void EdgeIndex::on_list(Query query) {
  if (!built_) return;
  changes_.add(query.node);
  const Direction back = opposite(query.direction);
  const auto bit_of = [&](Direction direction) { return 1U << lists_.side({0, direction}); };
  const auto can_deny = [&](Query other) {
    return paired_ || lists_.state(other) == ListState::complete;
  };
  indexed_[query.node] |= bit_of(query.direction);
  const std::span<const Node> known = rows_[query];
  for (const Node neighbor : known) marks_[neighbor] = 1;
  std::size_t confirmed = 0;
  scratch_.clear();
  for (const Node neighbor : lists_.entries(query)) {
    if (marks_[neighbor] != 0) {
      marks_[neighbor] = 0;
      ++confirmed;
    } else if (nodes_.gone(neighbor)) {
      gone_neighbors_.add(query, neighbor);
    } else {
      const bool disputed =
          ((indexed_[neighbor] & bit_of(back)) != 0 && can_deny({neighbor, back})) ||
          evidence_.has_facts_besides_lists(query.node, neighbor);
      if (!disputed || holds(query, neighbor)) scratch_.push_back(neighbor);
    }
  }
  if (confirmed != known.size()) {
    const bool denies = can_deny(query);
    revision_ += rows_.remove_if(query, [&](Node neighbor) {
      return std::exchange(marks_[neighbor], 0) != 0 && denies && !holds(query, neighbor) &&
             !may_be_unconfirmed(query, neighbor);
    });
  }
  rows_.add(query, scratch_);
}

void EdgeIndex::on_link_test(Node from, Node to) {
  if (built_) {
    changes_.add(from);
    changes_.add(to);
    update_edge({from}, to);
  } else {
    pending_tests_.emplace_back(from, to);
  }
}

void EdgeIndex::on_state_change(Node node, NodeState before) {
  if (!built_) return;
  for (const Direction direction : {Direction::out, Direction::in}) {
    rows_.remove_if({node, direction}, [&](Node neighbor) {
      if (nodes_.gone(node)) gone_neighbors_.add({neighbor, opposite(direction)}, node);
      return !evidence_.joined({node, direction}, neighbor) &&
             !may_be_unconfirmed({node, direction}, neighbor);
    });
  }
  if (before != NodeState::gone) return;
  while (const auto list = gone_neighbors_.take_edge_to(node)) update_edge(*list, node);
}

void EdgeIndex::update_edge(Query query, Node neighbor) {
  for (const auto& [own, other] :
       {std::pair(query, neighbor), {{neighbor, opposite(query.direction)}, query.node}}) {
    if (nodes_.gone(other)) return gone_neighbors_.add(own, other);
  }
  const auto row = rows_[query];
  const auto mirror = rows_[{neighbor, opposite(query.direction)}];
  const bool in_index = row.size() <= mirror.size() ? std::ranges::count(row, neighbor) > 0
                                                    : std::ranges::count(mirror, query.node) > 0;
  if (in_index == holds(query, neighbor) || (in_index && may_be_unconfirmed(query, neighbor)))
    return;
  if (in_index) {
    revision_ += rows_.remove_if(query, [&](Node other) { return other == neighbor; });
  } else {
    rows_.add(query, {&neighbor, 1});
  }
}

// If the edge holds although one of its nodes has an empty list, that list must be private, and is
// marked as hidden.
bool EdgeIndex::holds(Query query, Node neighbor) {
  if (!evidence_.joined(query, neighbor)) return false;
  for (const Query end : {query, Query{neighbor, opposite(query.direction)}}) {
    const bool mutual_half_is_empty =
        paired_ == Edges::mutual && evidence_.may_be_private({end.node, Direction::in});
    if (lists_.state(end) == ListState::complete &&
        (paired_ ? mutual_half_is_empty ||
                       (lists_.entries(end).empty() && evidence_.may_be_private({end.node}))
                 : evidence_.may_be_private(end))) {
      lists_.mark_hidden(end);
      changes_.add(end.node);
      // A running search may have treated the list as complete.
      if (loaded_.is_lazy()) ++revision_;
    }
  }
  return true;
}

// An edge that the loaded facts rule out may be removed only while neither node has loaded its
// mentions, because loading those adds the edge again if an unloaded list suggests it.
bool EdgeIndex::may_be_unconfirmed(Query query, Node neighbor) const {
  const Node node = query.node;
  if (!loaded_.is_lazy() || (loaded_.has_lists(node) && loaded_.has_lists(neighbor))) return false;
  if (nodes_.is_gone_or_merged(node) || nodes_.is_gone_or_merged(neighbor)) return false;
  return std::max(loaded_.level(node), loaded_.level(neighbor)) == LoadLevel::mentions ||
         evidence_.edge(query, neighbor) != LinkStatus::absent;
}

void EdgeIndex::add_unconfirmed(Query query, std::span<const Query> mentions) {
  if (mentions.empty()) return;
  const Node node = query.node;
  // Another node's mark has a bit for each direction in which it seems to be linked with `node`,
  // and a third bit if the edge is in the index already.
  const auto bit_of = [](Direction direction) { return 1U << static_cast<unsigned>(direction); };
  constexpr std::uint8_t both_ways = 3;
  constexpr std::uint8_t in_index = 4;
  const auto for_each_own_entry = [&](const auto& visit) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      if (paired_ != Edges::mutual) break;
      for (const Node entry : evidence_.lists().entries({node, direction}))
        visit(marks_[entry], bit_of(direction));
    }
    for (const Node neighbor : rows_[query]) visit(marks_[neighbor], in_index);
  };
  for_each_own_entry([](std::uint8_t& mark, unsigned bit) { mark |= bit; });
  for (const Query list : mentions) marks_[list.node] |= bit_of(opposite(list.direction));

  scratch_.clear();
  for (const Query list : mentions) {
    const Node other = list.node;
    unsigned mark = std::exchange(marks_[other], 0);
    if (mark == 0 || mark >= in_index) continue;
    if (paired_ == Edges::mutual && mark != both_ways &&
        evidence_.has_facts_besides_lists(node, other)) {
      if (evidence_.link(node, other).present()) mark |= bit_of(Direction::out);
      if (evidence_.link(other, node).present()) mark |= bit_of(Direction::in);
    }
    if (paired_ == Edges::mutual ? mark == both_ways
                                 : !directed_ || (mark & bit_of(query.direction)) != 0)
      scratch_.push_back(other);
  }
  for_each_own_entry([](std::uint8_t& mark, unsigned) { mark = 0; });
  rows_.add(query, scratch_);
}

void EdgeIndex::check_unconfirmed(Query query, std::span<const Node> neighbors) {
  for (const Node neighbor : neighbors) {
    if (!nodes_.gone(neighbor) && !holds(query, neighbor)) update_edge(query, neighbor);
  }
}

}  // namespace wormpath
