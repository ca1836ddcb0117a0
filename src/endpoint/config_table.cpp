#include "endpoint/config_table.hpp"

#include "endpoint/json.hpp"
#include "endpoint/names.hpp"
#include "wormpath/text.hpp"

#include <regex>

namespace wormpath {

void ConfigTable::read_document(std::string_view text, const std::string& file,
                                const Reader& reader) {
  toml::table document;
  try {
    document = toml::parse(text);
  } catch (const toml::parse_error& error) {
    const auto lines = split(text, '\n');
    const std::size_t line = error.source().begin.line;
    const bool curly =
        line >= 1 && line <= lines.size() &&
        (lines[line - 1].find("“") != text.npos || lines[line - 1].find("‘") != text.npos);
    throw Error(ErrorKind::configuration,
                fmt::format("{}, line {}: this is not valid TOML: {}{}", file, line,
                            printable(error.description()),
                            curly ? "; replace the curly quotes with straight ones" : ""));
  }
  ConfigTable top(document, file, "");
  reader(top);
  top.refuse_unknown_keys();
}

void ConfigTable::text(const std::string& key, std::string& target) {
  const toml::node* node = find(key);
  if (node == nullptr) return;
  if (!node->is_string()) fail(key, "must be text in quotes");
  target = node->as_string()->get();
  if (has_control_character(target)) fail(key, "must not hold a line break or control character");
}

void ConfigTable::scalar(const std::string& key, std::optional<std::string>& target) {
  const toml::node* node = find(key);
  if (node == nullptr) return;
  if (node->is_integer()) {
    target = std::to_string(node->as_integer()->get());
  } else if (node->is_boolean()) {
    target = node->as_boolean()->get() ? "true" : "false";
  } else {
    text(key, target.emplace());
  }
}

void ConfigTable::flag(const std::string& key, bool& target) {
  const toml::node* node = find(key);
  if (node == nullptr) return;
  if (!node->is_boolean()) fail(key, "must be true or false, without quotes");
  target = node->as_boolean()->get();
}

void ConfigTable::number(const std::string& key, std::uint32_t& target, std::int64_t least,
                         std::int64_t most) {
  const toml::node* node = find(key);
  if (node == nullptr) return;
  const auto value = node->value_exact<std::int64_t>();
  if (!value || *value < least || *value > most) {
    fail(key, fmt::format("must be a whole number from {} to {}, without quotes", least, most));
  }
  target = static_cast<std::uint32_t>(*value);
}

void ConfigTable::period(const std::string& key, Duration& target) {
  const toml::node* node = find(key);
  if (node == nullptr) return;
  if (!node->is_string()) fail(key, "must be a period in quotes, such as \"30s\"");
  try {
    target = parse_period(node->as_string()->get());
  } catch (const Error& error) {
    fail(key, fmt::format("is wrong: {}", error.what()));
  }
  if (target == Duration(0) || target > longest_wait)
    fail(key, "must be above zero and at most a day");
}

void ConfigTable::pointer(const std::string& key, std::string& target) {
  text(key, target);
  if (!is_json_pointer(target)) {
    fail(key, fmt::format("must be a JSON pointer such as \"/data/items\", or \"\" for the whole "
                          "value, not {}",
                          excerpt(target)));
  }
}

void ConfigTable::pointer(const std::string& key, OptionalPointer& target) {
  if (find(key) != nullptr) pointer(key, target.emplace());
}

void ConfigTable::pattern(const std::string& key, std::string& target) {
  text(key, target);
  if (const std::string problem = pattern_problem(target); !problem.empty()) {
    fail(key, "is not a regular expression: " + problem);
  }
}

void ConfigTable::path(const std::string& key, std::string& target,
                       const std::vector<std::string>& fields) {
  text(key, target);
  if (!has(key) || target.empty()) return;
  if (!target.starts_with('/')) fail(key, "must start with /; the scheme and host go in base_url");
  std::string rest = replace_all(target, "{page_size}", "");
  std::string allowed;
  for (const std::string& field : fields) {
    rest = replace_all(rest, field, "");
    allowed += field + ", ";
  }
  if (rest.find_first_of("{} #") != rest.npos) {
    fail(key, "may hold " + allowed + "{page_size}, but no other braces, and no space or #");
  }
}

void ConfigTable::url(const std::string& key, std::string& target) {
  path(key, target, {"{id}", "{name}"});
  if (has(key) && !has("body") && !target.empty() && target.find("{id}") == target.npos &&
      target.find("{name}") == target.npos) {
    fail(key, "must say where the node goes, with {id} or {name}");
  }
}

void ConfigTable::lines(const std::string& key, std::string& target) {
  const toml::node* node = find(key);
  if (node == nullptr) return;
  if (!node->is_string()) fail(key, "must be text in quotes");
  target = std::regex_replace(std::string(trim(node->value_or(std::string()))),
                              std::regex(R"(\s*\n\s*)"), " ");
}

void ConfigTable::texts(const std::string& key, std::vector<std::string>& target) {
  if (has(key)) target.clear();
  for (const toml::node* value : values(key)) {
    if (!value->is_string()) fail(key, "must be text in quotes, or a list of such");
    target.push_back(value->value_or(std::string()));
  }
}

void ConfigTable::body(const std::string& key, std::string& target) {
  const toml::node* node = find(key);
  if (node == nullptr) return;
  target = node->value_or(std::string("?"));
  if (!target.empty() && !parse_json(target).value) {
    fail(key, R"(must be JSON in quotes, with fields in its strings, as in '{"user": "{id}"}')");
  }
}

void ConfigTable::parameters(const std::string& key, Parameters& target) {
  table(key, [&](ConfigTable& members) {
    target.clear();
    for (const std::string& name : members.keys()) {
      std::optional<std::string> value;
      members.scalar(name, value);
      target.emplace_back(name, value.value_or(""));
    }
  });
}

void ConfigTable::header_name(const std::string& key, std::string& target) {
  text(key, target);
  if (target.find_first_of(" :") != target.npos)
    fail(key, "must be a bare name, without a colon or space");
}

std::optional<std::vector<Rate>> ConfigTable::rates(const std::string& key) {
  std::vector<Rate> rates;
  for (const toml::node* node : values(key)) {
    if (!node->is_string()) fail(key, "must be a list of rates in quotes, such as [\"300/5m\"]");
    try {
      rates.push_back(parse_rate(node->as_string()->get()));
    } catch (const Error& error) {
      fail(key, fmt::format("is wrong: {}", error.what()));
    }
  }
  return has(key) ? std::optional(rates) : std::nullopt;
}

std::vector<int> ConfigTable::statuses(const std::string& key) {
  std::vector<int> statuses;
  for (const toml::node* node : values(key)) {
    const std::int64_t status = node->value_exact<std::int64_t>().value_or(0);
    if (status < 200 || status > 599)
      fail(key, "must be an HTTP status such as 404, or a list of them");
    statuses.push_back(static_cast<int>(status));
  }
  return statuses;
}

std::vector<std::string> ConfigTable::keys() const {
  std::vector<std::string> keys;
  for (const auto& [key, value] : table_) keys.emplace_back(key.str());
  return keys;
}

bool ConfigTable::table(const std::string& key, const Reader& reader) {
  const toml::node* node = find(key);
  if (node != nullptr) read_child(*node, key, reader);
  return node != nullptr;
}

void ConfigTable::tables(const std::string& key, const Reader& reader) {
  for (const toml::node* node : values(key)) read_child(*node, key, reader);
}

void ConfigTable::require(const std::string& key, const std::string& why) const {
  refuse_unknown_keys();
  if (!has(key)) fail(key, "is missing; " + why);
}

void ConfigTable::fail(const std::string& key, const std::string& problem) const {
  const toml::node* node = table_.get(key);
  throw Error(ErrorKind::configuration,
              fmt::format("{}, line {}: {}{} {}", file_,
                          (node != nullptr ? node->source() : table_.source()).begin.line, prefix_,
                          printable(key), problem));
}

const toml::node* ConfigTable::find(const std::string& key) {
  known_keys_.push_back(key);
  return table_.get(key);
}

std::vector<const toml::node*> ConfigTable::values(const std::string& key) {
  const toml::node* node = find(key);
  if (node == nullptr) return {};
  if (!node->is_array()) return {node};
  std::vector<const toml::node*> nodes;
  for (const toml::node& element : *node->as_array()) nodes.push_back(&element);
  return nodes;
}

void ConfigTable::read_child(const toml::node& node, const std::string& key, const Reader& reader) {
  if (!node.is_table()) fail(key, fmt::format("must be a table, headed [{}{}]", prefix_, key));
  ConfigTable child(*node.as_table(), file_, prefix_ + key + ".");
  reader(child);
  child.refuse_unknown_keys();
}

void ConfigTable::refuse_unknown_keys() const {
  for (const std::string& key : keys()) {
    if (std::ranges::find(known_keys_, key) != known_keys_.end()) continue;
    if (key == "token" || key == "key" || key == "password") {
      fail(key, "is an unknown key; secrets come from the environment (set WORMPATH_TOKEN)");
    }
    fail(key, fmt::format("is an unknown key; the nearest valid key is {}{}", prefix_,
                          nearest_choice(key, known_keys_)));
  }
}

}  // namespace wormpath
