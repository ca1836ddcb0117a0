#include "cli/result_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "wormpath/text.hpp"

namespace wormpath::cli {

ReportOutput::ReportOutput(const Settings& settings, ReportKind kind)
    : file_(settings.report, "--report", settings), part_(report_part_for(settings.report, kind)) {}

void ReportOutput::write(const Report& report, Console& console) {
  file_.write_whole(part_ == ReportPart::picture ? report.svg : report.html);
  for (const std::string& notice : report.notices) console.say(notice);
}

GraphOutput::GraphOutput(const Settings& settings)
    : path_(settings.out), format_(graph_format_for(path_)), file_(path_, "--out", settings) {}

void GraphOutput::write(const Subgraph& graph, Console& console) {
  write_graph(graph, format_, [this](std::string_view text) { file_.write(text); });
  file_.commit();
  console.say(fmt::format("Wrote {} and {} to {}.", counted(graph.members.size(), "node"),
                          counted(graph.edges.size(), "edge"), path_));
  if (format_ != GraphFormat::csv) return;
  std::vector<bool> has_edge(graph.members.size());
  for (const auto& [from, to] : graph.edges) has_edge[from] = has_edge[to] = true;
  if (const auto lone = static_cast<std::uint64_t>(std::ranges::count(has_edge, false)); lone > 0) {
    console.say(
        fmt::format("CSV has a row for each edge, so it omits {} without any; .graphml "
                    "keeps every node.",
                    counted(lone, "node")));
  }
}

}  // namespace wormpath::cli
