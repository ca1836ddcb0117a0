#include "cli/answer_format.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/answer_parts.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

std::string chain(const std::vector<std::string>& words) {
  return fmt::format("{}", fmt::join(words, " > "));
}

std::string as_text(Run& run, const Inquiry& inquiry, const Answer& answer) {
  const std::string names = chain(spell(answer.path, run.directory().name));
  const std::string pair = inquiry.source + " to " + inquiry.target;
  const std::string reason = explain(inquiry, answer, run.circumstances(), run.directory().name);
  switch (answer.status) {
    case Status::found:
      if (answer.all)
        return fmt::format("{}: {}{}{}", pair, describe_paths(answer), reason.empty() ? "" : ": ",
                           reason);
      if (answer.exact())
        return fmt::format("{}  ({}, shortest)", names, counted(answer.length(), "hop"));
      return fmt::format("{}  ({}; the shortest has at least {}; {})", names,
                         counted(answer.length(), "hop"), answer.lower_bound, reason);
    case Status::no_path: return fmt::format("{}: no path: {}", pair, reason);
    case Status::not_found:
      return fmt::format("{}: {} was not found: {}", pair,
                         answer.source_missing ? inquiry.source : inquiry.target, reason);
    case Status::undecided: break;
  }
  return fmt::format("{}: undecided, because {}{}", pair, reason,
                     names.empty() ? "" : "; best so far: " + names);
}

std::string list_paths(const PathSet& set, const Directory& directory) {
  constexpr std::size_t most_waypoints = 5;
  std::string text;
  for (const auto& path : set.paths)
    text += "  " + printable(chain(spell(path, directory.name))) + "\n";
  if (set.count != std::to_string(set.paths.size()))
    text += fmt::format("  ... {} listed; --max-paths lists more\n", with_commas(set.paths.size()));
  if (set.count == "1" || set.waypoints.empty()) return text;
  std::vector<std::string> shares;
  for (const auto& [node, hop, share] :
       std::span(set.waypoints).first(std::min(set.waypoints.size(), most_waypoints)))
    shares.push_back(fmt::format("{} ({:.3g}%)", printable(directory.name(node)), 100 * share));
  return text + fmt::format("  On most of them: {}\n", fmt::join(shares, ", "));
}

std::string as_csv(Run& run, const Inquiry& inquiry, const Answer& answer,
                   const std::vector<Node>& path) {
  const bool found = answer.status == Status::found;
  const auto column = [&](const auto& how) {
    return found ? csv_field(chain(spell(path, how))) : "";
  };
  std::string row =
      fmt::format("{},{},{},{},{},{},{},{},{},{}", csv_field(inquiry.source),
                  csv_field(inquiry.target), word_for(answer.status), column(run.directory().id),
                  found ? std::to_string(answer.length()) : "",
                  has_bound(answer) ? std::to_string(answer.lower_bound) : "", answer.exact(),
                  answer.requests, column(run.directory().name), reason_for(answer));
  if (run.settings.all)
    row += answer.all ? fmt::format(",{},{}", answer.all->count, answer.all->complete) : ",0,false";
  if (run.marks_discreet())
    row += "," +
           csv_field(fmt::format("{}", fmt::join(discreet_on({&path, 1}, run.directory()), " ")));
  return row + "\n";
}

}  // namespace

std::string answers_header(const Run& run) {
  if (run.settings.format != Format::csv) return "";
  return fmt::format(
      "source,target,status,path,length,lower_bound,exact,requests,names,reason{}{}\n",
      run.settings.all ? ",path_count,all_paths" : "", run.marks_discreet() ? ",discreet" : "");
}

std::string describe_paths(const Answer& answer) {
  const PathSet& set = answer.all.value();
  std::string count = set.count;
  for (std::size_t end = count.size(); end > 3; end -= 3) count.insert(end - 3, ",");
  const std::string paths =
      fmt::format("{} {}path{} of {}", count, answer.exact() ? "shortest " : "known ",
                  count == "1" ? "" : "s", counted(answer.length(), "hop"));
  return paths + (set.complete ? ", and no others"
                  : answer.exact()
                      ? ", and perhaps more"
                      : fmt::format("; the shortest has at least {}", answer.lower_bound));
}

std::string format_answer(Run& run, const Inquiry& inquiry, const Answer& answer) {
  if (run.settings.format == Format::jsonl)
    return to_json(inquiry, answer, run.circumstances(), run.directory());
  if (run.settings.format == Format::csv) {
    std::string rows;
    for (const auto& path : paths_of(answer)) rows += as_csv(run, inquiry, answer, path);
    return rows;
  }
  const auto age = notable_age(answer);
  return printable(as_text(run, inquiry, answer)) +
         (age ? fmt::format("  [facts up to {} old; see --max-age]\n", readable_time(*age))
              : "\n") +
         (answer.all ? list_paths(*answer.all, run.directory()) : "");
}

}  // namespace wormpath::cli
