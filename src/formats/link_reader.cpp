#include "formats/link_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/delimiter.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// Whether an id looks like "1.23457E+17", which is a long number that a spreadsheet has rounded.
bool is_rounded_number(std::string_view id) {
  return id.size() > 5 && (id[1] == '.' || id[1] == ',') && is_quantity(id) &&
         (id.find("E+") != npos || id.find("e+") != npos);
}

/// Whether an id is what statistics programs write for a missing value ("NA"), or for an integer in
/// a column that has missing values ("7.0").
bool is_damaged_number(std::string_view id) {
  const std::string word = ascii_lowercase(id);
  return word == "na" || word == "nan" || word == "null" || word == "none" || word == "inf" ||
         (id.ends_with(".0") && is_integer(id.substr(0, id.size() - 2)));
}

/// Removes single or typographic quotes if they enclose both ids. Such quotes are often part of an
/// id, so a pair around only one id is kept.
void strip_other_quotes(NamedLink& link) {
  constexpr std::pair<std::string_view, std::string_view> quotes[] = {
      {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}};
  for (const auto& quote : quotes) {
    const std::size_t both = quote.first.size() + quote.second.size();
    const auto is_wrapped = [&](std::string_view id) {
      return id.size() > both && id.starts_with(quote.first) && id.ends_with(quote.second);
    };
    if (!is_wrapped(link.source) || !is_wrapped(link.target)) continue;
    link.source = link.source.substr(quote.first.size(), link.source.size() - both);
    link.target = link.target.substr(quote.first.size(), link.target.size() - both);
    return;
  }
}

}  // namespace

LinkReader::LinkReader(const std::string& path, const ReadOptions& options)
    : rows_(path, options.encoding),
      layout_(detect_layout(rows_, options)),
      splitter_(layout_.delimiter) {
  for (std::size_t skipped = 0; skipped < layout_.skipped_rows; ++skipped) rows_.next();
}

std::optional<NamedLink> LinkReader::next() {
  while (const Row* row = rows_.next()) {
    last_line_ = row->line;
    const NamedLink link = parse(*row);
    // Files joined with `cat` repeat their header.
    const std::optional<NamePair>& header = layout_.header;
    if (header && link.source == header->source && link.target == header->target &&
        !is_integer(link.source)) {
      continue;
    }
    ++link_count_;
    return link;
  }
  check_whole_file();
  return std::nullopt;
}

NamedLink LinkReader::parse(const Row& row) {
  const std::span<const Field> fields = splitter_.split(row.text);
  if (fields.empty()) {
    rows_.fail(row.line, fmt::format("the quotes in {} do not enclose whole fields; quote the "
                                     "whole id and double any quote inside it",
                                     excerpt(row.text)));
  }
  const auto [source, target] = layout_.columns;
  if (std::max(source, target) >= fields.size() || fields[source].text.empty() ||
      fields[target].text.empty()) {
    rows_.fail(
        row.line,
        fmt::format("{} lacks an id in column {} or {} (delimiter: {}); complete the row, "
                    "start it with # to skip it, or pass another $(delimiter)",
                    excerpt(row.text), source + 1, target + 1, delimiter_name(layout_.delimiter)));
  }
  if (fields.size() > layout_.width) check_extra_fields(row, fields);
  NamedLink link{fields[source].text, fields[target].text, layout_.undirected};
  if (layout_.matrix) {
    return {matrix_index(row, link.source), matrix_index(row, link.target), link.both_ways};
  }
  check_id(row, fields[source]);
  check_id(row, fields[target]);
  if (!is_digit(link.source[0]) && !fields[source].quoted) strip_other_quotes(link);
  if (layout_.type_column && *layout_.type_column < fields.size()) {
    link.both_ways |= ascii_lowercase(fields[*layout_.type_column].text) == "undirected";
  }
  return link;
}

