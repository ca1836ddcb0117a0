#include "formats/syntax/json_reader.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "text/characters.hpp"

namespace wormpath {
namespace {

using Json = nlohmann::json;

/// Receives nlohmann/json's SAX events for one value, and flattens them into a JsonRecord.
class RecordFlattener {
 public:
  using Kind = JsonField::Kind;

  RecordFlattener(JsonRecord& record, const TextPosition& position)
      : record_(record), position_(position) {
    record.shape = JsonRecord::Shape::scalar;
    record.fields.clear();
  }

  bool null() { return add(Kind::null, "null"); }
  bool boolean(bool value) { return add(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return add(Kind::integer, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Kind::integer, std::to_string(value)); }
  bool number_float(double value, const std::string& written) {
    // An integer of more than 64 bits arrives here too, and its digits are kept.
    if (is_integer(written)) return add(Kind::integer, written);
    constexpr double exact_below = 9007199254740992.0;  // This is 2 to the power of 53.
    if (std::abs(value) < exact_below && value == std::trunc(value)) {
      return number_integer(static_cast<std::int64_t>(value));
    }
    return add(Kind::real, written);
  }
  bool string(std::string& value) {
    return add(Kind::string, list_depth_ > 0 ? Json(value).dump() : std::move(value));
  }
  static bool binary(Json::binary_t&) { return false; }

  bool start_object(std::size_t) {
    if (list_depth_ > 0 || record_.shape == JsonRecord::Shape::array) return open_in_list('{');
    if (record_.shape == JsonRecord::Shape::object) {
      outer_prefixes_.push_back(prefix_size_);
      prefix_size_ = key_.append(".").size();
    }
    record_.shape = JsonRecord::Shape::object;
    return true;
  }
  bool key(std::string& name) {
    if (list_depth_ > 0) {
      append_to_list(Json(name).dump() + ": ");
    } else {
      key_.resize(prefix_size_);
      key_ += name;
    }
    return true;
  }
  bool end_object() {
    if (list_depth_ > 0) return close_in_list('}');
    if (!outer_prefixes_.empty()) {
      prefix_size_ = outer_prefixes_.back();
      outer_prefixes_.pop_back();
    }
    return true;
  }
  bool start_array(std::size_t) {
    if (record_.shape != JsonRecord::Shape::scalar) return open_in_list('[');
    record_.shape = JsonRecord::Shape::array;
    return true;
  }
  bool end_array() { return list_depth_ == 0 || close_in_list(']'); }
  static bool parse_error(std::size_t, const std::string&, const Json::exception&) { return false; }

 private:
  bool add(Kind kind, std::string text) {
    if (list_depth_ > 0) {
      append_to_list(text);
      return true;
    }
    if (record_.shape == JsonRecord::Shape::array) key_ = std::to_string(record_.fields.size());
    // Each field repeats the keys above it, so the keys can take more room than the value's text.
    position_.check_token_size("a JSON record", key_bytes_ += key_.size());
    record_.fields.push_back({key_, kind, std::move(text)});
    return true;
  }

  void append_to_list(std::string_view text) {
    std::string& list = record_.fields.back().text;
    if (list.back() != '[' && list.back() != '{' && list.back() != ' ') list += ", ";
    list += text;
  }
  bool open_in_list(char bracket) {
    add(Kind::list, {bracket});
    ++list_depth_;
    return true;
  }
  bool close_in_list(char bracket) {
    record_.fields.back().text += bracket;
    --list_depth_;
    return true;
  }

  JsonRecord& record_;
  const TextPosition& position_;
  std::string key_;
  std::size_t prefix_size_ = 0;  ///< The length of the enclosing objects' keys in `key_`.
  std::vector<std::size_t> outer_prefixes_;
  std::size_t key_bytes_ = 0;
  std::size_t list_depth_ = 0;  ///< The number of open brackets in the last field.
};

bool is_in_json_word(char byte) {
  return is_digit(byte) || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         byte == '-' || byte == '+' || byte == '.';
}

}  // namespace

const JsonField* JsonRecord::find(std::string_view key) const {
  for (const JsonField& field : fields) {
    if (field.key == key && field.kind != JsonField::Kind::null) return &field;
  }
  return nullptr;
}

char JsonReader::peek() {
  while (depth_ == 0 && comment_markers.find(scanner_.skip_blanks()) != std::string_view::npos) {
    scanner_.skip_line();
  }
  return scanner_.skip_blanks();
}

void JsonReader::enter() {
  peek();
  scanner_.take();
  scanner_.check_nesting(++depth_);
  just_entered_ = true;
}

bool JsonReader::step_to_next(char closer) {
  const bool is_first = std::exchange(just_entered_, false);
  if (peek() == closer) {
    scanner_.take();
    --depth_;
    return false;
  }
  if (!is_first && !scanner_.take_if(',')) fail_expecting(fmt::format("a comma or {}", closer));
  return true;
}

bool JsonReader::next_item() {
  return step_to_next(']');
}

std::optional<std::string> JsonReader::next_key() {
  if (!step_to_next('}')) return std::nullopt;
  if (peek() != '"') fail_expecting("a key in double quotes");
  std::string key = read_record().fields[0].text;
  peek();
  if (!scanner_.take_if(':')) fail_expecting("a colon");
  return key;
}

const JsonRecord& JsonReader::read_record() {
  copy_value();
  RecordFlattener flattener(record_, scanner_);
  if (Json::sax_parse(value_, &flattener)) return record_;
  if (valid_utf8_prefix(value_) < value_.size()) {
    scanner_.fail(
        "the text is not valid UTF-8; save the file as UTF-8, or pass $(encoding) (such as "
        "CP1252)");
  }
  scanner_.fail(
      fmt::format("{} is not valid JSON; correct it, or save the file again", excerpt(value_)));
}

/// Copies the next value into `value_`, on one line. It only matches brackets and quotes, and
/// leaves the rest of the syntax to the parser.
void JsonReader::copy_value() {
  value_.clear();
  std::size_t open_brackets = 0;
  do {
    const char next = scanner_.skip_blanks();
    if (next == '"') {
      copy_string();
    } else if (is_in_json_word(next)) {
      // Two words in a row must not merge into one.
      if (!value_.empty() && is_in_json_word(value_.back())) value_ += ' ';
      const std::size_t start = value_.size();
      scanner_.append_while(value_, "a JSON record", is_in_json_word);
      const std::string_view word = std::string_view(value_).substr(start);
      if (word == "NaN" || word == "Infinity" || word == "-Infinity") {
        value_.replace(start, word.size(), "null");
      }
    } else if (next == '[' || next == '{') {
      scanner_.check_nesting(depth_ + ++open_brackets);
      value_ += scanner_.take();
    } else if (next != TextScanner::end && open_brackets > 0) {
      if (next == ']' || next == '}') --open_brackets;
      value_ += scanner_.take();
    } else {
      fail_expecting("a value");
    }
    scanner_.check_token_size("a JSON record", value_.size());
  } while (open_brackets > 0);
}

void JsonReader::copy_string() {
  value_ += scanner_.take();
  while (true) {
    scanner_.append_while(value_, "a JSON record",
                          [](char byte) { return byte != '"' && byte != '\\' && byte != '\n'; });
    if (scanner_.peek() != '"' && scanner_.peek() != '\\') fail_expecting("a closing quote");
    value_ += scanner_.take();
    if (value_.back() == '"') return;
    value_ += scanner_.take();
  }
}

void JsonReader::skip_value() {
  if (peek() == '[') {
    for (enter(); next_item();) skip_value();
  } else if (peek() == '{') {
    for (enter(); next_key();) skip_value();
  } else {
    read_record();
  }
}

void JsonReader::expect_end() {
  if (peek() != TextScanner::end) fail_expecting("the end of the file");
}

void JsonReader::fail_expecting(std::string_view expected) {
  if (scanner_.peek() == TextScanner::end) scanner_.fail_as_truncated("JSON");
  std::string found;
  while (found.size() < 20 && scanner_.peek() != '\n' && scanner_.peek() != TextScanner::end) {
    found += scanner_.take();
  }
  scanner_.fail(fmt::format("the JSON has {} where {} belongs; correct it, or save the file again",
                            found.empty() ? "a line break" : excerpt(found), expected));
}

}  // namespace wormpath
