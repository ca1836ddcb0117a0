// The HTML report of one answer.
#include <fmt/format.h>

#include <algorithm>

#include "report/answer_parts.hpp"
#include "report/html.hpp"
#include "report/report_page.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::string path_caption(const Answer& answer, std::size_t drawn, const Circumstances& how) {
  if (!answer.all || answer.all->count == std::to_string(drawn))
    return "Each layer is one hop further from the source.";
  return fmt::format("The picture shows {} of the paths; {}.", with_commas(drawn),
                     drawn < answer.all->paths.size() ? "it has no room for more"
                                                      : "see " + how.spell("max_paths"));
}

std::string waypoint_table(std::span<const PathSet::Waypoint> waypoints, PublicNames& names) {
  std::vector<std::vector<std::string>> rows{{"Name", "Hop", "Share of paths"}};
  for (const auto& [node, hop, share] : waypoints)
    rows.push_back({names.label(node), std::to_string(hop), fmt::format("{:.1f}%", 100 * share)});
  return html_figure("On most of the paths", html_table(rows),
                     "These shares count all known paths, including any that are not drawn.");
}

}  // namespace

Report path_report(const InquiryResult& result, const ReportOptions& options) {
  const Answer& answer = result.answer;
  const Circumstances& circumstances = *result.circumstances;
  PathUnion paths(PathUnion::Directions::kept);
  const std::size_t drawn = paths.add_paths(answer);
  std::span<const PathSet::Waypoint> waypoints;
  if (answer.all) waypoints = shown_waypoints(*answer.all);
  waypoints = waypoints.first(std::min(waypoints.size(), max_ranking_rows));

  std::vector<Node> shown = paths.nodes();
  for (const PathSet::Waypoint& waypoint : waypoints) shown.push_back(waypoint.node);
  for (const std::optional<Node>& end : result.ends) {
    if (end) shown.push_back(*end);
  }
  ReportPage page(result.people, shown, circumstances, options);

  const Inquiry ends{page.label_typed(result.inquiry.source, result.ends[0]),
                     page.label_typed(result.inquiry.target, result.ends[1])};
  const std::string title = fmt::format("From {} to {}", ends.source, ends.target);
  const std::string why =
      explain(ends, answer, circumstances, [&](Node node) { return page.names().label(node); });
  std::string body = html_lead({headline(answer) + (why.empty() ? "." : ": " + why + ".")});
  if (!answer.path.empty()) {
    Picture picture = path_picture(answer, paths, page.names());
    picture.title = title;
    body += page.figure(std::move(picture), path_caption(answer, drawn, circumstances));
  }
  if (!waypoints.empty() && answer.all && answer.all->count != "1")
    body += waypoint_table(waypoints, page.names());

  Report report = page.finish(title, "", body);
  if (answer.path.empty())
    report.svg = draw({.title = title, .boxes = {{.label = headline(answer)}}}).svg;
  return report;
}

}  // namespace wormpath
