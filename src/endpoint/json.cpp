#include "endpoint/json.hpp"

#include <fmt/format.h>

#include <vector>

#include "endpoint/json_repair.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

// Builds a JSON value from the parser's events, and stops at the limits on depth and size.
class BoundedBuilder final : public nlohmann::json_sax<Json> {
 public:
  explicit BoundedBuilder(Json& root, std::string& exceeded_limit)
      : root_(root), exceeded_limit_(exceeded_limit) {}

  bool null() override { return add(nullptr) != nullptr; }
  bool boolean(bool value) override { return add(value) != nullptr; }
  bool number_integer(number_integer_t value) override { return add(value) != nullptr; }
  bool number_unsigned(number_unsigned_t value) override { return add(value) != nullptr; }
  bool number_float(number_float_t /*rounded*/, const string_t& text) override {
    return add(text) != nullptr;
  }
  bool string(string_t& value) override { return add(value) != nullptr; }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return enter(Json::object()); }
  bool start_array(std::size_t /*size*/) override { return enter(Json::array()); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }
  bool key(string_t& name) override {
    key_ = name;
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return false;
  }

 private:
  Json* add(Json value) {
    if (++values_ > max_json_values) {
      exceeded_limit_ =
          fmt::format("it holds more than the limit of {} JSON values", max_json_values);
      return nullptr;
    }
    if (open_.empty()) return &(root_ = std::move(value));
    Json& parent = *open_.back();
    return parent.is_array() ? &parent.emplace_back(std::move(value))
                             : &(parent[key_] = std::move(value));
  }

  bool enter(Json container) {
    if (open_.size() == max_json_depth) {
      exceeded_limit_ =
          fmt::format("its JSON is nested deeper than the limit of {} levels", max_json_depth);
      return false;
    }
    open_.push_back(add(std::move(container)));
    return open_.back() != nullptr;
  }

  bool leave() {
    open_.pop_back();
    return true;
  }

  Json& root_;
  std::string& exceeded_limit_;
  std::vector<Json*> open_;
  std::string key_;
  std::size_t values_ = 0;
};

/// Returns the length of the object or array at the start of the text, found by matching brackets,
/// or zero if there is none.
std::size_t bracketed_prefix_length(std::string_view text) {
  if (!text.starts_with('{') && !text.starts_with('[')) return 0;
  std::size_t depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char byte = text[i];
    if (quoted && byte == '\\') {
      ++i;
    } else if (byte == '"') {
      quoted = !quoted;
    } else if (!quoted && (byte == '{' || byte == '[')) {
      ++depth;
    } else if (!quoted && (byte == '}' || byte == ']') && --depth == 0) {
      return i + 1;
    }
  }
  return 0;
}

std::string_view without_script_guard(std::string_view text) {
  for (const std::string_view guard : std::initializer_list<std::string_view>{
           utf8_bom, utf8_bom, ")]}',", ")]}'", "while(1);", "for(;;);", "for (;;);", "/**/"}) {
    text = trim(text);
    if (text.starts_with(guard)) text.remove_prefix(guard.size());
  }
  return trim(text);
}

// Finds JSON that follows other text. An error page may well contain "[]" or a script's "{...}", so
// a value counts only if it is not empty, starts a line or follows a tag, and runs to the very end.
std::string_view after_warnings(std::string_view text) {
  constexpr int max_tries = 20;
  std::size_t start = 0;
  for (int tries = 0; tries < max_tries;) {
    start = text.find_first_of("{[", start + 1);
    if (start == text.npos) break;
    if (text[start - 1] != '\n' && text[start - 1] != '>') continue;
    const std::string_view rest = text.substr(start);
    if (rest.size() > 2 && bracketed_prefix_length(rest) == rest.size()) return rest;
    ++tries;
  }
  return {};
}

ParsedJson parse_or_repair(std::string_view text) {
  ParsedJson parsed = parse_json(text);
  return parsed.value || !parsed.exceeded_limit.empty() ? std::move(parsed)
                                                        : parse_json(repair_json(text));
}

}  // namespace

ParsedJson parse_json(std::string_view text) {
  ParsedJson parsed{Json()};
  BoundedBuilder builder(*parsed.value, parsed.exceeded_limit);
  if (!Json::sax_parse(text, &builder)) parsed.value.reset();
  return parsed;
}

ParsedJson parse_noisy_json(std::string_view text) {
  ParsedJson parsed = parse_json(text);
  if (parsed.value || !parsed.exceeded_limit.empty()) return parsed;
  text = without_script_guard(text);
  if (const std::size_t length = bracketed_prefix_length(text)) {
    // If more JSON follows, it could be the rest of the list, so the body is not accepted.
    const std::string_view rest = trim(text.substr(length));
    if (!rest.empty() && std::string_view("{}[],:\"").find(rest.front()) != text.npos)
      return parsed;
    return parse_or_repair(text.substr(0, length));
  }
  return text.starts_with('{') || text.starts_with('[') ? parsed
                                                        : parse_or_repair(after_warnings(text));
}

bool is_json_pointer(const std::string& text) {
  try {
    return Json::json_pointer(text).to_string() == text;
  } catch (const Json::exception&) {
    return false;
  }
}

// This avoids Json::at with a json_pointer, which would parse the pointer again for every item and
// throw when nothing is there.
const Json* json_at(const Json& root, std::string_view pointer) {
  const Json* value = &root;
  while (!pointer.empty()) {
    std::string step(pointer.substr(1, pointer.find('/', 1) - 1));
    pointer.remove_prefix(step.size() + 1);
    if (step.find('~') != step.npos) step = replace_all(replace_all(step, "~1", "/"), "~0", "~");
    if (value->is_array()) {
      const auto index = parse_number<std::size_t>(step);
      if (!index || *index >= value->size()) return nullptr;
      value = &(*value)[*index];
    } else {
      const auto member = value->find(step);
      if (member == value->end()) return nullptr;
      value = &*member;
    }
  }
  return value;
}

std::optional<std::string> scalar_text(const Json* value) {
  if (value == nullptr) return std::nullopt;
  if (value->is_string()) return value->get<std::string>();
  return value->is_number() || value->is_boolean() ? std::optional(value->dump()) : std::nullopt;
}

std::string to_json_text(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace wormpath
