// An answer as one line of JSON.
#include <fmt/chrono.h>

#include "report/answer_parts.hpp"
#include "report/record.hpp"

namespace wormpath {
namespace {

void add_paths(const PathSet& set, const Directory& directory, Record& line) {
  line["paths"] = line["paths_names"] = line["waypoints"] = Record::array();
  for (const auto& path : set.paths) {
    line["paths"].push_back(words_for(path, directory.id));
    line["paths_names"].push_back(words_for(path, directory.name));
  }
  for (const auto& [node, hop, share] : shown_waypoints(set))
    line["waypoints"].push_back({{"id", directory.id(node)},
                                 {"name", directory.name(node)},
                                 {"hop", hop},
                                 {"share", share}});
  line["all_paths"] = set.complete;
}

}  // namespace

std::string to_json(const Inquiry& inquiry, const Answer& answer,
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
  if (notable_age(answer))
    line["as_of"] =
        fmt::format("{:%FT%TZ}", fmt::gmtime(static_cast<std::time_t>(*answer.as_of / 1000)));
  if (!circumstances.all_paths) return json_line(line);
  const PathSet set = answer.all.value_or(PathSet{});
  add_paths(set, directory, line);
  // The count can exceed 64 bits, which JSON allows but the JSON library does not, so its digits
  // are inserted as text.
  std::string text = json_line(line);
  return text.insert(text.rfind('}'), ",\"path_count\":" + set.count);
}

}  // namespace wormpath
