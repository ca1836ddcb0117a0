#include "report/broker_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "report/axis.hpp"
#include "report/estimate_text.hpp"
#include "report/scatter_layout.hpp"
#include "report/text_width.hpp"
#include "text/escape.hpp"

namespace wormpath {
namespace {

constexpr std::array group_colours{colour::blue,   colour::orange, colour::green,
                                   colour::purple, colour::sky,    colour::red};
constexpr double dot_label_height = 19;

struct Dot {
  Node node = 0;
  double radius = 3.5;
  std::optional<std::size_t> group{};  ///< It is set if the node is the end of a sampled pair.
  std::string description{};           ///< The text that pointing at the dot shows.
  std::string label{};                 ///< The text below the dot. Only a broker has one.
};

/// The people and links of a picture, with the brokers first.
struct DotGraph {
  std::vector<Dot> dots;
  std::vector<std::pair<std::size_t, std::size_t>> links;  ///< The ends are positions in `dots`.
  std::size_t brokers = 0;
};

DotGraph dots_of(const BrokersResult& result, PublicNames& names, double widest_label) {
  constexpr std::size_t max_brokers = 25;
  constexpr std::size_t max_dots = 400;
  DotGraph graph{.brokers = std::min(result.brokers.size(), max_brokers)};
  std::unordered_map<Node, std::size_t> positions;
  for (const Broker& broker : std::span(result.brokers).first(graph.brokers)) {
    const std::string name = names.label(broker.node);
    const double relative = broker.share.value / std::max(result.brokers[0].share.value, 1e-12);
    positions.emplace(broker.node, graph.dots.size());
    graph.dots.push_back({.node = broker.node,
                          .radius = std::max(7.0, 19 * std::sqrt(relative)),
                          .description = name + ": " + with_interval(broker.share, Quantity::share),
                          .label = shortened_to(name, widest_label)});
  }
  const bool is_directed = result.circumstances && result.circumstances->traits.directed;
  std::set<std::pair<std::size_t, std::size_t>> links;
  for (const std::vector<Node>& path : result.paths) {
    const bool has_broker = std::ranges::any_of(path, [&](Node node) {
      return positions.contains(node) && positions.at(node) < graph.brokers;
    });
    if (!has_broker || graph.dots.size() + path.size() > max_dots) continue;
    for (std::size_t hop = 0; hop < path.size(); ++hop) {
      if (positions.emplace(path[hop], graph.dots.size()).second)
        graph.dots.push_back({.node = path[hop], .description = names.minor_label(path[hop])});
      if (hop == 0) continue;
      std::pair link(positions[path[hop - 1]], positions[path[hop]]);
      if (!is_directed && link.first > link.second) std::swap(link.first, link.second);
      links.insert(link);
    }
  }
  graph.links.assign(links.begin(), links.end());
  for (const StudiedPair& pair : result.pairs) {
    for (const auto& [node, group] :
         {std::pair(pair.source, pair.from_group), std::pair(pair.target, pair.to_group)}) {
      if (!positions.contains(node)) continue;
      Dot& dot = graph.dots[positions[node]];
      dot.group = dot.group.value_or(group);
      dot.radius = std::max(dot.radius, 5.5);
    }
  }
  return graph;
}

/// The centers of the dots, and the height that they take.
struct DotPlaces {
  std::vector<Point> centers;
  double height = 0;
};

// Each group is drawn towards its own side. The first is at the left, or at the top on a phone.
DotPlaces place_dots(const DotGraph& graph, std::size_t groups, double width, FigureUse use) {
  constexpr double margin = 10;
  constexpr double area_per_dot_area = 5;
  const double first_angle = std::numbers::pi * (use == FigureUse::narrow_page ? 1.5 : 1);
  std::vector<ScatterItem> items;
  double area = 0;
  for (const Dot& dot : graph.dots) {
    const double side = 2 * dot.radius + 6;
    ScatterItem& item = items.emplace_back(ScatterItem{{side, side}});
    if (!dot.label.empty())
      item.size = {std::max(side, 1.08 * pixel_width(dot.label) + 8), side + dot_label_height};
    area += area_per_dot_area * item.size.x * item.size.y;
    if (!dot.group || groups < 2) continue;
    const double angle = first_angle + 2 * std::numbers::pi * static_cast<double>(*dot.group) /
                                           static_cast<double>(groups);
    item.side = {std::cos(angle), std::sin(angle)};
  }
  const double room = width - 2 * margin;
  DotPlaces places{scatter(items, graph.links, {room, std::clamp(area / room, 240.0, 900.0)})};
  double top = places.centers[0].y;
  for (std::size_t i = 0; i < items.size(); ++i)
    top = std::min(top, places.centers[i].y - items[i].size.y / 2);
  for (std::size_t i = 0; i < items.size(); ++i) {
    Point& center = places.centers[i];
    center = {center.x + margin, center.y - top + margin};
    places.height = std::max(places.height, center.y + items[i].size.y / 2 + margin);
    if (!graph.dots[i].label.empty()) center.y -= dot_label_height / 2;
  }
  return places;
}

void draw_dot(Canvas& canvas, const Dot& dot, Point center) {
  const std::size_t group = dot.group.value_or(0);
  const std::string_view fill = dot.group           ? group_colours[group % group_colours.size()]
                                : dot.label.empty() ? colour::grey
                                                    : canvas.ink();
  canvas.marker(group, center, dot.radius + 1.2, canvas.paper());
  canvas.marker(group, center, dot.radius, fill);
  if (dot.label.empty()) return;
  canvas.text(
      {center.x, center.y + dot.radius + dot_label_height - 3}, "middle", dot.label,
      fmt::format(
          R"(font-weight="600" stroke="{}" stroke-width="4" stroke-linejoin="round" paint-order="stroke")",
          canvas.paper()));
}

void draw_links(Canvas& canvas, const DotGraph& graph, const std::vector<Point>& centers,
                const OracleTraits& traits) {
  if (traits.directed) {
    canvas.add(
        R"(<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" )"
        R"(markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="{}"/></marker>)",
        colour::grey);
  }
  canvas.add(R"(<g fill="none" stroke="{}" stroke-opacity="0.55"{}>)", colour::grey,
             traits.directed ? R"svg( marker-end="url(#arrow)")svg" : "");
  for (const auto& [from, to] : graph.links) {
    const Point step{centers[to].x - centers[from].x, centers[to].y - centers[from].y};
    const double reach = 1 - (graph.dots[to].radius + 1) / std::hypot(step.x, step.y);
    canvas.add(R"(<path class="e{} e{}" d="M{:.1f} {:.1f}l{:.1f} {:.1f}"/>)", from, to,
               centers[from].x, centers[from].y, reach * step.x, reach * step.y);
  }
  canvas.add("</g>");
}

double draw_dot_legend(Canvas& canvas, const BrokersResult& result, const DotGraph& graph,
                       double top, double width) {
  std::vector<std::string> names;
  std::vector<Dot> keys;
  for (std::size_t group = 0; group < result.design.groups.size(); ++group) {
    if (std::ranges::count(graph.dots, group, &Dot::group) == 0) continue;
    names.push_back(result.design.people == StudyPeople::groups ? result.design.groups[group].label
                                                                : "");
    if (names.back().empty()) names.back() = "end of a sampled pair";
    keys.push_back({.radius = 5.5, .group = group});
  }
  if (std::ranges::any_of(graph.dots,
                          [](const Dot& dot) { return !dot.group && dot.label.empty(); })) {
    names.emplace_back("other person");
    keys.emplace_back();
  }
  return draw_legend(canvas, top, width, names, [&](std::size_t i, Point at) {
    draw_dot(canvas, keys[i], {at.x + 7, at.y});
  });
}

}  // namespace

Figure broker_picture(const BrokersResult& result, PublicNames& names, FigureUse use) {
  constexpr double width_for_a_paper = 860;
  const DotGraph graph = dots_of(result, names, use == FigureUse::narrow_page ? 130 : 190);
  const double width = std::min({picture_width_for(use), width_for_a_paper,
                                 460 + 8 * static_cast<double>(graph.dots.size())});
  const DotPlaces places = place_dots(graph, result.design.groups.size(), width, use);
  Canvas canvas(use);
  draw_links(canvas, graph, places.centers,
             result.circumstances ? result.circumstances->traits : OracleTraits{});
  for (std::size_t i = 0; i < graph.dots.size(); ++i) {
    const Dot& dot = graph.dots[i];
    canvas.add(R"(<g id="n{}" data-node="{}"><title>{}</title>)", i, dot.node,
               xml_text(dot.description));
    draw_dot(canvas, dot, places.centers[i]);
    canvas.add("</g>");
  }
  const double bottom = draw_dot_legend(canvas, result, graph, places.height + 4, width);
  const std::string title = "Paths through the brokers";
  return {
      "picture", title, canvas.finish(title, {width, bottom}),
      fmt::format(
          "The labelled dots are the {}brokers; the larger the dot, the larger the "
          "share. The lines are a few real shortest paths through each, and not all "
          "of them, so the picture does not show that anybody is essential.",
          graph.brokers < result.brokers.size() ? fmt::format("first {} ", graph.brokers) : "")};
}

}  // namespace wormpath
