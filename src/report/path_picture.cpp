#include "report/path_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>

#include "report/answer_parts.hpp"
#include "report/provenance_formats.hpp"

namespace wormpath {
namespace {

using PathEdges = std::span<const PathSet::Edge>;

/// Collects the nodes and lines of a PicturedPaths.
class PathCollector {
 public:
  explicit PathCollector(const Answer& answer) : unproven_(!answer.exact()) {
    add_node(answer.path.front(), 0);
    add_node(answer.path.back(), static_cast<std::uint32_t>(answer.length()));
  }

  bool has(Node node) const { return positions_.contains(node); }
  void add_node(Node node, std::uint32_t hop) {
    if (!positions_.emplace(node, paths.nodes.size()).second) return;
    paths.nodes.push_back(node);
    paths.hops.push_back(hop);
  }
  /// Does nothing unless both ends have been added.
  void add_line(Node from, Node to, double weight) {
    if (has(from) && has(to) && linked_.emplace(from, to).second)
      paths.lines.push_back({positions_[from], positions_[to], unproven_, weight});
  }

  PicturedPaths paths;

 private:
  bool unproven_;
  std::unordered_map<Node, std::size_t> positions_;
  std::set<std::pair<Node, Node>> linked_;
};

/// The edges of all paths, by the node that they lead into and by the node that they lead from.
struct EdgesByNode {
  explicit EdgesByNode(PathEdges edges) {
    for (const PathSet::Edge& edge : edges) {
      entering[edge.to].push_back(edge);
      leaving[edge.from].push_back(edge);
    }
  }

  std::unordered_map<Node, std::vector<PathSet::Edge>> entering;
  std::unordered_map<Node, std::vector<PathSet::Edge>> leaving;
};

/// Returns the waypoint, and the nodes that join it at both sides to those that are collected. It
/// follows the edges with the largest shares.
std::vector<PathSet::Waypoint> detour_through(const PathSet::Waypoint& waypoint,
                                              const EdgesByNode& edges,
                                              const PathCollector& collected) {
  std::vector<PathSet::Waypoint> detour{waypoint};
  for (const bool forwards : {false, true}) {
    const auto far_end = forwards ? &PathSet::Edge::to : &PathSet::Edge::from;
    for (PathSet::Waypoint at = waypoint;;) {
      const PathSet::Edge best =
          std::ranges::max((forwards ? edges.leaving : edges.entering).at(at.node), {},
                           [&](const PathSet::Edge& edge) {
                             return std::pair(collected.has(edge.*far_end), edge.share);
                           });
      if (collected.has(best.*far_end)) break;
      at = {best.*far_end, forwards ? at.hop + 1 : at.hop - 1};
      detour.push_back(at);
    }
  }
  return detour;
}

void collect_all_paths(const PathSet& set, PathCollector& collected) {
  const EdgesByNode edges(set.edges);
  PicturedPaths& paths = collected.paths;
  for (const PathSet::Waypoint& waypoint : set.waypoints) {
    if (collected.has(waypoint.node)) continue;
    if (paths.left_out == 0) {
      const std::vector<PathSet::Waypoint> detour = detour_through(waypoint, edges, collected);
      const bool is_first_path = &waypoint == set.waypoints.data();
      if (is_first_path || paths.nodes.size() + detour.size() <= Picture::max_boxes) {
        for (const PathSet::Waypoint& each : detour) collected.add_node(each.node, each.hop);
        continue;
      }
      paths.largest_share_left_out = waypoint.share;
    }
    ++paths.left_out;
  }
  for (const auto& [from, to, share] : set.edges)
    collected.add_line(from, to, set.count == "1" ? 0 : share);
}

}  // namespace

PicturedPaths pictured_paths(const Answer& answer) {
  if (answer.path.empty()) return {};
  PathCollector collected(answer);
  if (answer.all && !answer.all->edges.empty()) {
    collect_all_paths(*answer.all, collected);
    return std::move(collected.paths);
  }
  for (const std::vector<Node>& path : paths_of(answer)) {
    for (std::uint32_t hop = 1; hop < path.size(); ++hop) {
      collected.add_node(path[hop], hop);
      collected.add_line(path[hop - 1], path[hop], 0);
    }
  }
  return std::move(collected.paths);
}

Picture path_picture(const Answer& answer, const PicturedPaths& paths, PublicNames& names) {
  Picture picture{.lines = paths.lines, .layered = true};
  for (std::size_t i = 0; i < paths.nodes.size(); ++i) {
    const Node node = paths.nodes[i];
    Picture::Box& box = picture.boxes.emplace_back(names.box(node, paths.hops[i]));
    box.highlighted = box.layer == 0 || box.layer == answer.length();
    box.incomplete = answer.obstacle_list && answer.obstacle_list->node == node;
  }
  return picture;
}

std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory) {
  return to_svg(answer, circumstances, directory, nullptr);
}

std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory, const std::function<bool()>& interrupted) {
  if (answer.path.empty()) return "";
  PublicNames names(directory);
  Picture picture = path_picture(answer, pictured_paths(answer), names);
  picture.title = fmt::format("From {} to {}", names.label(answer.path.front()),
                              names.label(answer.path.back()));
  picture.directed = circumstances.traits.directed;
  std::string svg = draw(picture, FigureUse::file, interrupted).svg;
  if (!circumstances.provenance) return svg;
  return with_metadata(
      svg,
      provenance_metadata(without_private_names(provenance_of(circumstances, dates_of(answer)))));
}

}  // namespace wormpath
