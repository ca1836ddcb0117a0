#include "cli/answer_format.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "cli/console.hpp"
#include "cli/explanation.hpp"
#include "cli/record.hpp"
#include "text/escape.hpp"
#include "text/printable.hpp"

namespace wormpath::cli {
namespace {

std::string_view status_word(Status status) {
  return std::array{"found", "no_path", "not_found", "undecided"}[static_cast<std::size_t>(status)];
}

/// Seconds, if the answer rests on facts so old that each line should say so.
std::optional<double> notable_age(const Answer& answer) {
  constexpr std::int64_t hour_ms = 3'600'000;
  const std::int64_t age_ms = answer.as_of ? unix_ms_now() - *answer.as_of : 0;
  return age_ms > hour_ms ? std::optional(static_cast<double>(age_ms) / 1000) : std::nullopt;
}

std::vector<std::string> spell(std::span<const Node> path, NodeOracle& oracle,
                               std::string (NodeOracle::*how)(Node)) {
  std::vector<std::string> words;
  words.reserve(path.size());
  for (const Node node : path) words.push_back((oracle.*how)(node));
  return words;
}

std::string chain(const std::vector<std::string>& words) {
  return fmt::format("{}", fmt::join(words, " > "));
}

bool has_bound(const Answer& answer) {
  return answer.status == Status::found || answer.status == Status::undecided;
}

std::string why(Run& run, const Inquiry& inquiry, const Answer& answer) {
  return explain(run, inquiry, answer, [&](Node node) { return run.source().name(node); });
}

/// The ids of those on the paths who ask not to be shown.
std::set<std::string> discreet_on(std::span<const std::vector<Node>> paths, Run& run) {
  std::set<std::string> ids;
  for (const auto& path : paths) {
    for (const Node node : path) {
      if (run.source().is_discreet(node) == true) ids.insert(run.source().id(node));
    }
  }
  return ids;
}

std::span<const std::vector<Node>> paths_of(const Answer& answer) {
  return answer.all && !answer.all->paths.empty() ? answer.all->paths : std::span(&answer.path, 1);
}

std::string as_text(Run& run, const Inquiry& inquiry, const Answer& answer) {
  const std::string names = chain(spell(answer.path, run.source(), &NodeOracle::name));
  const std::string pair = inquiry.source + " to " + inquiry.target;
  const std::string reason = why(run, inquiry, answer);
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

std::string list_paths(const PathSet& set, NodeOracle& oracle) {
  constexpr std::size_t most_waypoints = 5;
  std::string text;
  for (const auto& path : set.paths)
    text += "  " + printable(chain(spell(path, oracle, &NodeOracle::name))) + "\n";
  if (set.count != std::to_string(set.paths.size()))
    text += fmt::format("  ... {} listed; --max-paths lists more\n", with_commas(set.paths.size()));
  if (set.count == "1" || set.waypoints.empty()) return text;
  std::vector<std::string> shares;
  for (const auto& [node, hop, share] :
       std::span(set.waypoints).first(std::min(set.waypoints.size(), most_waypoints)))
    shares.push_back(fmt::format("{} ({:.3g}%)", printable(oracle.name(node)), 100 * share));
  return text + fmt::format("  On most of them: {}\n", fmt::join(shares, ", "));
}

void add_paths(const PathSet& set, NodeOracle& oracle, Record& line) {
  line["paths"] = line["paths_names"] = line["waypoints"] = Record::array();
  for (const auto& path : set.paths) {
    line["paths"].push_back(spell(path, oracle, &NodeOracle::id));
    line["paths_names"].push_back(spell(path, oracle, &NodeOracle::name));
  }
  for (const auto& [node, hop, share] : shown_waypoints(set))
    line["waypoints"].push_back(
        {{"id", oracle.id(node)}, {"name", oracle.name(node)}, {"hop", hop}, {"share", share}});
  line["all_paths"] = set.complete;
}

std::string as_json(Run& run, const Inquiry& inquiry, const Answer& answer) {
  NodeOracle& oracle = run.source();
  const bool found = answer.status == Status::found;
  const std::vector<std::string> ids = spell(answer.path, oracle, &NodeOracle::id);
  Record line = Record::object();
  line["source"] = inquiry.source;
  line["target"] = inquiry.target;
  line["status"] = status_word(answer.status);
  line["path"] = found ? Record(ids) : Record();
  line["length"] = found ? Record(answer.length()) : Record();
  line["lower_bound"] = has_bound(answer) ? Record(answer.lower_bound) : Record();
  line["exact"] = answer.exact();
  line["requests"] = answer.requests;
  line["names"] = found ? Record(spell(answer.path, oracle, &NodeOracle::name)) : Record();
  if (const auto reason = reason_for(answer); !reason.empty()) line["reason"] = reason;
  if (!found && !ids.empty()) line["best_known"] = ids;
  if (answer.status == Status::not_found)
    line["missing"] = answer.source_missing ? "source" : "target";
  if (!answer.refusal.empty()) line["problem"] = answer.refusal;
  if (const std::string text = why(run, inquiry, answer); !text.empty()) line["explanation"] = text;
  if (answer.obstacle_list) line["in_the_way"] = oracle.id(answer.obstacle_list->node);
  if (answer.enclosure) line["cut_off"] = answer.enclosure->of_source ? "source" : "target";
  if (run.marks_discreet()) {
    if (const auto discreet = discreet_on(paths_of(answer), run); !discreet.empty())
      line["discreet"] = discreet;
  }
  if (notable_age(answer))
    line["as_of"] =
        fmt::format("{:%FT%TZ}", fmt::gmtime(static_cast<std::time_t>(*answer.as_of / 1000)));
  if (!run.settings.all) return json_line(line);
  const PathSet set = answer.all.value_or(PathSet{});
  add_paths(set, oracle, line);
  // JSON allows a number of any size, and the library does not.
  std::string text = json_line(line);
  return text.insert(text.rfind('}'), ",\"path_count\":" + set.count);
}

std::string as_csv(Run& run, const Inquiry& inquiry, const Answer& answer,
                   const std::vector<Node>& path) {
  const bool found = answer.status == Status::found;
  const auto column = [&](auto how) {
    return found ? csv_field(chain(spell(path, run.source(), how))) : "";
  };
  std::string row =
      fmt::format("{},{},{},{},{},{},{},{},{},{}", csv_field(inquiry.source),
                  csv_field(inquiry.target), status_word(answer.status), column(&NodeOracle::id),
                  found ? std::to_string(answer.length()) : "",
                  has_bound(answer) ? std::to_string(answer.lower_bound) : "", answer.exact(),
                  answer.requests, column(&NodeOracle::name), reason_for(answer));
  if (run.settings.all)
    row += answer.all ? fmt::format(",{},{}", answer.all->count, answer.all->complete) : ",0,false";
  if (run.marks_discreet())
    row += "," + csv_field(fmt::format("{}", fmt::join(discreet_on({&path, 1}, run), " ")));
  return row + "\n";
}

}  // namespace

std::string_view word_for(ListState state) {
  return std::array{
      "complete", "partial", "hidden", "gone", "unfinished", "failed"}[static_cast<std::size_t>(
      state)];
}

std::span<const PathSet::Waypoint> shown_waypoints(const PathSet& set) {
  constexpr std::size_t most_waypoints = 20;
  return std::span(set.waypoints).first(std::min(set.waypoints.size(), most_waypoints));
}

std::string_view reason_for(const Answer& answer) {
  if (!has_bound(answer) || (answer.exact() && (!answer.all || answer.all->complete))) return "";
  if (!answer.refusal.empty()) return "name";
  if (answer.stop == Stop::budget) return "budget";
  if (answer.stop == Stop::offline) return "offline";
  if (answer.obstacle) return word_for(*answer.obstacle);
  return answer.status == Status::undecided ? "failed" : "";
}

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
  if (run.settings.format == Format::jsonl) return as_json(run, inquiry, answer);
  if (run.settings.format == Format::csv) {
    std::string rows;
    for (const auto& path : paths_of(answer)) rows += as_csv(run, inquiry, answer, path);
    return rows;
  }
  const auto age = notable_age(answer);
  return printable(as_text(run, inquiry, answer)) +
         (age ? fmt::format("  [facts up to {} old; see --max-age]\n", readable_time(*age))
              : "\n") +
         (answer.all ? list_paths(*answer.all, run.source()) : "");
}

}  // namespace wormpath::cli
