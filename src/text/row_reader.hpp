#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/text_reader.hpp"

namespace wormpath {

inline constexpr std::size_t max_line_bytes = 1 << 20;

/// A line that is neither blank nor a comment. A quoted field may carry it over several lines.
struct Row {
  std::string text;
  std::size_t line = 0;  ///< Where it begins, counting from 1.
  bool after_blank = false;
};

/// The rows of a delimited text file. The first are read ahead, so that the layout can be worked
/// out from them even when the file is a pipe.
class RowReader {
 public:
  RowReader(const std::string& path, const std::string& encoding);

  /// The first rows of the file; `next` returns them too.
  const std::vector<Row>& sample() const { return sample_; }
  /// The first and last comments above the first row, with their markers, or "".
  const std::string& first_comment() const { return first_comment_; }
  const std::string& last_comment() const { return last_comment_; }
  /// The delimiter that a leading "sep=" line gives, as Excel writes it.
  std::optional<char> declared_delimiter() const { return declared_delimiter_; }
  /// The first comment so far with a word right after its marker, as in a hashtag; 0 if none.
  std::size_t unspaced_comment_line() const { return unspaced_comment_line_; }

  /// Valid until the next call; null at the end of the file.
  const Row* next();

  const std::string& name() const { return text_.name(); }
  /// "FILE, line N: `message`".
  std::string located(std::size_t line, std::string_view message) const;
  [[noreturn]] void fail(std::size_t line, std::string_view message) const;

 private:
  std::optional<std::string_view> read_line();
  bool read_row();
  void note_comment(std::string_view comment);
  void read_rest_of_quoted_field();

  TextReader text_;
  std::string buffer_;
  std::size_t line_start_ = 0;  ///< In `buffer_`.
  std::size_t line_ = 0;
  Row row_;
  std::vector<Row> sample_;
  std::size_t replayed_ = 0;
  std::string first_comment_;
  std::string last_comment_;
  std::optional<char> declared_delimiter_;
  std::size_t unspaced_comment_line_ = 0;
};

}  // namespace wormpath
