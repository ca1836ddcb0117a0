// Answers as lines of text and rows of CSV. Their JSON is made in answer_json.cpp.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/answer_parts.hpp"
#include "text/escape.hpp"
#include "wormpath/report.hpp"
#include "wormpath/session.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::string chain(const std::vector<std::string>& words) {
  return fmt::format("{}", fmt::join(words, " > "));
}

std::string as_text(const InquiryResult& result, const Directory& directory) {
  const Inquiry& inquiry = result.inquiry;
  const Answer& answer = result.answer;
  const std::string names = chain(words_for(answer.path, directory.name));
  const std::string pair = inquiry.source + " to " + inquiry.target;
  const std::string reason = explain(result);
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

void list_paths(const PathSet& set, const Directory& directory, const Error::Spelling& spell,
                const TextWriter& write) {
  constexpr std::size_t max_waypoints = 5;
  for (const auto& path : set.paths)
    write("  " + printable(chain(words_for(path, directory.name))) + "\n");
  if (set.count != std::to_string(set.paths.size())) {
    const bool can_list_more = set.paths.size() < Session::max_listed_paths;
    write(fmt::format("  ... {} listed{}\n", with_commas(set.paths.size()),
                      can_list_more ? "; " + spell("max_paths") + " lists more" : ""));
  }
  if (set.count == "1" || set.waypoints.empty()) return;
  std::vector<std::string> shares;
  for (const auto& [node, hop, share] :
       std::span(set.waypoints).first(std::min(set.waypoints.size(), max_waypoints)))
    shares.push_back(fmt::format("{} ({:.3g}%)", printable(directory.name(node)), 100 * share));
  write(fmt::format("  On most of them: {}\n", fmt::join(shares, ", ")));
}

std::string as_csv(const InquiryResult& result, const Directory& directory,
                   const std::vector<Node>& path, const CarriedCells& carried) {
  const Inquiry& inquiry = result.inquiry;
  const Answer& answer = result.answer;
  const bool found = answer.status == Status::found;
  const auto column = [&](const auto& how) {
    return found ? csv_field(chain(words_for(path, how))) : "";
  };
  std::string row = fmt::format(
      "{},{},{},{},{},{},{},{},{},{}", csv_field(inquiry.source), csv_field(inquiry.target),
      word_for(answer.status), column(directory.id), found ? std::to_string(answer.length()) : "",
      has_bound(answer) ? std::to_string(answer.lower_bound) : "", answer.exact(), answer.requests,
      column(directory.name), reason_for(answer));
  if (result.circumstances->all_paths)
    row += answer.all ? fmt::format(",{},{}", answer.all->count, answer.all->complete) : ",0,false";
  if (result.circumstances->marks_discreet)
    row += "," + csv_field(fmt::format("{}", fmt::join(discreet_on({&path, 1}, directory), " ")));
  if (result.circumstances->has_names) {
    for (const std::optional<Node>& end : result.ends)
      row += "," + (end ? csv_field(directory.id(*end)) : "");
    row += "," + csv_field(result.circumstances->api);
  }
  for (std::size_t i = 0; i < carried.headings.size(); ++i)
    row += "," + (i < carried.cells.size() ? csv_data_field(carried.cells[i]) : "");
  return row + "\n";
}

}  // namespace

std::string explain(const InquiryResult& result) {
  return explain(result.inquiry, result.answer, *result.circumstances,
                 result.people.directory().name);
}

std::string format_answers_header(const Circumstances& circumstances, Format format) {
  return format_answers_header(circumstances, format, {});
}

std::string format_answers_header(const Circumstances& circumstances, Format format,
                                  std::span<const std::string> carried) {
  if (format != Format::csv) return "";
  std::string header = "source,target,status,path,length,lower_bound,exact,requests,names,reason";
  if (circumstances.all_paths) header += ",path_count,all_paths";
  if (circumstances.marks_discreet) header += ",discreet";
  if (circumstances.has_names) header += ",source_id,target_id,api";
  for (const std::string& heading : carried) header += "," + csv_field(heading);
  return header + "\n";
}

std::string format_answer(const InquiryResult& result, Format format) {
  std::string text;
  write_answer(result, format, [&](std::string_view piece) { text += piece; });
  return text;
}

void write_answer(const InquiryResult& result, Format format, const TextWriter& write) {
  write_answer(result, format, {}, {}, write);
}

void write_answer(const InquiryResult& result, Format format, std::span<const std::string> carried,
                  std::span<const std::string> cells, const TextWriter& write) {
  const Answer& answer = result.answer;
  const Circumstances& circumstances = *result.circumstances;
  const Directory directory = result.people.directory();
  if (format == Format::jsonl) return write_json(result, {carried, cells}, write);
  if (format == Format::csv) {
    for (const auto& path : paths_of(answer))
      write(as_csv(result, directory, path, {carried, cells}));
    return;
  }
  std::string text = printable(as_text(result, directory));
  if (const auto age = notable_age(answer)) {
    text += fmt::format("  [facts up to {} old; see {}]", readable_time(*age),
                        circumstances.spell("max_age"));
  }
  write(text + "\n");
  if (answer.all) list_paths(*answer.all, directory, circumstances.spell, write);
}

std::string format_distances(const DistanceTable& distances) {
  const std::vector<std::string>& names = distances.names();
  std::string csv = "source";
  for (const std::string& name : names) csv += "," + csv_field(name);
  for (std::size_t from = 0; from < names.size(); ++from) {
    csv += "\n" + csv_field(names[from]);
    for (std::size_t to = 0; to < names.size(); ++to)
      csv += "," + distance_text(distances.at(from, to), {"", "<=", "inf"});
  }
  return csv + "\n";
}

}  // namespace wormpath
