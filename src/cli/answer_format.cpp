#include "cli/answer_format.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "cli/console.hpp"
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

std::string_view explanation(const Answer& answer) {
  if (!answer.refusal.empty()) return "a name cannot be looked up";
  if (answer.stop == Stop::budget) return "the budget is spent";
  if (answer.stop == Stop::offline) return "the store does not hold enough";
  if (answer.obstacle == ListState::hidden) return "a hidden list is in the way";
  if (answer.obstacle == ListState::gone) return "a listed node is gone or private";
  if (answer.obstacle == ListState::partial) return "a list is capped or known only in part";
  return "the API keeps failing on a list";
}

std::vector<std::string> spell(const Answer& answer, NodeOracle& oracle,
                               std::string (NodeOracle::*how)(Node)) {
  std::vector<std::string> words;
  words.reserve(answer.path.size());
  for (const Node node : answer.path) words.push_back((oracle.*how)(node));
  return words;
}

std::string chain(const std::vector<std::string>& words) {
  return fmt::format("{}", fmt::join(words, " > "));
}

bool has_bound(const Answer& answer) {
  return answer.status == Status::found || answer.status == Status::undecided;
}

std::string as_text(const Inquiry& inquiry, const Answer& answer, NodeOracle& oracle) {
  const std::string names = chain(spell(answer, oracle, &NodeOracle::name));
  const std::string pair = inquiry.source + " to " + inquiry.target;
  switch (answer.status) {
    case Status::found:
      if (answer.exact())
        return fmt::format("{}  ({}, shortest)", names, counted(answer.length(), "hop"));
      return fmt::format("{}  ({}; the shortest has at least {}{}{})", names,
                         counted(answer.length(), "hop"), answer.lower_bound,
                         answer.obstacle ? "; " : "", answer.obstacle ? explanation(answer) : "");
    case Status::no_path: return pair + ": no path";
    case Status::not_found:
      return fmt::format("{}: {} was not found", pair,
                         answer.source_missing ? inquiry.source : inquiry.target);
    case Status::undecided: break;
  }
  return fmt::format("{}: undecided, because {}{}", pair, explanation(answer),
                     names.empty() ? "" : "; best so far: " + names);
}

std::string as_json(const Inquiry& inquiry, const Answer& answer, NodeOracle& oracle) {
  const bool found = answer.status == Status::found;
  const std::vector<std::string> ids = spell(answer, oracle, &NodeOracle::id);
  Record line = Record::object();
  line["source"] = inquiry.source;
  line["target"] = inquiry.target;
  line["status"] = status_word(answer.status);
  line["path"] = found ? Record(ids) : Record();
  line["length"] = found ? Record(answer.length()) : Record();
  line["lower_bound"] = has_bound(answer) ? Record(answer.lower_bound) : Record();
  line["exact"] = answer.exact();
  line["requests"] = answer.requests;
  line["names"] = found ? Record(spell(answer, oracle, &NodeOracle::name)) : Record();
  if (const auto reason = reason_for(answer); !reason.empty()) line["reason"] = reason;
  if (!found && !ids.empty()) line["best_known"] = ids;
  if (answer.status == Status::not_found)
    line["missing"] = answer.source_missing ? "source" : "target";
  if (!answer.refusal.empty()) line["problem"] = answer.refusal;
  if (notable_age(answer))
    line["as_of"] =
        fmt::format("{:%FT%TZ}", fmt::gmtime(static_cast<std::time_t>(*answer.as_of / 1000)));
  return json_line(line);
}

std::string as_csv(const Inquiry& inquiry, const Answer& answer, NodeOracle& oracle) {
  const bool found = answer.status == Status::found;
  const auto column = [&](auto how) {
    return found ? csv_field(chain(spell(answer, oracle, how))) : "";
  };
  return fmt::format("{},{},{},{},{},{},{},{},{},{}", csv_field(inquiry.source),
                     csv_field(inquiry.target), status_word(answer.status), column(&NodeOracle::id),
                     found ? std::to_string(answer.length()) : "",
                     has_bound(answer) ? std::to_string(answer.lower_bound) : "", answer.exact(),
                     answer.requests, column(&NodeOracle::name), reason_for(answer));
}

}  // namespace

std::string_view word_for(ListState state) {
  return std::array{
      "complete", "partial", "hidden", "gone", "unfinished", "failed"}[static_cast<std::size_t>(
      state)];
}

std::string_view reason_for(const Answer& answer) {
  if (!has_bound(answer) || answer.exact()) return "";
  if (!answer.refusal.empty()) return "name";
  if (answer.stop == Stop::budget) return "budget";
  if (answer.stop == Stop::offline) return "offline";
  if (answer.obstacle) return word_for(*answer.obstacle);
  return answer.status == Status::undecided ? "failed" : "";
}

std::string_view answers_header(Format format) {
  return format == Format::csv
             ? "source,target,status,path,length,lower_bound,exact,requests,names,reason\n"
             : "";
}

std::string format_answer(Format format, const Inquiry& inquiry, const Answer& answer,
                          NodeOracle& oracle) {
  switch (format) {
    case Format::jsonl: return as_json(inquiry, answer, oracle);
    case Format::csv: return as_csv(inquiry, answer, oracle) + "\n";
    case Format::text: break;
  }
  const auto age = notable_age(answer);
  return printable(as_text(inquiry, answer, oracle)) +
         (age ? fmt::format("  [facts up to {} old; see --max-age]\n", readable_time(*age)) : "\n");
}

}  // namespace wormpath::cli
