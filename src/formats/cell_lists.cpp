#include "formats/cell_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "graph/id_table.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Takes a number or a quoted item off the front of `rest`. Returns nothing if there is neither, or
/// if the item has an invalid escape.
std::optional<std::string> take_list_item(std::string_view& rest) {
  const char quote = rest[0];
  if (quote != '\'' && quote != '"') {
    const std::string_view number = rest.substr(0, rest.find_first_of(", \n"));
    rest.remove_prefix(number.size());
    const bool is_item = is_integer(number) || number == "nan" || number == "None" ||
                         number == "null" || number == "NA";
    return is_item ? std::optional(std::string(number)) : std::nullopt;
  }
  std::size_t end = 1;
  while (end < rest.size() && rest[end] != quote) end += rest[end] == '\\' ? 2 : 1;
  if (end >= rest.size()) return std::nullopt;
  const std::string_view item = rest.substr(1, end - 1);
  rest.remove_prefix(end + 1);
  if (item.find('\\') == std::string_view::npos) return std::string(item);
  // Python's escapes are those of JSON, apart from these.
  std::string text = replace_all(replace_all(item, "\\'", "'"), "\\x", "\\u00");
  if (quote == '\'') text = replace_all(text, "\"", "\\\"");
  const auto parsed = nlohmann::json::parse('"' + text + '"', nullptr, false);
  return parsed.is_string() ? std::optional(parsed.get<std::string>()) : std::nullopt;
}

/// Splits an id at `separator`, and removes the brackets, quotes and "@" around each part.
std::vector<std::string_view> parts_of(std::string_view id, char separator) {
  constexpr std::string_view wrapping = " []{}()'\"@";
  std::vector<std::string_view> parts;
  for (const std::string_view part : split(id, separator)) {
    const std::size_t first = part.find_first_not_of(wrapping);
    if (first != part.npos)
      parts.push_back(part.substr(first, part.find_last_not_of(wrapping) + 1 - first));
  }
  return parts;
}

}  // namespace

std::optional<std::vector<std::string>> list_items(std::string_view cell) {
  if (cell.empty() || (cell.back() != ']' && cell.back() != '}' && cell.back() != ')'))
    return std::nullopt;
  std::vector<std::string> items;
  if (cell == "character(0)" || cell == "set()" || cell == "()") return items;
  const std::string_view opening = cell.back() == ']' ? "[" : cell.back() == '}' ? "{" : "c(";
  if (!cell.starts_with(opening)) return std::nullopt;
  std::string_view rest = cell.substr(opening.size(), cell.size() - opening.size() - 1);
  for (std::size_t start = 0; (start = rest.find_first_not_of(", \n")) != rest.npos;) {
    rest.remove_prefix(start);
    std::optional<std::string> item = take_list_item(rest);
    if (!item) return std::nullopt;
    items.push_back(std::move(*item));
  }
  return items;
}

void JoinedNames::note(std::string_view id, End end, std::size_t row_number) {
  // Few ids have any separator, and one pass shows that sooner than a search for each.
  const auto is_separator = [](char byte) { return std::ranges::count(separators, byte) > 0; };
  if (std::ranges::none_of(trim_blanks(id), is_separator)) return;
  constexpr std::size_t most_examples = 1'000;
  for (std::size_t kind = 0; kind < separators.size(); ++kind) {
    std::vector<Example>& examples = examples_[kind][static_cast<std::size_t>(end)];
    if (examples.size() < most_examples && id.find(separators[kind]) != std::string_view::npos)
      examples.push_back({std::string(id), row_number});
  }
}

void JoinedNames::check(const Table& table, const ReadOptions& options,
                        const std::function<bool(std::string_view)>& is_node) const {
  for (std::size_t kind = 0; kind < separators.size(); ++kind) {
    const char separator = separators[kind];
    const auto& [sources, targets] = examples_[kind];
    // Many names contain a comma or a space, so more evidence is needed to take those for lists.
    const bool is_rare = separator == ';' || separator == '|';
    const bool is_in_both = !sources.empty() && !targets.empty();
    const std::vector<Example>& examples = targets.empty() ? sources : targets;
    if (examples.empty() || (is_in_both && !is_rare)) continue;
    const bool is_suspect = is_rare && !is_in_both;
    const auto is_example = [&](const std::string& name) {
      return std::ranges::find(examples, name, &Example::id) != examples.end();
    };
    if (std::ranges::any_of(options.real_names, is_example)) continue;
    std::map<std::string_view, std::set<std::string_view>> ids_by_part;
    for (const Example& example : examples) {
      for (const std::string_view part : parts_of(example.id, separator))
        ids_by_part[part].insert(example.id);
    }
    const auto known = static_cast<std::size_t>(std::ranges::count_if(ids_by_part, [&](auto& part) {
      return is_node(part.first) || is_node("@" + std::string(part.first)) ||
             (is_suspect && part.second.size() > 1);
    }));
    const std::string text = fmt::format(
        "{} seems to hold several nodes; give each of them a row of its own, or write them as a "
        "list such as ['a', 'b']. If it is one name, pass it to ",
        excerpt(examples[0].id, max_id_bytes));
    if (known * (is_suspect ? 4 : 2) > ids_by_part.size())
      table.fail(examples[0].row_number, text + "$(real_name)");
    const bool is_likely = is_suspect || (separator == ',' && known * 4 > ids_by_part.size());
    if (is_likely && options.warning)
      return options.warning(table.located(examples[0].row_number, text + "--real-name"));
  }
}

}  // namespace wormpath
