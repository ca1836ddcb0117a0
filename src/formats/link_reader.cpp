#include "formats/link_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/column_choice.hpp"
#include "formats/delimiter.hpp"
#include "formats/lookalikes.hpp"
#include "formats/node_cells.hpp"
#include "graph/id_table.hpp"
#include "text/characters.hpp"
#include "text/escape.hpp"

namespace wormpath {
namespace {

constexpr std::size_t npos = std::string_view::npos;

constexpr unsigned letter_class = 1;
constexpr unsigned special_class = 2;

/// Returns the union of the classes of the bytes in `id`. Digits have no class. `letter_class` has
/// the ASCII letters and the punctuation that no check of an id looks for.
unsigned byte_classes(std::string_view id) {
  static constexpr auto classes = [] {
    std::array<std::uint8_t, 256> table{};
    table.fill(special_class);
    for (unsigned char byte = 'a'; byte <= 'z'; ++byte)
      table[byte] = table[byte - 'a' + 'A'] = letter_class;
    for (const unsigned char byte : std::string_view("_-.@/")) table[byte] = letter_class;
    for (unsigned char byte = '0'; byte <= '9'; ++byte) table[byte] = 0;
    return table;
  }();
  unsigned found = 0;
  for (const unsigned char byte : id) found |= classes[byte];
  return found;
}

/// Whether an id is what statistics programs write for a missing value ("NA"), or for an integer in
/// a column that has missing values ("7.0").
bool is_damaged_number(std::string_view id) {
  const std::string word = ascii_lowercase(id);
  return word == "na" || word == "nan" || word == "null" || word == "none" || word == "inf" ||
         is_float_of_integer(id);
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

LinkReader::LinkReader(Table table, const ReadOptions& options, LinkUse use)
    : table_(std::move(table)),
      options_(options),
      use_(use),
      text_(dynamic_cast<const DelimitedRows*>(&table_.source())),
      header_(find_header(table_, options, RowsHold::pairs)),
      type_column_(header_.find("type")),
      missing_(options) {
  choose_columns();
  if (options.notice) report_columns();
  table_.start_data(header_.rows_above_data, {columns_.source, columns_.target});
}

void LinkReader::choose_columns() {
  const Sample data = top_rows(table_.sample().subspan(header_.rows_above_data));
  refuse_labelled_matrix(table_, header_, data);
  const PairChoice choice = choose_pair_columns(table_, header_, options_);
  columns_ = choice.columns;
  if (data.empty()) return;
  if (text_ != nullptr) refuse_cut_ids(table_, data, columns_);
  if (text_ != nullptr && text_->delimiter_is_guessed()) {
    if (options_.columns.empty()) refuse_adjacency(table_, data, header_);
    if (!choice.is_named && !header_.is_a_row() && columns_ == IdColumns{})
      refuse_ids_with_delimiter(table_, data, text_->delimiter());
    // Rows may end in a weight that has no heading, unless they begin with R's row numbers.
    const std::size_t named = header_.is_a_row() ? header_.headings.size() : 0;
    const bool has_unnamed_weights = column_is(data, named, is_quantity) && !is_numbered(data);
    width_ = named == 0 || has_unnamed_weights ? narrowest(data) : named;
    width_ = std::max({width_, columns_.source + 1, columns_.target + 1});
  }
  refuse_ids_saved_as_floats(table_, data, columns_);
  if (!choice.refusal.empty()) table_.fail(data[0].number, choice.refusal);
  if (!choice.warning.empty() && options_.warning)
    options_.warning(table_.located(0, choice.warning));
}

void LinkReader::report_columns() const {
  const std::string columns =
      fmt::format("ids come from columns {} and {}", columns_.source + 1, columns_.target + 1);
  for (std::size_t at = 0; at < header_.rows_above_data; ++at) {
    const SampleRow& row = table_.sample()[at];
    options_.notice(table_.located(
        row.number, at < header_.title_rows
                        ? "skipped the title " + excerpt(row.text)
                        : fmt::format("skipped the header {}; {}", excerpt(row.text), columns)));
  }
  if (!header_.is_a_row() && options_.columns.empty() && columns_ != IdColumns{})
    options_.notice(table_.located(0, columns));
}

std::optional<NamedLink> LinkReader::next() {
  for (;;) {
    std::optional<NamedLink> link;
    if (next_list_item_ < list_items_.size()) {
      const Field item{list_items_[next_list_item_++]};
      link = list_end_ == JoinedNames::End::target ? join(cell(columns_.source), item)
                                                   : join(item, cell(columns_.target));
    } else if (const std::optional<TableRow> row = table_.next()) {
      row_ = *row;
      if (is_ordinary_row()) {
        ++link_count_;
        return NamedLink{row_.cells[columns_.source].text, row_.cells[columns_.target].text,
                         table_.facts().undirected};
      }
      link = parse_row();
    } else {
      return std::nullopt;
    }
    if (!link) continue;
    ++link_count_;
    return link;
  }
}

Field LinkReader::cell(std::size_t column) const {
  return column < row_.cells.size() ? row_.cells[column] : Field{};
}

bool LinkReader::is_ordinary_row() const {
  if (!has_whole_link_ || type_column_ || row_.cells.size() > width_ ||
      row_.cells.size() <= std::max(columns_.source, columns_.target))
    return false;
  const std::string_view source = row_.cells[columns_.source].text;
  const std::string_view target = row_.cells[columns_.target].text;
  if (source.empty() || target.empty() || source.size() + target.size() > max_id_bytes)
    return false;
  const unsigned classes = byte_classes(source) | byte_classes(target);
  if (classes == 0) return integer_ids_ >= 2;
  // The first text among whole numbers needs a closer look.
  return classes == letter_class && (some_id_is_text_ || integer_ids_ < 2) &&
         !is_missing_word(source) && !is_missing_word(target) && !repeats_header();
}

bool LinkReader::repeats_header() const {
  if (!header_.is_a_row()) return false;
  const SampleRow& header = table_.sample()[header_.title_rows];
  const std::string_view source = cell(columns_.source).text;
  return source == header[columns_.source] && !is_integer(source) &&
         cell(columns_.target).text == header[columns_.target];
}

std::optional<NamedLink> LinkReader::parse_row() {
  if (text_ != nullptr && (row_.cells.size() > width_ ||
                           row_.cells.size() <= std::max(columns_.source, columns_.target)))
    check_width();
  if (repeats_header()) return std::nullopt;
  const Field source = cell(columns_.source);
  const Field target = cell(columns_.target);
  auto sources = list_items(source.text);
  auto targets = list_items(target.text);
  // If both cells are written as lists, they are ids, such as the coordinates "[0, 1]".
  if (sources.has_value() == targets.has_value() ||
      missing_.is_real_name((targets ? target : source).text))
    return join(source, target);
  if (first_list_row_ == 0) first_list_row_ = row_.number;
  list_end_ = targets ? JoinedNames::End::target : JoinedNames::End::source;
  const Field other = targets ? source : target;
  list_items_ = std::move(targets ? *targets : *sources);
  next_list_item_ = 0;
  const bool keeps_other = list_items_.empty() && use_ == LinkUse::graph && !other.text.empty();
  return keeps_other ? join(other, other) : std::nullopt;
}

std::optional<NamedLink> LinkReader::join(Field source, Field target) {
  const bool lacks_source = missing_.note(source, row_.number);
  const bool lacks_target = missing_.note(target, row_.number);
  if (!lacks_source) check_id(source, JoinedNames::End::source);
  if (!lacks_target) check_id(target, JoinedNames::End::target);
  if (lacks_source || lacks_target) {
    if ((lacks_source && lacks_target) || use_ == LinkUse::pairs) return std::nullopt;
    source = target = lacks_source ? target : source;
  } else {
    has_whole_link_ = true;
  }
  NamedLink link{source.text, target.text, table_.facts().undirected};
  if (text_ != nullptr && !is_digit(link.source[0]) && !source.quoted) strip_other_quotes(link);
  if (type_column_) link.both_ways |= ascii_lowercase(cell(*type_column_).text) == "undirected";
  return link;
}

void LinkReader::check_width() const {
  const std::string delimiter = delimiter_name(text_->delimiter());
  if (row_.cells.empty()) {
    table_.fail(row_.number, fmt::format("the quotes in {} do not enclose whole fields; quote the "
                                         "whole id and double any quote inside it",
                                         excerpt(row_.text)));
  }
  if (row_.cells.size() <= std::max(columns_.source, columns_.target)) {
    table_.fail(
        row_.number,
        fmt::format("{} lacks an id in column {} or {} (delimiter: {}); complete the row, "
                    "start it with # to skip it, or pass another $(delimiter)",
                    excerpt(row_.text), columns_.source + 1, columns_.target + 1, delimiter));
  }
  // An optional weight such as 0.5 is harmless. An integer could be the end of "Apollo 11".
  const auto is_harmless = [](const Field& field) {
    return field.text.empty() || field.text.starts_with('#') ||
           (is_quantity(field.text) && !is_integer(field.text));
  };
  if (std::ranges::all_of(row_.cells.subspan(width_), is_harmless)) return;
  table_.fail(row_.number,
              fmt::format("{0} has {1} columns where other rows have {2}; put ids that hold a {3} "
                          "in quotes, or pass $(delimiter) {3} to ignore the extra columns",
                          excerpt(row_.text), row_.cells.size(), width_, delimiter));
}

void LinkReader::check_id(const Field& id, JoinedNames::End end) {
  const auto refuse = [&](std::string_view cause_and_fix) {
    table_.fail(row_.number, fmt::format("the id {} {}", excerpt(id.text), cause_and_fix));
  };
  if (const std::string fault = fault_of_id(id); !fault.empty()) refuse(fault);
  if (is_integer(id.text)) {
    ++integer_ids_;
    return;
  }
  const bool among_numbers = integer_ids_ >= 2 && !std::exchange(some_id_is_text_, true);
  joined_names_.note(id.text, end, row_.number);
  if (missing_.is_real_name(id.text)) return;
  if (use_ == LinkUse::pairs && is_markup(id.text)) refuse(markup_fault);
  if (id.quoted) return;
  // In a graph, a damaged number would silently become a node. It spoils only one pair of a batch.
  if (use_ == LinkUse::graph && among_numbers && is_damaged_number(id.text)) {
    refuse(
        "is among whole numbers, so it is probably a missing or reformatted number; correct the "
        "row, or pass it to $(real_name) if it is right");
  }
  if (text_ == nullptr) return;
  if (id.text == "#" || id.text.find(" # ") != npos) {
    refuse("seems to hold a comment; give the comment a line of its own, or quote the id");
  }
  if (text_->delimiter() == ' ' && text_->delimiter_is_guessed() &&
      (id.text.ends_with(',') || id.text.ends_with(';'))) {
    refuse("ends in a delimiter that other rows lack; use one delimiter, or pass $(delimiter)");
  }
  some_id_starts_like_a_comment_ |= id.text.starts_with('#') || id.text.starts_with('%');
}

void LinkReader::finish(const std::function<bool(std::string_view)>& is_node) const {
  if (some_id_starts_like_a_comment_ && text_->lines().unspaced_comment_line() != 0) {
    table_.fail(text_->lines().unspaced_comment_line(),
                "this could be a comment or a row, since other ids begin with # or %; put such ids "
                "in quotes, or a space after the marker of a comment");
  }
  if (text_ != nullptr && text_->lines().row_like_comment_line() != 0 && options_.warning) {
    options_.warning(table_.located(text_->lines().row_like_comment_line(),
                                    "skipped as a comment, although it looks like a row; put an id "
                                    "that begins with # or % in quotes"));
  }
  if (!has_whole_link_ && missing_.count() > 0) {
    table_.fail(
        0, fmt::format(
               "every row lacks an id in column {} or {}{}; fill them in, choose "
               "other $(columns), or pass $(real_name) if a word such as NA is a name",
               columns_.source + 1, columns_.target + 1,
               text_ == nullptr ? "" : " (delimiter: " + delimiter_name(text_->delimiter()) + ")"));
  }
  joined_names_.check(table_, options_, is_node);
  if (first_list_row_ != 0 && options_.notice) {
    options_.notice(
        table_.located(first_list_row_, "a cell holds a list, so each of its items gets a link"));
  }
  missing_.report(table_,
                  use_ == LinkUse::graph ? "such rows add no link" : "such rows are left out");
}

}  // namespace wormpath
