#include "cli/reports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "cli/answer_format.hpp"
#include "report/batch_report.hpp"
#include "report/html.hpp"
#include "text/characters.hpp"
#include "text/escape.hpp"
#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

constexpr std::size_t table_rows = 15;

std::string headline(const Answer& answer) {
  const std::string hops = counted(answer.length(), "hop");
  if (answer.status == Status::no_path) return "There is no path";
  if (answer.status == Status::not_found)
    return fmt::format("The {} was not found", answer.source_missing ? "source" : "target");
  if (answer.path.empty()) return "No path is known yet";
  if (answer.all)
    return (answer.all->count == "1" ? "There is " : "There are ") + describe_paths(answer);
  return answer.exact() ? "The shortest path has " + hops
                        : fmt::format("This path has {}, and the shortest has at least {}", hops,
                                      answer.lower_bound);
}

}  // namespace

ReportFile::ReportFile(Run& run)
    : run_(run),
      file_(run.settings.report, "--report", run.settings),
      only_svg_(ascii_lowercase(run.settings.report).ends_with(".svg")),
      names_(run.directory()) {
  if (only_svg_ && run.settings.command == "batch" && !run.settings.among)
    throw Error(ErrorKind::usage,
                "the report of a batch has several charts; name an .html file with --report");
  for (const char* ending : {".png", ".jpg", ".jpeg", ".pdf"}) {
    if (run.settings.command != "batch" && ascii_lowercase(run.settings.report).ends_with(ending))
      throw Error(ErrorKind::usage,
                  fmt::format("--report writes no {} files; name an .html or .svg file", ending));
  }
}

std::string ReportFile::label(const std::string& typed) {
  const auto node = run_.source().resolve({.names = {&typed, 1}, .allowance = 0}).front().node;
  if (node) run_.source().fetch_profiles({&*node, 1});
  return node ? label(*node) : run_.marks_discreet() ? "unnamed" : typed;
}

std::string ReportFile::figure(Picture picture, std::string caption) {
  picture.directed = run_.source().traits().directed;
  const Drawing drawing = draw(picture);
  svg_ = drawing.svg;
  if (!drawing.by_graphviz)
    run_.console.say("The picture would be clearer with Graphviz; install the package graphviz.");
  if (picture.directed) caption += " An arrow is a link one way.";
  if (run_.reading() == Edges::mutual) caption += " A line joins two who link to each other.";
  if (std::ranges::any_of(picture.lines, &Picture::Line::unproven))
    caption += " Dashed orange lines are real links, but a shorter way may exist.";
  if (std::ranges::any_of(picture.boxes, &Picture::Box::open))
    caption += " An orange outline marks a list that is not known in full.";
  if (std::ranges::any_of(picture.boxes, &Picture::Box::unnamed))
    caption += " Those who ask not to be shown to the public are unnamed.";
  if (picture.lines.size() >= picture.boxes.size()) caption += " Point at a name to see its links.";
  const bool has_overview = !drawing.overview.empty();
  return fmt::format(
      "{}<div class=\"picture{}\" tabindex=\"0\">\n{}</div>\n<p class=\"note\">{}</p>\n",
      has_overview ? drawing.overview +
                         "<p class=\"note\">Choose a dot to find it by name in the full picture "
                         "below, which scrolls.</p>\n"
                   : "",
      has_overview ? " large" : "", drawing.svg, xml_text(caption));
}

void ReportFile::commit(const std::string& title, const std::string& subtitle,
                        const std::string& body) {
  const std::string note =
      fmt::format("{}{}{}This run made {}.", subtitle, subtitle.empty() ? "" : ". ",
                  run_.circumstances().avoids
                      ? "All of this is about the network without some nodes, which were avoided. "
                      : "",
                  counted(run_.source().spend().requests, "request"));
  file_.write(only_svg_ ? svg_ : html_page(title, note, body));
  file_.commit();
  if (names_.some_were_unchecked()) {
    run_.console.say(
        "Some people are unnamed in the report because it is not known whether they ask for that; "
        "a run with a few requests to spare finds out.");
  }
}

void ReportFile::write_path(const Inquiry& inquiry, const Answer& answer) {
  PathUnion shown(true);
  const std::size_t drawn = gather_paths(answer, shown);
  const auto waypoints = answer.all ? std::span(answer.all->waypoints)
                                          .first(std::min(answer.all->waypoints.size(), table_rows))
                                    : std::span<const PathSet::Waypoint>();
  std::vector<Node> named = shown.nodes;
  for (const PathSet::Waypoint& waypoint : waypoints) named.push_back(waypoint.node);
  run_.source().fetch_profiles(named);

  const Inquiry ends{label(inquiry.source), label(inquiry.target)};
  const std::string title = fmt::format("From {} to {}", ends.source, ends.target);
  const std::string why =
      explain(ends, answer, run_.circumstances(), [this](Node node) { return label(node); });
  std::string body = html_lead({headline(answer) + (why.empty() ? "." : ": " + why + ".")}, false);
  if (!shown.nodes.empty()) {
    Picture picture = path_picture(answer, shown, names_);
    picture.title = title;
    const bool is_part = answer.all && answer.all->count != std::to_string(drawn);
    body += figure(
        std::move(picture),
        is_part ? fmt::format("Drawn from {} of the paths; see --max-paths.", with_commas(drawn))
                : "Each layer is one hop further from the source.");
  }
  if (shown.nodes.empty() && only_svg_)
    svg_ = draw({.title = title, .boxes = {{.label = headline(answer)}}}).svg;
  if (!waypoints.empty() && answer.all->count != "1") {
    std::vector<std::vector<std::string>> rows{{"Name", "Hop", "Share of paths"}};
    for (const auto& [node, hop, share] : waypoints)
      rows.push_back({label(node), std::to_string(hop), fmt::format("{:.1f}%", 100 * share)});
    body += html_figure("On most of the paths", html_table(rows),
                        "Of all that are known, drawn or not.");
  }
  commit(title, "", body);
}

