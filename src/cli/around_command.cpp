#include <optional>

#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/result_files.hpp"

namespace wormpath::cli {

void around_command(Invocation& run) {
  const Settings& settings = run.settings;
  if (settings.node.empty()) throw Error(ErrorKind::usage, "ID must not be empty");
  std::optional<GraphOutput> file;
  if (!settings.out.empty() || settings.report.empty()) file.emplace(settings);
  std::optional<ReportOutput> report;
  if (!settings.report.empty()) report.emplace(settings, ReportKind::neighborhood);
  const AroundCall call{.hops = settings.hops.value_or(1),
                        .avoid = avoidance(settings, run.console)};

  const NeighborhoodResult result = run.start_session().around(settings.node, call);

  if (result.graph.members.empty()) return;
  if (file) file->write(result.graph, run.console);
  if (!report) return;
  run.write_report(
      *report, [&](const ReportOptions& options) { return neighborhood_report(result, options); });
}

}  // namespace wormpath::cli