void LinkReader::check_extra_fields(const Row& row, std::span<const Field> fields) const {
  // An optional weight such as 0.5 is harmless. An integer could be the end of "Apollo 11".
  const auto is_harmless = [](const Field& field) {
    return field.text.empty() || field.text.starts_with('#') ||
           (is_quantity(field.text) && !is_integer(field.text));
  };
  const std::span<const Field> extra = fields.subspan(layout_.width);
  if (std::all_of(extra.begin(), extra.end(), is_harmless)) return;
  rows_.fail(row.line,
             fmt::format("{0} has {1} columns where other rows have {2}; put ids that hold a {3} "
                         "in quotes, or pass $(delimiter) {3} to ignore the extra columns",
                         excerpt(row.text), fields.size(), layout_.width,
                         delimiter_name(layout_.delimiter)));
}

void LinkReader::check_id(const Row& row, const Field& id) {
  const auto refuse = [&](std::string_view cause_and_fix) {
    rows_.fail(row.line, fmt::format("the id {} {}", excerpt(id.text), cause_and_fix));
  };
  if (id.text.size() > max_id_bytes) {
    refuse(fmt::format("is longer than the limit of {} bytes; shorten it, or check $(delimiter)",
                       max_id_bytes));
  }
  if (is_integer(id.text)) {
    ++integer_ids_;
    return;
  }
  const bool among_numbers = integer_ids_ >= 2 && !std::exchange(some_id_is_text_, true);
  if (valid_utf8_prefix(id.text) < id.text.size()) {
    refuse("is not valid UTF-8; save the file as UTF-8, or pass $(encoding) (such as CP1252)");
  }
  if (has_control_character(id.text)) {
    refuse(
        "holds a control character or a line break; remove it, or check $(delimiter) and "
        "$(encoding)");
  }
  if (starts_with_spreadsheet_error(id.text)) {
    refuse("is a spreadsheet error; format the column as text and enter the id again");
  }
  if (id.quoted) return;
  if (refuses_damaged_numbers_ && among_numbers && is_damaged_number(id.text)) {
    refuse(
        "is among whole numbers, so it is probably a missing or reformatted number; correct the "
        "row, or quote the id if it is right");
  }
  if (is_rounded_number(id.text)) {
    refuse("is a rounded number; export the column as text, or quote the id if it is right");
  }
  if (id.text == "#" || id.text.find(" # ") != npos) {
    refuse("seems to hold a comment; give the comment a line of its own, or quote the id");
  }
  if (layout_.delimiter == ' ' && layout_.delimiter_is_guessed &&
      (id.text.ends_with(',') || id.text.ends_with(';'))) {
    refuse("ends in a delimiter that other rows lack; use one delimiter, or pass $(delimiter)");
  }
  some_id_starts_like_a_comment_ |= id.text.starts_with('#') || id.text.starts_with('%');
}

std::string_view LinkReader::matrix_index(const Row& row, std::string_view id) const {
  const std::uint64_t index = parse_number<std::uint64_t>(id).value_or(0);
  if (index == 0 || index > layout_.matrix->nodes) {
    rows_.fail(row.line, fmt::format("{} is not a Matrix Market index from 1 to {}; correct the "
                                     "entry or the size line",
                                     excerpt(id), layout_.matrix->nodes));
  }
  return id.substr(id.find_first_not_of('0'));
}

void LinkReader::check_whole_file() const {
  if (layout_.matrix && link_count_ != layout_.matrix->entries) {
    rows_.fail(last_line_, fmt::format("the file ends after {} entries, but its size line gives "
                                       "{}; download it again, or correct the size line",
                                       link_count_, layout_.matrix->entries));
  }
  if (some_id_starts_like_a_comment_ && rows_.unspaced_comment_line() != 0) {
    rows_.fail(rows_.unspaced_comment_line(),
               "this could be a comment or a row, since other ids begin with # or %; put such ids "
               "in quotes, or a space after the marker of a comment");
  }
}

}  // namespace wormpath
