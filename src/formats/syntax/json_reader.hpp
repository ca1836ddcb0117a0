// Streams JSON for the readers of node-link graphs and of JSON tables. A file may be far larger
// than memory, so the caller steps through its outer arrays and objects, and only the small values
// inside them are parsed whole, by nlohmann/json.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/text_scanner.hpp"

namespace wormpath {

/// One value in a JsonRecord.
struct JsonField {
  enum class Kind : std::uint8_t { null, boolean, integer, real, string, list };

  /// The key, such as "source" or "user.login". The items of an array have the keys "0", "1" and so
  /// on, and a value that stands alone has the key "".
  std::string key;
  Kind kind = Kind::null;
  /// A string's content, or any other value as JSON. A whole number such as 7.0 is written as 7.
  std::string text;
};

/// A JSON value as a flat list of fields. A nested object adds its keys, joined by dots, and a
/// nested array is one field.
struct JsonRecord {
  enum class Shape : std::uint8_t { scalar, array, object };

  Shape shape = Shape::scalar;
  std::vector<JsonField> fields;

  /// Returns the first field with this key that is not null, or a null pointer.
  const JsonField* find(std::string_view key) const;
};

/// Reads JSON values from a file. Python's NaN and Infinity are read as null, and comments and
/// Markdown fences are skipped outside any value. Throws Error for anything else that is not JSON,
/// and for whatever exceeds the limits of TextPosition.
class JsonReader {
 public:
  /// The characters that begin a comment or a Markdown fence.
  static constexpr std::string_view comment_markers = "#/`";

  explicit JsonReader(TextReader text) : scanner_(std::move(text)) {}

  const TextPosition& position() const { return scanner_; }
  /// Returns the first character of the next value, or TextScanner::end.
  char peek();

  /// Steps into the array or object that comes next.
  void enter();
  /// Moves to the next item of the current array. After the last one, it steps out and returns
  /// false.
  bool next_item();
  /// Moves to the value of the current object's next member and returns its key. After the last
  /// one, it steps out and returns nothing.
  std::optional<std::string> next_key();

  /// Reads the next value. The result is valid until the next call of any function.
  const JsonRecord& read_record();
  /// Skips the next value, which may be of any size.
  void skip_value();
  /// Throws Error unless the file ends here.
  void expect_end();

 private:
  bool step_to_next(char closer);
  void copy_value();
  void copy_string();
  [[noreturn]] void fail_expecting(std::string_view expected);

  TextScanner scanner_;
  std::size_t depth_ = 0;
  bool just_entered_ = false;
  std::string value_;  ///< The text of the value that is being read.
  JsonRecord record_;
};

}  // namespace wormpath
