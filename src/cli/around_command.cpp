#include <fmt/format.h>

#include <fmt/ranges.h>
#include <optional>

#include "cli/avoidance.hpp"
#include "cli/commands.hpp"
#include "cli/graph_file.hpp"
#include "cli/remarks.hpp"
#include "cli/reports.hpp"
#include "text/characters.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

void announce_crawl(Run& run, const AroundOptions::Forecast& forecast) {
  constexpr std::uint64_t worth_a_word = 50;
  const Settings& settings = run.settings;
  if (forecast.requests < worth_a_word || settings.offline) return;
  const double seconds = seconds_under(run.rates(), static_cast<double>(forecast.requests));
  run.console.say(fmt::format(
      "Next: the lists of {} at {}, for roughly {}{}. {}{}Stopping loses nothing.",
      counted(forecast.nodes, "node"), counted(forecast.hop, "hop"),
      counted(forecast.requests, "request"),
      seconds >= 1 ? fmt::format(" and at least {} at the current quota", readable_time(seconds))
                   : "",
      forecast.hop < settings.hops ? "Each further hop will cost many times more. "
                                   : "These add only edges. ",
      settings.budget ? "" : "--budget N sets a limit. "));
}

/// Empty if there are none.
std::string describe_open_lists(const Neighborhood& found) {
  if (found.open_inside + found.open_at_edge == 0) return "";
  std::string text = "Missing: ";
  if (found.open_inside > 0)
    text += fmt::format("whoever is reached only through {} whose lists are not known in full",
                        counted(found.open_inside, "node"));
  if (found.open_at_edge > 0) {
    text += fmt::format("{}perhaps some edges of {} at the last hop",
                        found.open_inside > 0 ? ", and " : "", counted(found.open_at_edge, "node"));
  }
  return text + (found.stop == Stop::none ? ". Their lists are hidden, failing or capped; a higher "
                                            "--max-pages reads capped ones further."
                                          : ".");
}

}  // namespace

Exit around_command(Run& run) {
  const Settings& settings = run.settings;
  if (settings.node.empty()) throw Error(ErrorKind::usage, "ID must not be empty");
  std::optional<GraphFile> file;
  if (!settings.out.empty() || settings.report.empty()) file.emplace(run);
  std::optional<ReportFile> report;
  if (!settings.report.empty()) report.emplace(run);
  Avoidance avoidance(run);
  run.open();
  if (const Stop stop = avoidance.apply({settings.node}); stop != Stop::none) {
    run.note(stop);
    return Exit::unfinished;
  }

  const Neighborhood found =
      run.network().around({settings.node, settings.hops.value_or(1),
                            [&](const auto& forecast) { announce_crawl(run, forecast); }});
  run.note(found.stop);
  if (!found.center.node) {
    if (found.stop != Stop::none) return Exit::unfinished;
    if (!found.center.refusal.empty()) throw Error(ErrorKind::usage, found.center.refusal);
    if (!found.center.failed)
      throw Error(ErrorKind::usage, excerpt(settings.node) + " was not found; check the spelling");
    run.console.complain(fmt::format(
        "wormpath: {} cannot be looked up: it is private, unknown to this server, or failing.",
        excerpt(settings.node)));
    return found.center.obstacle == ListState::failed ? Exit::api_failed : Exit::unfinished;
  }

  std::vector<Node> nodes;
  std::vector<GraphFile::Entry> entries;
  for (const auto& [node, hops, ring, state] : found.members) {
    entries.push_back({node, ring, state, hops});
    if (run.source().lacks_name(node)) nodes.push_back(node);
  }
  if (found.stop == Stop::none) run.source().fetch_profiles(nodes);
  if (file) file->write(entries, found.edges);
  std::vector<std::string> missing;
  if (const std::string open = describe_open_lists(found); !open.empty())
    missing.push_back(open + (file ? " Their state in the file is not \"complete\"." : ""));
  if (found.naming_gone > 0)
    missing.push_back(fmt::format("Left out: somebody who is gone or private, in the lists of {}.",
                                  counted(found.naming_gone, "node")));
  if (run.source().traits().lists_omit_bystanders) missing.emplace_back(bystanders_remark);
  if (report) report->write_around(found, fmt::format("{}", fmt::join(missing, " ")));
  for (const std::string& line : missing) run.console.say(line);
  Remarks remarks(run);
  remarks.note_age(found.as_of);
  remarks.close();
  run.summary_fields.update(
      {{"nodes", entries.size()}, {"edges", found.edges.size()}, {"complete", found.complete()}});
  return found.complete() ? Exit::done : Exit::unfinished;
}

}  // namespace wormpath::cli
