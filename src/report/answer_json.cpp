// An answer as one line of JSON.
#include <fmt/chrono.h>

#include <array>
#include <unordered_map>

#include "report/answer_parts.hpp"
#include "report/record.hpp"

namespace wormpath {
namespace {

using PathWords = std::function<std::string(Node)>;

std::string json_text(const Record& value) {
  std::string text = json_line(value);
  text.pop_back();
  return text;
}

/// Writes the paths as an array of arrays. A JSON tree of them would take many times the memory of
/// their text, so each node's word is encoded once, and each path is written as soon as it is made.
void write_paths(const PathSet& set, const PathWords& word_for_node, const TextWriter& write) {
  std::unordered_map<Node, std::string> encoded;
  std::string text;
  write("[");
  for (const std::vector<Node>& path : set.paths) {
    text = &path == set.paths.data() ? "[" : ",[";
    for (const Node& node : path) {
      const auto [entry, is_new] = encoded.try_emplace(node);
      if (is_new) entry->second = json_text(word_for_node(node));
      text.append(&node == path.data() ? "" : ",").append(entry->second);
    }
    write(text += ']');
  }
  write("]");
}

Record waypoint_records(const PathSet& set, const Directory& directory) {
  Record records = Record::array();
  for (const auto& [node, hop, share] : shown_waypoints(set)) {
    records.push_back({{"id", directory.id(node)},
                       {"name", directory.name(node)},
                       {"hop", hop},
                       {"share", share}});
  }
  return records;
}

/// Returns the fields that an answer has whether or not all paths were asked for.
Record common_fields(const Inquiry& inquiry, const Answer& answer,
                     const Circumstances& circumstances, const Directory& directory) {
  const bool found = answer.status == Status::found;
  const std::vector<std::string> ids = words_for(answer.path, directory.id);
  Record line = Record::object();
  line["source"] = inquiry.source;
  line["target"] = inquiry.target;
  line["status"] = word_for(answer.status);
  line["path"] = found ? Record(ids) : Record();
  line["length"] = found ? Record(answer.length()) : Record();
  line["lower_bound"] = has_bound(answer) ? Record(answer.lower_bound) : Record();
  line["exact"] = answer.exact();
  line["requests"] = answer.requests;
  line["names"] = found ? Record(words_for(answer.path, directory.name)) : Record();
  if (const auto reason = reason_for(answer); !reason.empty()) line["reason"] = reason;
  if (reason_for(answer) == "partial" && circumstances.partial_cause != PartialCause::unknown)
    line["cause"] = word_for(circumstances.partial_cause);
  if (!found && !ids.empty()) line["best_known"] = ids;
  if (answer.status == Status::not_found)
    line["missing"] = answer.source_missing ? "source" : "target";
  if (!answer.refusal.empty()) line["problem"] = answer.refusal;
  if (const std::string text = explain(inquiry, answer, circumstances, directory.name);
      !text.empty())
    line["explanation"] = text;
  if (answer.obstacle_list) line["in_the_way"] = directory.id(answer.obstacle_list->node);
  if (answer.enclosure) line["cut_off"] = answer.enclosure->of_source ? "source" : "target";
  if (const auto discreet = discreet_on(paths_of(answer), directory); !discreet.empty())
    line["discreet"] = discreet;
  if (notable_age(answer)) line["as_of"] = utc_time(*answer.as_of);
  return line;
}

using EndNodes = std::array<std::optional<Node>, 2>;

void write_line(const Inquiry& inquiry, const Answer& answer, const EndNodes& ends,
                const Circumstances& circumstances, const Directory& directory,
                const CarriedCells& carried, const TextWriter& write) {
  Record line = common_fields(inquiry, answer, circumstances, directory);
  if (circumstances.has_names) {
    line["source_id"] = ends[0] ? Record(directory.id(*ends[0])) : Record();
    line["target_id"] = ends[1] ? Record(directory.id(*ends[1])) : Record();
    line["api"] = circumstances.api.empty() ? Record() : Record(circumstances.api);
  }
  for (std::size_t i = 0; i < carried.headings.size(); ++i)
    line[carried.headings[i]] = i < carried.cells.size() ? carried.cells[i] : "";
  const std::string fields = json_line(line);
  if (!circumstances.all_paths) return write(fields);
  const PathSet none;
  const PathSet& set = answer.all ? *answer.all : none;
  write(fmt::format("{},\"waypoints\":{},\"paths_names\":", fields.substr(0, fields.rfind('}')),
                    json_text(waypoint_records(set, directory))));
  write_paths(set, directory.name, write);
  write(",\"paths\":");
  write_paths(set, directory.id, write);
  // The count can exceed 64 bits, which JSON allows but the JSON library does not.
  write(fmt::format(",\"all_paths\":{},\"path_count\":{}}}\n", set.complete, set.count));
}

}  // namespace

std::string utc_time(std::int64_t unix_ms) {
  return fmt::format("{:%FT%TZ}", fmt::gmtime(static_cast<std::time_t>(unix_ms / 1000)));
}

void write_json(const InquiryResult& result, const CarriedCells& carried, const TextWriter& write) {
  write_line(result.inquiry, result.answer, result.ends, *result.circumstances,
             result.people.directory(), carried, write);
}

std::string to_json(const Inquiry& inquiry, const Answer& answer,
                    const Circumstances& circumstances, const Directory& directory) {
  std::string line;
  const EndNodes ends =
      answer.path.empty() ? EndNodes{} : EndNodes{answer.path.front(), answer.path.back()};
  write_line(inquiry, answer, ends, circumstances, directory, {},
             [&](std::string_view piece) { line += piece; });
  return line;
}

}  // namespace wormpath
