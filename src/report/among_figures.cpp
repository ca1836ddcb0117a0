#include "report/among_figures.hpp"

#include <fmt/format.h>

#include <optional>
#include <set>

#include "report/answer_parts.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::optional<Node> node_typed_as(const TypedEnds& ends, const std::string& name) {
  const auto found = ends.find(name);
  return found == ends.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

void PathEdgeUnion::add(const Answer& answer) {
  constexpr std::size_t max_edges = 100'000;
  if (is_proven_.size() >= max_edges) {
    ++left_out_;
    return;
  }
  const auto add_edge = [&](Node from, Node to) {
    bool& is_proven = is_proven_[{from, to}];
    is_proven = is_proven || answer.exact();
  };
  for (std::size_t hop = 1; hop < answer.path.size(); ++hop)
    add_edge(answer.path[hop - 1], answer.path[hop]);
  if (!answer.all) return;
  for (const PathSet::Edge& edge : answer.all->edges) add_edge(edge.from, edge.to);
}

std::vector<Picture::Line> PathEdgeUnion::lines_between(std::span<const Node> nodes,
                                                        const OracleTraits& traits) const {
  std::unordered_map<Node, std::size_t> positions;
  for (const Node node : nodes) positions.emplace(node, positions.size());
  std::map<std::pair<std::size_t, std::size_t>, bool> merged;
  for (const auto& [edge, is_proven] : is_proven_) {
    if (!positions.contains(edge.first) || !positions.contains(edge.second)) continue;
    std::pair ends(positions[edge.first], positions[edge.second]);
    if (!traits.directed && ends.first > ends.second) std::swap(ends.first, ends.second);
    merged[ends] = merged[ends] || is_proven;
  }
  std::vector<Picture::Line> lines;
  lines.reserve(merged.size());
  for (const auto& [ends, is_proven] : merged)
    lines.push_back({ends.first, ends.second, !is_proven});
  return lines;
}

AmongNodes choose_among_nodes(const DistanceTable& distances, const TypedEnds& ends,
                              std::span<const Node> between) {
  AmongNodes chosen;
  std::set<Node> seen;
  const auto add = [&](Node node) {
    if (!seen.insert(node).second) return;
    if (chosen.nodes.size() < Picture::max_boxes) return chosen.nodes.push_back(node);
    ++chosen.left_out;
  };
  for (const std::string& name : distances.names()) {
    if (const auto node = node_typed_as(ends, name)) add(*node);
  }
  chosen.asked = chosen.nodes.size();
  for (const Node node : between) add(node);
  return chosen;
}

void add_among_picture(const AmongNodes& chosen, const PathEdgeUnion& edges,
                       const Circumstances& circumstances, const std::string& title,
                       ReportPage& page) {
  Picture picture{.title = title, .lines = edges.lines_between(chosen.nodes, circumstances.traits)};
  for (const Node node : chosen.nodes) {
    picture.boxes.push_back(page.names().box(node, 0));
    picture.boxes.back().highlighted = picture.boxes.size() <= chosen.asked;
  }
  std::string caption = "Blue boxes are the people who were asked about. ";
  caption += circumstances.all_paths
                 ? "Each pair has all of its known shortest paths."
                 : fmt::format(
                       "Each pair has one path, so a person who looks essential here may "
                       "not be; {} draws the other shortest paths too.",
                       circumstances.spell("all"));
  if (chosen.left_out > 0)
    caption += fmt::format(" There is no room for the {} on the fewest paths.",
                           counted(chosen.left_out, "node"));
  if (edges.left_out() > 0)
    caption += fmt::format(" The last {} could not be drawn.", counted(edges.left_out(), "pair"));
  page.add_picture(std::move(picture), "The paths", std::move(caption));
}

ReportTable distance_table(const DistanceTable& distances, const TypedEnds& ends,
                           ReportPage& page) {
  constexpr std::size_t max_columns = 60;
  const std::vector<std::string>& names = distances.names();
  if (names.size() > max_columns) return {};
  std::vector<std::vector<std::string>> rows{{"From"}};
  for (std::size_t from = 0; from < names.size(); ++from) {
    rows[0].push_back(std::to_string(from + 1));
    rows.push_back({fmt::format("{}. {}", from + 1,
                                page.label_typed(names[from], node_typed_as(ends, names[from])))});
    for (std::size_t to = 0; to < names.size(); ++to)
      rows.back().push_back(distance_text(distances.at(from, to), {"?", "≤", "∞"}));
  }
  return {"Distances in hops", std::move(rows),
          "≤ marks a length that is not proven shortest, ∞ means that there is no path, and ? that "
          "nothing is known."};
}

}  // namespace wormpath
