#include "routing/search/shortest_path_dag.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <tuple>

#include "routing/search/path_checks.hpp"

namespace wormpath {
namespace {

/// An unsigned integer of any size. A grid of 40 by 40 already has more shortest paths than 64 bits
/// can count.
class LongCount {
 public:
  explicit LongCount(std::uint64_t count = 0) : parts_{count} {}

  void add(const LongCount& other) {
    parts_.resize(std::max(parts_.size(), other.parts_.size()));
    std::uint64_t carry = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      parts_[i] += carry + (i < other.parts_.size() ? other.parts_[i] : 0);
      carry = parts_[i] / base;
      parts_[i] %= base;
    }
    if (carry > 0) parts_.push_back(carry);
  }

  std::string digits() const {
    std::string text = std::to_string(parts_.back());
    for (std::size_t i = parts_.size() - 1; i-- > 0;) text += fmt::format("{:018}", parts_[i]);
    return text;
  }

 private:
  static constexpr std::uint64_t base = 1'000'000'000'000'000'000;
  std::vector<std::uint64_t> parts_;
};

}  // namespace

// Loading a node from a large cache is slow, and few nodes of the larger frontier are on a path.
// The edges of the smaller frontier show which those can be, so no others are loaded.
void ShortestPathDag::grow_balls(Node source, Node target, std::uint32_t length) {
  do {
    balls_.restart(source, target);
    while (balls_[0].depth() + balls_[1].depth() + 1 < length) {
      const int side = balls_.volume(0) <= balls_.volume(1) ? 0 : 1;
      add_layer(knowledge_, balls_[side], BallPair::direction(side));
    }
    const int smaller = balls_[0].frontier().size() <= balls_[1].frontier().size() ? 0 : 1;
    const Ball& other = balls_[1 - smaller];
    frontiers_[smaller].assign(balls_[smaller].frontier().begin(),
                               balls_[smaller].frontier().end());
    knowledge_.loader().load_edges(frontiers_[smaller]);
    std::vector<Node>& reached = frontiers_[1 - smaller];
    reached.clear();
    for (const Node node : frontiers_[smaller]) {
      for (const Node next : knowledge_.graph().edges(node, BallPair::direction(smaller))) {
        if (other.contains(next) && other.depth_of(next) == other.depth()) reached.push_back(next);
      }
    }
    std::ranges::sort(reached);
    reached.erase(std::unique(reached.begin(), reached.end()), reached.end());
    knowledge_.loader().load_edges(reached);
  } while (balls_.outdated());
}

std::vector<Query> ShortestPathDag::build_dag(Node source, Node target, std::uint32_t length) {
  source_ = source;
  knowledge_.loader().read_together([&] { grow_balls(source, target, length); });
  const auto layer = [&](std::uint32_t hop) -> std::span<const Node> {
    const int side = hop <= balls_[0].depth() ? 0 : 1;
    const std::uint32_t depth = side == 0 ? hop : length - hop;
    if (depth == balls_[side].depth()) return frontiers_[side];
    return balls_[side].layer(depth);
  };

  std::vector<Query> to_verify;
  unvettable_.reset();
  nodes_ = {{target, {{}, 1}}};
  std::unordered_map<Node, long double> ahead{{target, 1}};
  for (std::uint32_t hop = length; hop-- > 0;) {
    std::unordered_map<Node, long double> here;
    for (const Node node : layer(hop)) {
      DagNode dag_node;
      for (const Node next : knowledge_.graph().edges(node)) {
        const auto counts = ahead.find(next);
        if (counts == ahead.end()) continue;
        dag_node.next.push_back(next);
        dag_node.paths_to_target += counts->second;
      }
      if (dag_node.next.empty()) continue;
      std::ranges::sort(dag_node.next, {}, [&](Node next) { return knowledge_.keys().of(next); });
      here[node] = dag_node.paths_to_target;
      nodes_[node] = std::move(dag_node);
    }
    ahead = std::move(here);
  }

  // A forward pass finds the nodes that are really on a path, and checks only those.
  std::vector<std::vector<Node>> layers{{source}};
  std::unordered_map<Node, bool> verified{{source, true}};
  for (std::uint32_t hop = 1; hop <= length; ++hop) {
    layers.emplace_back();
    for (const Node node : layers[hop - 1]) {
      for (const Node next : nodes_[node].next) {
        if (!verified.emplace(next, true).second) continue;
        layers[hop].push_back(next);
        const auto list = next == target
                              ? std::nullopt
                              : list_to_verify(knowledge_, std::array{source, next, target});
        const bool is_unvettable =
            next != target && unvettable_node_on(knowledge_, std::array{source, next, target});
        if (is_unvettable) unvettable_ = next;
        verified[next] = !list && !is_unvettable;
        if (list && list->node == next) to_verify.push_back(*list);
      }
    }
  }
  for (std::uint32_t hop = length; (!to_verify.empty() || unvettable_) && hop-- > 0;) {
    for (const Node node : layers[hop]) {
      DagNode& dag_node = nodes_[node];
      std::erase_if(dag_node.next, [&](Node next) {
        return !verified[next] || nodes_[next].paths_to_target == 0;
      });
      dag_node.paths_to_target = 0;
      for (const Node next : dag_node.next)
        dag_node.paths_to_target += nodes_[next].paths_to_target;
    }
  }
  return to_verify;
}

PathSet ShortestPathDag::paths(std::size_t most) const {
  PathSet set;
  const long double total = nodes_.at(source_).paths_to_target;
  std::map<Node, std::pair<LongCount, long double>> layer{{source_, {LongCount(1), 1}}};
  for (std::uint32_t hop = 0; total > 0; ++hop) {
    decltype(layer) next_layer;
    for (const auto& [node, counts] : layer) {
      const DagNode& dag_node = nodes_.at(node);
      if (dag_node.next.empty()) set.count = counts.first.digits();
      if (hop > 0 && !dag_node.next.empty())
        set.waypoints.push_back(
            {node, hop, static_cast<double>(counts.second * dag_node.paths_to_target / total)});
      for (const Node next : dag_node.next) {
        auto& [exact_count, rough_count] = next_layer[next];
        exact_count.add(counts.first);
        rough_count += counts.second;
        const long double paths_using_edge = counts.second * nodes_.at(next).paths_to_target;
        set.edges.push_back({node, next, static_cast<double>(paths_using_edge / total)});
      }
    }
    if (next_layer.empty()) break;
    layer = std::move(next_layer);
  }
  std::ranges::sort(set.waypoints, {}, [&](const PathSet::Waypoint& each) {
    return std::tuple(-each.share, each.hop, knowledge_.keys().of(each.node));
  });
  if (total > 0) list_paths(most, set);
  return set;
}

void ShortestPathDag::list_paths(std::size_t most, PathSet& set) const {
  std::vector<Node> path{source_};
  std::vector<std::size_t> choices{0};
  while (!path.empty() && set.paths.size() < most) {
    const std::vector<Node>& next = nodes_.at(path.back()).next;
    if (next.empty()) set.paths.push_back(path);
    if (choices.back() == next.size()) {
      path.pop_back();
      choices.pop_back();
    } else {
      path.push_back(next[choices.back()++]);
      choices.push_back(0);
    }
  }
}

}  // namespace wormpath
