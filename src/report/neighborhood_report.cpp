// The HTML report of everyone around a node.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "report/report_page.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

using Positions = std::vector<std::size_t>;

Positions degrees_in(const Subgraph& graph) {
  Positions degrees(graph.members.size());
  for (const auto& [from, to] : graph.edges) {
    ++degrees[from];
    ++degrees[to];
  }
  return degrees;
}

/// Returns the members to draw. The nearest come first, and among those the best connected.
Positions members_to_draw(const Subgraph& graph, const Positions& degrees) {
  Positions order(graph.members.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return std::pair(graph.members[a].hops, degrees[b]) <
           std::pair(graph.members[b].hops, degrees[a]);
  });
  order.resize(std::min(order.size(), Picture::max_boxes));
  return order;
}

Picture neighborhood_picture(const NeighborhoodResult& result, const Positions& drawn,
                             PublicNames& names) {
  const Subgraph& graph = result.graph;
  Picture picture{.title = "Around " + names.label(graph.members[drawn.front()].person.node)};
  std::map<std::size_t, std::size_t> box_of_member;
  for (const std::size_t position : drawn) {
    const Subgraph::Member& member = graph.members[position];
    box_of_member[position] = picture.boxes.size();
    Picture::Box& box =
        picture.boxes.emplace_back(names.box(member.person.node, member.hops.value_or(0)));
    box.highlighted = position == 0;
    box.incomplete = !result.complete && member.state != ListState::complete;
  }
  for (const auto& [from, to] : graph.edges) {
    if (box_of_member.contains(from) && box_of_member.contains(to))
      picture.lines.push_back({box_of_member[from], box_of_member[to]});
  }
  return picture;
}

ReportTable best_connected_table(const Subgraph& graph, Positions drawn, const Positions& degrees,
                                 PublicNames& names) {
  std::ranges::stable_sort(drawn, std::greater(),
                           [&](std::size_t position) { return degrees[position]; });
  drawn.resize(std::min(drawn.size(), max_ranking_rows));
  std::vector<std::vector<std::string>> rows{{"Name", "Hops", "Edges here"}};
  for (const std::size_t position : drawn) {
    const Subgraph::Member& member = graph.members[position];
    rows.push_back({names.label(member.person.node), std::to_string(member.hops.value_or(0)),
                    with_commas(degrees[position])});
  }
  return {"Best connected", rows, "This ranking covers only the people who are drawn."};
}

}  // namespace

Report neighborhood_report(const NeighborhoodResult& result, const ReportOptions& options) {
  const Subgraph& graph = result.graph;
  if (graph.members.empty())
    throw Error(ErrorKind::usage, "there is nothing to draw, since the center was not looked up");
  const Positions degrees = degrees_in(graph);
  const Positions drawn = members_to_draw(graph, degrees);
  People::Table people;
  std::vector<Node> shown;
  for (const std::size_t position : drawn) {
    const Person& person = graph.members[position].person;
    people.emplace(person.node, person);
    shown.push_back(person.node);
  }
  ReportPage page({std::move(people), graph.origin}, shown, graph.circumstances,
                  result.summary.provenance, options);

  Picture picture = neighborhood_picture(result, drawn, page.names());
  const std::string title = picture.title;
  const std::string finding =
      fmt::format("{} within {}, with {} among them. {}", counted(graph.members.size(), "node"),
                  counted(result.hops, "hop"), counted(graph.edges.size(), "edge"),
                  result.omissions.empty() ? "Nothing is missing."
                                           : fmt::format("{}", fmt::join(result.omissions, " ")));
  page.add_picture(std::move(picture), "",
                   (drawn.size() < graph.members.size()
                        ? fmt::format("The {} nearest and best connected are drawn. ", drawn.size())
                        : "") +
                       "Light blue boxes are one hop away.");
  page.add_table(best_connected_table(graph, drawn, degrees, page.names()));
  return page.finish(title, "", {finding, describe_links(graph.circumstances)});
}

}  // namespace wormpath
