#include "text/row_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "text/characters.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

constexpr std::size_t sample_rows = 200;
constexpr std::size_t sample_bytes = 256 << 10;
constexpr std::size_t npos = std::string_view::npos;

bool is_delimiter(char byte) {
  return byte == ',' || byte == ';' || byte == '\t' || byte == '|';
}

/// Whether a line holds no data. That includes a spreadsheet's empty row, which is saved as its
/// delimiters, a table's line of dashes, and the Ctrl-Z that ends a DOS file.
bool is_blank(std::string_view line) {
  while (!line.empty()) {
    if (line.starts_with("\"\"")) {
      line.remove_prefix(2);
    } else if (is_delimiter(line[0]) || line[0] == ' ' || line[0] == '-' || line[0] == '\f' ||
               line[0] == '\x1a') {
      line.remove_prefix(1);
    } else {
      return false;
    }
  }
  return true;
}

/// Whether a line begins with a percent-encoded letter, as in "%C3%89cole", and so is not a
/// comment.
bool is_percent_encoded(std::string_view line) {
  return line.size() > 5 && line[3] == '%' && line.find_first_not_of("0123456789ABCDEF", 1) == 3;
}

bool is_comment(std::string_view line) {
  if (line[0] == '#') return !starts_with_spreadsheet_error(line);
  if (line[0] == '%') return !is_percent_encoded(line);
  if (line.starts_with("```")) return true;
  // A spreadsheet puts quotes around a comment that holds a delimiter.
  const std::size_t close = line.starts_with("\"# ") ? line.find('"', 1) : npos;
  return close != npos && is_blank(line.substr(close + 1));
}

bool is_own_header(std::string_view line) {
  return line.find("target") != npos &&
         (line.find("source_ring") != npos || line.find("lower_bound") != npos);
}

std::optional<char> sep_line_delimiter(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || ascii_lowercase(line.substr(0, 4)) != "sep=") return std::nullopt;
  const std::string_view rest = line.substr(5);
  return rest == "\"" || is_blank(rest) ? std::optional(line[4]) : std::nullopt;
}

enum class LineStart : std::uint8_t { outside_quotes, inside_quotes };

/// Whether a quoted field is still open at the end of `line`.
bool ends_inside_quotes(std::string_view line, LineStart start) {
  bool inside = start == LineStart::inside_quotes;
  bool at_field_start = !inside;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (inside) {
      if (line.substr(at).starts_with("\"\"")) {
        ++at;
      } else {
        inside = line[at] != '"';
      }
    } else if (line[at] != ' ') {
      inside = at_field_start && line[at] == '"';
      at_field_start = is_delimiter(line[at]);
    }
  }
  return inside;
}

}  // namespace

RowReader::RowReader(TextReader text) : text_(std::move(text)) {
  for (std::size_t bytes = 0; sample_.size() < sample_rows && bytes < sample_bytes && read_row();) {
    if (sample_.empty() && !declared_delimiter_) {
      declared_delimiter_ = sep_line_delimiter(row_.text);
      if (declared_delimiter_) continue;
    }
    if (own_header_delimiters_ == 0 && is_own_header(row_.text))
      own_header_delimiters_ = std::ranges::count_if(row_.text, is_delimiter);
    sample_.push_back(row_);
    bytes += row_.text.size();
  }
}

const Row* RowReader::next() {
  if (replayed_ < sample_.size()) return &sample_[replayed_++];
  return read_row() ? &row_ : nullptr;
}

std::string RowReader::located(std::size_t line, std::string_view message) const {
  return fmt::format("{}, line {}: {}", name(), line, message);
}

void RowReader::fail(std::size_t line, std::string_view message) const {
  throw Error(ErrorKind::input_file, located(line, message));
}

std::optional<std::string_view> RowReader::read_line() {
  std::size_t end = buffer_.find('\n', line_start_);
  while (end == npos && buffer_.size() - line_start_ <= max_line_bytes) {
    buffer_.erase(0, line_start_);
    line_start_ = 0;
    const std::size_t searched = buffer_.size();
    if (!text_.append_to(buffer_)) {
      if (buffer_.empty()) return std::nullopt;
      buffer_ += '\n';
    }
    end = buffer_.find('\n', searched);
  }
  ++line_;
  if (end - line_start_ > max_line_bytes) {
    fail(line_, "the line is longer than the limit of 1 MiB; write one pair of ids on each line");
  }
  std::string_view line(buffer_.data() + line_start_, end - line_start_);
  line_start_ = end + 1;
  // Files joined with `cat` keep their byte-order marks.
  if (line.starts_with(utf8_bom)) line.remove_prefix(utf8_bom.size());
  return line;
}

bool RowReader::read_row() {
  row_.after_blank = false;
  while (const std::optional<std::string_view> line = read_line()) {
    const std::string_view content = trim_blanks(*line);
    if (is_blank(content)) {
      row_.after_blank = true;
    } else if (is_comment(content) && !is_row_of_own_table(content)) {
      note_comment(content);
    } else {
      row_.text = *line;
      row_.line = line_;
      if (line->find('"') != npos && ends_inside_quotes(*line, LineStart::outside_quotes))
        read_rest_of_quoted_field();
      return true;
    }
  }
  return false;
}

bool RowReader::is_row_of_own_table(std::string_view line) const {
  // A marker with a space after it is how users comment a row out.
  return own_header_delimiters_ > 0 && !line.starts_with("# ") &&
         std::ranges::count_if(line, is_delimiter) >= own_header_delimiters_;
}

void RowReader::note_comment(std::string_view comment) {
  if (sample_.empty()) {
    if (first_comment_.empty()) first_comment_ = comment;
    last_comment_ = comment;
  }
  if (comment.find_first_not_of("#%` \t-=") != 1) return;
  if (unspaced_comment_line_ == 0) unspaced_comment_line_ = line_;
  const std::ptrdiff_t delimiters = std::ranges::count_if(comment, is_delimiter);
  if (row_like_comment_line_ == 0 && delimiters > 0 && !sample_.empty() &&
      delimiters == std::ranges::count_if(sample_.back().text, is_delimiter))
    row_like_comment_line_ = line_;
}

void RowReader::read_rest_of_quoted_field() {
  for (bool inside = true; inside;) {
    const std::optional<std::string_view> line = read_line();
    if (!line || row_.text.size() + line->size() >= max_line_bytes) {
      fail(row_.line,
           "a quote is opened and never closed; close it, and double any quote inside a quoted id");
    }
    row_.text.append("\n").append(*line);
    inside = ends_inside_quotes(*line, LineStart::inside_quotes);
  }
}

}  // namespace wormpath
