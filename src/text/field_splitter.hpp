#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace wormpath {

struct Field {
  std::string_view text;
  bool quoted = false;
};

/// Splits the rows of an input file into fields, with the quoting rules of RFC 4180, and trims
/// unquoted fields. It reuses its buffers from row to row.
class FieldSplitter {
 public:
  /// The delimiter ' ' stands for any run of spaces and tabs. With it, a row ends where a field
  /// after the second begins with "#" (a comment) or "{" (NetworkX's attributes).
  explicit FieldSplitter(char delimiter) : delimiter_(delimiter) {}

  /// Returns the fields of `row`, or none if its quoting is malformed. They may point into `row`,
  /// and are valid until the next call.
  std::span<const Field> split(std::string_view row);

 private:
  bool is_delimiter(char byte) const {
    return byte == delimiter_ || (delimiter_ == ' ' && byte == '\t');
  }
  bool is_padding(char byte) const { return byte == ' ' || (byte == '\t' && delimiter_ != '\t'); }

  // Each takes a field off the front of `rest_`, or returns false if it is malformed.
  bool take_plain();
  bool take_quoted();
  std::string_view unescape(std::string_view quoted);

  char delimiter_;
  std::string_view rest_;
  std::vector<Field> fields_;
  std::string unescaped_;
};

}  // namespace wormpath
