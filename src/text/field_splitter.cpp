#include "text/field_splitter.hpp"

#include <algorithm>

#include "text/characters.hpp"

namespace wormpath {

std::span<const Field> FieldSplitter::split(std::string_view row) {
  fields_.clear();
  unescaped_.clear();
  // Fields point into this buffer, so it must not move while the row is split.
  if (unescaped_.capacity() < row.size()) unescaped_.reserve(row.size());
  for (rest_ = row;; rest_.remove_prefix(1)) {
    while (!rest_.empty() && is_padding(rest_[0])) rest_.remove_prefix(1);
    if (delimiter_ == ' ' &&
        (rest_.empty() || (fields_.size() >= 2 && (rest_[0] == '#' || rest_[0] == '{')))) {
      break;
    }
    // Some exports write ="007" to keep a spreadsheet from reading the id as a number.
    if (rest_.starts_with("=\"")) rest_.remove_prefix(1);
    if (!(rest_.starts_with('"') ? take_quoted() : take_plain())) return {};
    if (rest_.empty()) break;
  }
  return fields_;
}

bool FieldSplitter::take_plain() {
  std::size_t length = 0;
  for (; length < rest_.size() && !is_delimiter(rest_[length]); ++length) {
    if (rest_[length] == '\n') return false;
  }
  const std::string_view text = rest_.substr(0, length);
  const auto is_visible = [](char byte) { return byte > ' ' && byte < '\x7f'; };
  // This runs for every cell of a file, so the usual case avoids the call.
  const bool is_trim = length > 0 && is_visible(text.front()) && is_visible(text.back());
  fields_.emplace_back().text = is_trim ? text : trim_blanks(text);
  rest_.remove_prefix(length);
  return true;
}

bool FieldSplitter::take_quoted() {
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) {
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) return false;
  const std::string_view inside = rest_.substr(1, close - 1);
  std::size_t end = close + 1;
  while (end < rest_.size() && !is_delimiter(rest_[end]) && is_padding(rest_[end])) ++end;
  if (end < rest_.size() && !is_delimiter(rest_[end])) {
    // Files split by tabs or spaces seldom escape anything: "Weird Al" Yankovic is one id.
    const bool is_literal =
        (delimiter_ == '\t' || delimiter_ == ' ') &&
        std::none_of(inside.begin(), inside.end(), [&](char byte) { return is_delimiter(byte); });
    return is_literal && take_plain();
  }
  fields_.push_back({.text = unescape(inside), .quoted = true});
  rest_.remove_prefix(end);
  return true;
}

std::string_view FieldSplitter::unescape(std::string_view quoted) {
  if (quoted.find('"') == std::string_view::npos) return quoted;
  const std::size_t start = unescaped_.size();
  for (std::size_t at = 0; at < quoted.size(); at += quoted[at] == '"' ? 2 : 1) {
    unescaped_ += quoted[at];
  }
  return std::string_view(unescaped_).substr(start);
}

}  // namespace wormpath
