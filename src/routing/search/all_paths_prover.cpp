// Two balls grow over every edge that no fact rules out, each until it contains an open node. If
// their radii add up to the distance, every shortest path lies within them. If they fall one hop
// short, a shortest path may also cross from one boundary to the other, so every pair of boundary
// nodes must be decided. Finally, every unconfirmed edge on a possible shortest path must be
// decided.
#include "routing/search/all_paths_prover.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>

#include "graph/pairing.hpp"
#include "routing/stepping/bound_search.hpp"
#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

template <class Filter, class Visit>
AllPathsProver::GoneNeighbor AllPathsProver::for_each_candidate(int side, Node node,
                                                                const Filter& is_wanted,
                                                                const Visit& visit) {
  const Query own = BoundSearch::query(side, node);
  const auto is_usable = [&](Node neighbor) {
    return is_wanted(neighbor) &&
           (knowledge_.nodes().passable(neighbor) || neighbor == balls_[1 - side][0]);
  };
  for (const Node neighbor : knowledge_.graph().edges(node, own.direction)) {
    if (is_usable(neighbor)) visit(neighbor);
  }
  bool lists_gone_node = knowledge_.graph().has_gone_neighbor(node, own.direction);
  const auto bounding =
      knowledge_.lists().open(own) ? bounding_list(knowledge_, own) : std::nullopt;
  if (!bounding) return lists_gone_node ? GoneNeighbor::found : GoneNeighbor::none;
  const Evidence& evidence = knowledge_.evidence();
  // While the node's other list is empty and incomplete, only an entry's own facts can decide its
  // edge.
  const Query other_list{node, opposite(bounding->direction)};
  const bool is_only_list = evidence.lists().state(other_list) != ListState::complete &&
                            evidence.lists().entries(other_list).empty();
  for (const Node entry : evidence.lists().entries(*bounding)) {
    if (knowledge_.nodes().gone(entry)) {
      lists_gone_node = lists_gone_node || !knowledge_.traits().lists_gone_nodes;
    } else if (is_usable(entry) && ((is_only_list && evidence.is_untouched(entry)) ||
                                    is_undecided(side, node, entry))) {
      visit(entry);
    }
  }
  return lists_gone_node ? GoneNeighbor::found : GoneNeighbor::none;
}

bool AllPathsProver::is_undecided(int side, Node node, Node other) const {
  return knowledge_.evidence().edge(BoundSearch::query(side, node), other) == LinkStatus::unknown;
}

void AllPathsProver::compute(Node source, Node target, std::uint32_t length) {
  for (std::optional<std::uint64_t> revision; revision != knowledge_.graph().revision();) {
    knowledge_.loader().load_edges(std::array{source, target});
    revision = knowledge_.graph().revision();
    lists_gone_node_ = {};
    for (const int side : {0, 1}) {
      balls_[side].restart(side == 0 ? source : target);
      find_boundary(side);
    }
    const auto can_grow = [&](int side) {
      return boundaries_[side].empty() && !lists_gone_node_[side];
    };
    for (gap_ = length; gap_ > 0 && (can_grow(0) || can_grow(1)); --gap_) {
      const bool first_is_smaller = balls_[0].frontier().size() <= balls_[1].frontier().size();
      grow(can_grow(0) && (first_is_smaller || !can_grow(1)) ? 0 : 1);
    }
  }
  // Where both frontiers hold a node that is gone, it may be the same one.
  crossings_decided_ = gap_ == 0 ? !(lists_gone_node_[0] && lists_gone_node_[1])
                                 : gap_ == 1 && !lists_gone_node_[0] && !lists_gone_node_[1] &&
                                       !boundaries_may_be_adjacent();
  find_unconfirmed_edges();
}

void AllPathsProver::grow(int side) {
  Ball& ball = balls_[side];
  for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
    const Node node = ball[i];
    const auto is_new = [&](Node neighbor) { return !ball.contains(neighbor); };
    const auto add = [&](Node neighbor) { ball.add(neighbor, node); };
    if (for_each_candidate(side, node, is_new, add) == GoneNeighbor::found)
      lists_gone_node_[side] = BoundSearch::query(side, node);
  }
  ball.close_layer();
  knowledge_.loader().load_edges(ball.frontier());
  find_boundary(side);
}

void AllPathsProver::find_boundary(int side) {
  boundaries_[side].clear();
  std::ranges::copy_if(
      balls_[side].frontier(), std::back_inserter(boundaries_[side]),
      [&](Node node) { return !is_closed(knowledge_, BoundSearch::query(side, node)); });
}

bool AllPathsProver::boundaries_may_be_adjacent() const {
  return std::ranges::any_of(boundaries_[0], [&](Node from) {
    return std::ranges::any_of(boundaries_[1], [&](Node to) { return is_undecided(0, from, to); });
  });
}

void AllPathsProver::find_unconfirmed_edges() {
  unconfirmed_.clear();
  if (gap_ > 1 || knowledge_.paired() != Edges::mutual) return;
  std::unordered_set<Node> on_a_path;
  const auto join = [&](int side, Node node, Node next) {
    on_a_path.insert({node, next});
    if (is_undecided(side, node, next))
      unconfirmed_.emplace_back(BoundSearch::query(side, node), next);
  };
  for (const int side : {0, 1}) {
    const Ball& other = balls_[1 - side];
    for (const Node node : balls_[side].frontier()) {
      if (other.contains(node)) on_a_path.insert(node);
      if (gap_ == 0) continue;
      for_each_candidate(
          side, node, [&](Node next) { return other.contains(next); },
          [&](Node next) { join(side, node, next); });
    }
  }
  for (const int side : {0, 1}) {
    const Ball& ball = balls_[side];
    for (std::uint32_t depth = ball.depth(); depth-- > 0;) {
      const auto continues_a_path = [&](Node next) {
        return on_a_path.contains(next) && ball.contains(next) && ball.depth_of(next) == depth + 1;
      };
      for (const Node node : ball.layer(depth))
        for_each_candidate(side, node, continues_a_path,
                           [&](Node next) { join(side, node, next); });
    }
  }
}

bool AllPathsProver::is_proven(Node source, Node target, std::uint32_t length) {
  knowledge_.loader().read_together([&] { compute(source, target, length); });
  return crossings_decided_ && unconfirmed_.empty();
}

std::optional<std::pair<Query, ListState>> AllPathsProver::obstacle() {
  std::vector<Query> suspects;
  for (const auto& [own, neighbor] : unconfirmed_)
    suspects.insert(suspects.end(), {own, {neighbor}});
  for (const int side : {0, 1}) {
    if (crossings_decided_) break;
    if (lists_gone_node_[side]) return std::pair(*lists_gone_node_[side], ListState::gone);
    for (const Node node : boundaries_[side]) suspects.push_back(BoundSearch::query(side, node));
  }
  for (const Query list : suspects) {
    if (!knowledge_.lists().fetchable(list) && knowledge_.lists().open(list))
      return std::pair(list, *knowledge_.lists().state(list));
  }
  for (const Query list : suspects) {
    if (knowledge_.has_steps() && !is_closed(knowledge_, list) &&
        CostEstimator(knowledge_).estimate_read(list).cost_to_close == infinite_cost)
      return std::pair(list, ListState::partial);
  }
  return std::nullopt;
}

FactDates AllPathsProver::dates() const {
  FactDates all;
  for (const Ball& ball : balls_) {
    for (const Node node : ball.nodes()) all.include(knowledge_.dates_of(node));
  }
  return all;
}

}  // namespace wormpath
