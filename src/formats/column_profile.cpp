#include "formats/column_profile.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "formats/cell_lists.hpp"
#include "formats/missing_values.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

bool is_flag(std::string_view cell) {
  static const std::set<std::string> words{"true", "false", "yes",   "no",     "y",        "n",
                                           "t",    "f",     "on",    "off",    "none",     "wahr",
                                           "vrai", "faux",  "falso", "falsch", "verdadero"};
  return words.contains(ascii_lowercase(cell));
}

/// Whether a cell is a date such as "2024-05-17" or "17/05/2024", with or without a time.
bool is_date(std::string_view cell) {
  std::string shape(cell.substr(0, cell.find_first_of("T ")));
  for (char& c : shape) c = is_digit(c) ? '9' : c == '/' || c == '.' ? '-' : c;
  return shape == "9999-99-99" || shape == "99-99-9999" || shape == "9-99-9999" ||
         shape == "99-9-9999" || shape == "9-9-9999";
}

bool is_signed_integer(std::string_view cell) {
  return is_integer(cell.substr(cell.starts_with('-') ? 1 : 0));
}

bool is_address(std::string_view cell) {
  return cell.find('@') != cell.npos || cell.find("://") != cell.npos;
}

/// Whether a cell could be a time from this century, in seconds or milliseconds since 1970.
bool is_unix_time(std::string_view cell) {
  return (cell.size() == 10 || cell.size() == 13) && cell[0] == '1' && is_integer(cell);
}

ValueKind kind_of_values(Sample data, std::size_t column, std::size_t filled) {
  const auto count = [&](auto test) {
    return static_cast<std::size_t>(
        std::ranges::count_if(data, [&](const SampleRow& row) { return test(row[column]); }));
  };
  if (column_is(data, column, is_signed_integer)) return ValueKind::integers;
  // A node may well be called "n" or "no", so a very short file needs a longer word such as "true".
  if (column_is(data, column, is_flag) &&
      (data.size() > 3 || count([](std::string_view cell) { return cell.size() > 3; }) > 0))
    return ValueKind::flags;
  if (column_is(data, column, is_date)) return ValueKind::dates;
  if (column_is(data, column, is_quantity)) return ValueKind::measurements;
  if (column_is(data, column, is_address)) return ValueKind::addresses;
  const auto has_space = [](std::string_view cell) { return cell.find(' ') != cell.npos; };
  return count(has_space) * 2 > filled ? ValueKind::phrases : ValueKind::words;
}

unsigned style_of(Sample data, std::size_t column, std::size_t filled) {
  const auto is_one_character = [](std::string_view cell) { return cell.size() == 1; };
  unsigned style = column_is(data, column, is_one_character) ? 1 : 0;
  for (const std::string_view characters :
       {"0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", " ", ".@/", "#"}) {
    const auto cells = std::ranges::count_if(top_rows(data), [&](const SampleRow& row) {
      return row[column].find_first_of(characters) != std::string_view::npos;
    });
    const bool is_usual = std::cmp_greater(cells * 2, std::min(filled, top_rows(data).size()));
    style = style * 2 + (is_usual ? 1U : 0U);
  }
  return style;
}

}  // namespace

double ColumnProfile::range_overlap(const ColumnProfile& other) const {
  if (kind != ValueKind::integers || other.kind != kind) return 0;
  const double common = std::min(greatest, other.greatest) - std::max(least, other.least) + 1;
  const double whole = std::max(greatest, other.greatest) - std::min(least, other.least) + 1;
  return common > 0 ? common / whole : 0;
}

std::size_t ColumnProfile::shared_with(const ColumnProfile& other) const {
  return static_cast<std::size_t>(std::ranges::count_if(
      values, [&](const std::string& value) { return other.values.contains(value); }));
}

bool is_attribute(const ColumnProfile& column, const ColumnProfile& first,
                  const ColumnProfile& last) {
  const std::size_t values = column.values.size();
  const bool is_category =
      values * 2 <= last.values.size() &&
      (values <= first.values.size() || (first.is_text() && first.changes == 1));
  return !column.is_text() || column.heading_kind == HeadingKind::context || is_category ||
         column.filled * 2 <= last.filled;
}

Profiles profile_columns(const Header& header, Sample data) {
  constexpr std::size_t most_columns = 256;
  const std::size_t width = std::min(widest(data), most_columns);
  // The first row may be a header that was not recognized, such as one in another language.
  const Sample body = data.subspan(header.headings.empty() && data.size() > 2 ? 1 : 0);
  Profiles profiles;
  for (std::size_t index = 0; index < width; ++index) {
    ColumnProfile column{.index = index, .heading = header[index]};
    const auto add = [&](std::string_view value) {
      column.values.insert(ascii_lowercase(value.substr(value.starts_with('@') ? 1 : 0)));
    };
    std::string_view above;
    for (const SampleRow& row : data) {
      const std::string_view cell = row[index];
      if (cell.empty()) continue;
      ++column.filled;
      if (is_missing_word(cell)) continue;
      if (cell != std::exchange(above, cell)) ++column.changes;
      column.longest = std::max(column.longest, cell.size());
      if (const auto number = parse_number<std::int64_t>(cell)) {
        column.least = std::min(column.least, static_cast<double>(*number));
        column.greatest = std::max(column.greatest, static_cast<double>(*number));
      }
      if (const auto items = list_items(cell)) {
        std::ranges::for_each(*items, add);
      } else {
        add(cell);
      }
    }
    if (column.filled == 0) continue;
    if (!column.heading.empty() || (index == 0 && !header[1].empty()))
      column.heading_kind = kind_of_heading(column.heading);
    if (column.heading.empty() && column_is(body, index, is_relation_word))
      column.heading_kind = HeadingKind::context;
    column.kind = kind_of_values(body, index, column.filled);
    column.style = style_of(data, index, column.filled);
    column.counts_rows = data.size() > 1 && is_numbered(data, index);
    column.has_unix_times = column_is(body, index, is_unix_time);
    profiles.push_back(std::move(column));
  }
  return profiles;
}

}  // namespace wormpath
