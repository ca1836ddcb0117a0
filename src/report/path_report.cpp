// The HTML report of one answer.
#include <fmt/format.h>

#include <algorithm>

#include "report/answer_parts.hpp"
#include "report/estimate_text.hpp"
#include "report/path_picture.hpp"
#include "report/provenance_formats.hpp"
#include "report/report_page.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::string path_caption(const Answer& answer, const PicturedPaths& paths) {
  std::string caption = "Each layer is one hop further from the source.";
  if (!answer.all || answer.all->count == "1") return caption;
  caption += " The more of the paths use a link, the thicker its line is.";
  if (paths.left_out == 0) return caption;
  return caption + fmt::format(
                       " There is no room for {} on the paths, none of them on more than {}, or "
                       "for the paths through them.",
                       counted(paths.left_out, "other"),
                       upper_limit_text(paths.largest_share_left_out, Quantity::share));
}

ReportTable waypoint_table(std::span<const PathSet::Waypoint> waypoints, PublicNames& names) {
  ReportTable table{"On most of the paths",
                    {{"Name", "Hop", "Share of paths"}},
                    "These shares count all known paths."};
  for (const auto& [node, hop, share] : waypoints)
    table.rows.push_back({names.label(node), std::to_string(hop), percent(share)});
  return table;
}

}  // namespace

Report path_report(const InquiryResult& result, const ReportOptions& options) {
  const Answer& answer = result.answer;
  const Circumstances& circumstances = *result.circumstances;
  const PicturedPaths paths = pictured_paths(answer);
  std::span<const PathSet::Waypoint> waypoints;
  if (answer.all && answer.all->count != "1") waypoints = shown_waypoints(*answer.all);
  waypoints = waypoints.first(std::min(waypoints.size(), max_ranking_rows));

  std::vector<Node> shown = paths.nodes;
  for (const PathSet::Waypoint& waypoint : waypoints) shown.push_back(waypoint.node);
  for (const std::optional<Node>& end : result.ends) {
    if (end) shown.push_back(*end);
  }
  const Provenance provenance = provenance_of(circumstances, dates_of(answer));
  ReportPage page(result.people, shown, circumstances, provenance, options);

  const Inquiry ends{page.label_typed(result.inquiry.source, result.ends[0]),
                     page.label_typed(result.inquiry.target, result.ends[1])};
  const std::string title = fmt::format("From {} to {}", ends.source, ends.target);
  const std::string why =
      explain(ends, answer, circumstances, [&](Node node) { return page.names().label(node); });
  std::vector<std::string> findings{headline(answer) + (why.empty() ? "." : ": " + why + ".")};
  if (const std::string basis = describe_basis(answer, circumstances); !basis.empty())
    findings.push_back(basis);
  if (!answer.path.empty()) {
    Picture picture = path_picture(answer, paths, page.names());
    picture.title = title;
    page.add_picture(std::move(picture), "", path_caption(answer, paths));
  }
  page.add_table(waypoint_table(waypoints, page.names()));

  Report report = page.finish(title, "", std::move(findings));
  if (answer.path.empty() && options.figure_use == FigureUse::file) {
    const Picture verdict{.title = title, .boxes = {{.label = headline(answer)}}, .layered = true};
    report.svg = with_metadata(draw(verdict, options.figure_use).svg,
                               provenance_metadata(without_private_names(provenance)));
  }
  return report;
}

}  // namespace wormpath
