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
  std::size_t line = 0;      ///< The number of the line on which the row begins, counting from 1.
  bool after_blank = false;  ///< Whether a blank line separates it from the previous row.
};

/// Reads the rows of a delimited text file, for the readers of edge lists and lists of names. It
/// reads the first rows ahead, so that the layout can be detected even if the file is a pipe.
class RowReader {
 public:
  explicit RowReader(TextReader text);
  RowReader(const std::string& path, const std::string& encoding)
      : RowReader(TextReader(path, encoding)) {}

  /// Returns the rows that were read ahead. `next` still starts at the first of them.
  const std::vector<Row>& sample() const { return sample_; }
  /// These return the first and the last comment above the first row, with its "#" or "%", or "".
  const std::string& first_comment() const { return first_comment_; }
  const std::string& last_comment() const { return last_comment_; }
  /// Returns the delimiter that Excel's "sep=" line at the top declares, if there is such a line.
  std::optional<char> declared_delimiter() const { return declared_delimiter_; }
  /// Returns the line number of the first comment so far that has no space after its marker, or 0.
  /// Such a line, as in "#rust,bob", could also be a row that begins with a hashtag.
  std::size_t unspaced_comment_line() const { return unspaced_comment_line_; }
  /// Returns the line number of the first comment so far that has no space after its marker and as
  /// many cells as an earlier row, or 0.
  std::size_t row_like_comment_line() const { return row_like_comment_line_; }

  /// Returns the next row, which is valid until the next call, or null at the end of the file.
  const Row* next();

  const std::string& name() const { return text_.name(); }
  /// Returns `message` with "FILE, line N: " in front.
  std::string located(std::size_t line, std::string_view message) const;
  /// Throws an Error that gives the file's name, the line and `message`.
  [[noreturn]] void fail(std::size_t line, std::string_view message) const;

 private:
  std::optional<std::string_view> read_line();
  bool read_row();
  /// Whether the line is a whole row of wormpath's own table, where "#tag" may lack its quotes.
  bool is_row_of_own_table(std::string_view line) const;
  void note_comment(std::string_view comment);
  void read_rest_of_quoted_field();

  TextReader text_;
  std::string buffer_;
  std::size_t line_start_ = 0;  ///< The offset of the next line in `buffer_`.
  std::size_t line_ = 0;
  Row row_;
  std::vector<Row> sample_;
  std::size_t replayed_ = 0;  ///< How many rows of `sample_` have been returned by `next`.
  std::string first_comment_;
  std::string last_comment_;
  std::optional<char> declared_delimiter_;
  std::size_t unspaced_comment_line_ = 0;
  std::size_t row_like_comment_line_ = 0;
  /// The number of delimiters in the header of a table that wormpath wrote, or 0 in any other file.
  std::ptrdiff_t own_header_delimiters_ = 0;
};

}  // namespace wormpath