void ReportFile::write_around(const Neighborhood& found, const std::string& missing) {
  const auto& members = found.members;
  std::vector<std::size_t> degrees(members.size());
  for (const auto& [from, to] : found.edges) {
    ++degrees[from];
    ++degrees[to];
  }
  // The nearest are drawn, and of those the best connected.
  std::vector<std::size_t> order(members.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return std::pair(members[a].hops, degrees[b]) < std::pair(members[b].hops, degrees[a]);
  });
  order.resize(std::min(order.size(), Picture::most_boxes));
  std::map<std::size_t, std::size_t> places;
  std::vector<Node> nodes;
  for (const std::size_t member : order) {
    places[member] = nodes.size();
    nodes.push_back(members[member].node);
  }
  run_.source().fetch_profiles(nodes);

  Picture picture{.title = "Around " + label(nodes.front())};
  for (const std::size_t member : order) {
    picture.boxes.push_back(names_.box(members[member].node, members[member].hops, member == 0));
    picture.boxes.back().open = !found.complete() && members[member].state != ListState::complete;
  }
  for (const auto& [from, to] : found.edges) {
    if (places.contains(from) && places.contains(to))
      picture.lines.push_back({places[from], places[to]});
  }
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t member) { return degrees[member]; });
  std::vector<std::vector<std::string>> rows{{"Name", "Hops", "Edges here"}};
  for (const std::size_t member : std::span(order).first(std::min(order.size(), table_rows)))
    rows.push_back({label(members[member].node), std::to_string(members[member].hops),
                    with_commas(degrees[member])});

  const std::string title = picture.title;
  std::string body = html_lead({fmt::format(
      "{} within {}, with {} among them. {}", counted(members.size(), "node"),
      counted(run_.settings.hops.value_or(1), "hop"), counted(found.edges.size(), "edge"),
      missing.empty() ? "Nothing is missing." : missing)});
  body += figure(std::move(picture),
                 (nodes.size() < members.size()
                      ? fmt::format("The {} nearest and best connected are drawn. ", nodes.size())
                      : "") +
                     "Light blue is one hop away.");
  commit(title, "",
         body + html_figure("Best connected", html_table(rows), "Among those that are drawn."));
}

std::string ReportFile::batch_body(const BatchTally& tally,
                                   const std::optional<AuditReport>& audit) {
  run_.source().fetch_profiles(commonest_go_betweens(tally, run_.source()));
  return batch_report_html(tally, audit, run_.source(), [this](Node node) { return label(node); });
}

void ReportFile::write_batch(const BatchTally& tally, const std::optional<AuditReport>& audit) {
  commit("Paths between pairs", tally.statuses(), batch_body(tally, audit));
}

void ReportFile::write_among(const Distances& distances,
                             std::span<const std::pair<std::vector<Node>, bool>> paths,
                             const BatchTally& tally, const std::optional<AuditReport>& audit) {
  const std::vector<std::string>& names = distances.names();
  PathUnion shown(run_.source().traits().directed);
  std::vector<Node> chosen;
  for (const Resolved& each : run_.source().resolve({.names = names, .allowance = 0})) {
    if (each.node && shown.add({&*each.node, 1}, true)) chosen.push_back(*each.node);
  }
  std::size_t drawn = 0;
  for (const auto& [path, proven] : paths)
    drawn += static_cast<std::size_t>(shown.add(path, proven));
  run_.source().fetch_profiles(shown.nodes);
  const std::string title = "Paths among " + counted(names.size(), "name");
  Picture picture{.title = title, .lines = shown.lines()};
  for (const Node node : shown.nodes)
    picture.boxes.push_back(names_.box(node, 0, std::ranges::count(chosen, node) > 0));

  std::string body = batch_body(tally, audit) + "<h2>The paths</h2>\n";
  body += figure(std::move(picture),
                 drawn < tally.count(Status::found)
                     ? fmt::format("Blue ones were asked about. {} of the paths are drawn.",
                                   with_commas(drawn))
                     : "Blue ones were asked about, and each pair has one path.");
  constexpr std::size_t widest_table = 60;
  if (names.size() <= widest_table) {
    std::vector<std::vector<std::string>> rows{{"From"}};
    for (std::size_t from = 0; from < names.size(); ++from) {
      rows[0].push_back(std::to_string(from + 1));
      rows.push_back({fmt::format("{}. {}", from + 1, label(names[from]))});
      for (std::size_t to = 0; to < names.size(); ++to) {
        const std::string& cell = distances.cell(from, to);
        rows.back().push_back(cell.empty()    ? "?"
                              : cell == "inf" ? "∞"
                                              : replace_all(cell, "<=", "≤"));
      }
    }
    body += "<h2>Distances in hops</h2>\n" + html_table(rows) +
            "<p class=\"note\">≤ is not proven shortest, ∞ is no path, and ? is not known.</p>\n";
  }
  commit(title, tally.statuses(), body);
}

}  // namespace wormpath::cli
