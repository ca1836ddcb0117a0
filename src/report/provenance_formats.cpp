#include "report/provenance_formats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "report/answer_parts.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

constexpr std::string_view placeholder = "unnamed";

/// Replaces `name` wherever it is not part of a longer word. ASCII letters match in either case.
void replace_name(std::string& text, const std::string& name) {
  if (name.empty()) return;
  const std::string wanted = ascii_lowercase(name);
  const std::string lower = ascii_lowercase(text);
  const auto is_in_word = [&](std::size_t at) {
    return at < lower.size() &&
           ((lower[at] >= 'a' && lower[at] <= 'z') || (lower[at] >= '0' && lower[at] <= '9'));
  };
  std::string result;
  std::size_t copied = 0;
  for (std::size_t at = lower.find(wanted); at != lower.npos; at = lower.find(wanted, at + 1)) {
    if (at < copied || (at > 0 && is_in_word(at - 1)) || is_in_word(at + wanted.size())) continue;
    result.append(text, copied, at - copied).append(placeholder);
    copied = at + wanted.size();
  }
  text = result.append(text, copied);
}

Record time_or_null(std::optional<std::int64_t> unix_ms) {
  return unix_ms ? Record(utc_time(*unix_ms)) : Record();
}

}  // namespace

Provenance provenance_of(const Circumstances& circumstances, const FactDates& facts) {
  Provenance provenance = circumstances.provenance ? *circumstances.provenance : Provenance{};
  provenance.facts = facts;
  return provenance;
}

std::string withhold_names(std::string text, const Provenance& provenance) {
  std::vector<std::string> withheld;
  for (const Provenance::TypedName& name : provenance.names) {
    if (name.discreet == false) continue;
    // A command has a name with an apostrophe in the form that a shell reads.
    withheld.insert(withheld.end(), {name.text, replace_all(name.text, "'", R"('\'')")});
  }
  // A name may be a part of another, of which nothing must be left.
  std::ranges::sort(withheld, std::greater(), &std::string::size);
  for (const std::string& name : withheld) replace_name(text, name);
  return text;
}

Provenance without_private_names(Provenance provenance) {
  provenance.command = withhold_names(provenance.command, provenance);
  if (const auto all = provenance.avoided) {
    std::vector<std::string> shown;
    for (const std::string& name : *all) {
      if (shown.size() == Provenance::max_avoided_shown) break;
      const bool may_be_shown = std::ranges::any_of(provenance.names, [&](const auto& typed) {
        return typed.text == name && !typed.discreet.value_or(true);
      });
      shown.push_back(may_be_shown ? name : std::string(placeholder));
    }
    if (all->size() > shown.size())
      shown.push_back("and " + counted(all->size() - shown.size(), "other"));
    provenance.avoided = std::make_shared<const std::vector<std::string>>(std::move(shown));
  }
  provenance.names.clear();
  return provenance;
}

Record provenance_record(const Provenance& provenance) {
  return {{"version", WORMPATH_VERSION},
          {"command", text_or_null(provenance.command)},
          {"api", text_or_null(provenance.api)},
          {"base_url", text_or_null(provenance.base_url)},
          {"edges", provenance.edges ? Record(word_for(*provenance.edges)) : Record()},
          {"method", text_or_null(provenance.method)},
          {"random_seed", value_or_null(provenance.random_seed)},
          {"avoided", provenance.avoided ? Record(*provenance.avoided) : Record()},
          {"oldest_fact", time_or_null(provenance.facts.oldest)},
          {"newest_fact", time_or_null(provenance.facts.newest)}};
}

std::string provenance_metadata(const Provenance& provenance) {
  return std::string(trim(json_line(provenance_record(provenance))));
}

ReportTable provenance_table(const Provenance& provenance, std::string_view links) {
  ReportTable table{.title = "Provenance", .text_columns = 2};
  const auto add = [&](const char* heading, const std::string& value) {
    if (!value.empty()) table.rows.push_back({heading, value});
  };
  if (!provenance.api.empty()) add("API", provenance.api + " at " + provenance.base_url);
  add("Edges", provenance.edges
                   ? std::string(trim(fmt::format("{}. {}", word_for(*provenance.edges), links)))
                   : std::string(links));
  if (const auto& [oldest, newest] = provenance.facts; oldest && newest) {
    add("Oldest fact", utc_time(*oldest));
    add("Newest fact", utc_time(*newest));
  }
  if (const auto& avoided = provenance.avoided)
    add("Avoided", avoided->empty() ? "nobody" : fmt::to_string(fmt::join(*avoided, ", ")));
  add("Method", provenance.method);
  if (provenance.random_seed) add("Random seed", std::to_string(*provenance.random_seed));
  add("Version", "wormpath " WORMPATH_VERSION);
  add("Command", provenance.command);
  return table;
}

}  // namespace wormpath
