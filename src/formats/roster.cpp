#include "formats/roster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <tuple>
#include <utility>

#include "formats/column_choice.hpp"
#include "formats/missing_values.hpp"
#include "formats/name_list.hpp"
#include "formats/open_table.hpp"
#include "formats/own_lists.hpp"
#include "text/characters.hpp"
#include "text/pasted.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Orders labels by their text, except that a number at the end counts by its value, so that
/// "class 2" comes before "class 10".
struct LabelOrder {
  static auto key(std::string_view label) {
    const std::size_t digits = label.find_last_not_of("0123456789") + 1;
    return std::tuple(label.substr(0, digits), label.size() - digits, label.substr(digits));
  }
  bool operator()(const std::string& one, const std::string& other) const {
    return key(one) < key(other);
  }
};

/// Returns a label without the differences that are usually slips of typing.
std::string plain_label(std::string_view label) {
  std::string plain = replace_all(replace_all(fold_case(label), " ", ""), "_", "");
  return plain.erase(plain.find_last_not_of(".,;:") + 1);
}

/// Sorts the rows of one table into groups by their labels.
class GroupCollector {
 public:
  explicit GroupCollector(const ReadOptions& options) : options_(options), missing_(options) {}

  /// Returns the group of a row, or null if the row has no label.
  StudyGroup* group_of(const Table& table, Field cell, std::size_t row_number) {
    cell.text = trim_blanks(cell.text);
    // A lookup that found nothing leaves an error value such as "#N/A" in a spreadsheet.
    if (starts_with_spreadsheet_error(cell.text)) cell = {};
    if (missing_.note(cell, row_number)) return nullptr;
    if (valid_utf8_prefix(cell.text) < cell.text.size()) {
      table.fail(row_number,
                 excerpt(cell.text) + " is not UTF-8; save the file as UTF-8, or pass $(encoding)");
    }
    if (has_control_character(cell.text)) {
      table.fail(row_number, excerpt(cell.text) +
                                 " holds a control character or a line break, so it cannot label a "
                                 "group; remove it, or check $(group_by)");
    }
    const std::string label = normalize_pasted_name(cell.text);
    StudyGroup& group = groups_[label];
    group.label = label;
    return &group;
  }

  std::vector<StudyGroup> finish(const Table& table, const Header& header) {
    if (groups_.empty())
      table.fail(0, "no row has both a name and a label; check $(group_by) and $(columns)");
    missing_.report(table, "rows without a group are left out");
    if (options_.warning) {
      warn_of_similar_labels(table);
      warn_of_lone_rows(table, header);
    }
    std::vector<StudyGroup> groups;
    groups.reserve(groups_.size());
    for (auto& entry : groups_) groups.push_back(std::move(entry.second));
    return groups;
  }

 private:
  void warn_of_similar_labels(const Table& table) const {
    constexpr int most_warnings = 5;
    int warnings = 0;
    std::map<std::string, const StudyGroup*> by_plain_label;
    for (const auto& [label, group] : groups_) {
      const auto [first, is_new] = by_plain_label.emplace(plain_label(label), &group);
      if (is_new || ++warnings > most_warnings) continue;
      options_.warning(table.located(
          0,
          fmt::format(
              "the labels {} ({}) and {} ({}) differ only by case, blanks or punctuation, and are "
              "read as two groups; spell them alike if they are one",
              excerpt(first->second->label), counted(first->second->names.size(), "row"),
              excerpt(label), counted(group.names.size(), "row"))));
    }
  }

  /// A label that occurs once is often a typing error, a row of totals, or an unknown header.
  void warn_of_lone_rows(const Table& table, const Header& header) const {
    const auto is_lone = [](const auto& entry) { return entry.second.names.size() == 1; };
    const auto lone = std::ranges::find_if(groups_, is_lone);
    if (lone == groups_.end()) return;
    const auto others = static_cast<std::uint64_t>(std::ranges::count_if(groups_, is_lone)) - 1;
    options_.warning(table.located(
        0,
        fmt::format("the label {} has only one row, with the name {}{}; check that this is meant{}",
                    excerpt(lone->first), excerpt(lone->second.names[0]),
                    others > 0 ? ", as is the case for " + counted(others, "other label") : "",
                    header.headings.empty() && !options_.header
                        ? ", or pass --header if the first row is a header"
                        : "")));
  }

  const ReadOptions& options_;
  MissingValues missing_;
  std::map<std::string, StudyGroup, LabelOrder> groups_;
};

/// Reads a table that wormpath wrote, such as answers with the user's own columns beside them.
std::vector<StudyGroup> read_own_roster(OwnTable& own, const Table& table,
                                        const ReadOptions& options, std::size_t max_names) {
  if (own.kind() == OwnKind::distances)
    table.fail(0, "a matrix of distances has no column of labels; leave out $(group_by)");
  if (options.columns.empty())
    table.fail(0, "a row here has several nodes; choose one, as in $(columns) source");
  const Header header{own.headings()};
  const std::size_t column = header.select(table, options.group_by, "group_by");
  BatchInput input = read_own_names(own, options, OtherColumns::keep, max_names);
  const std::vector<std::size_t>& positions = input.others.positions;
  const auto kept =
      static_cast<std::size_t>(std::ranges::find(positions, column) - positions.begin());
  if (kept == positions.size()) table.fail(0, same_column_twice);
  GroupCollector collector(options);
  for (std::size_t row = 0; row < input.names.size(); ++row) {
    StudyGroup* group =
        collector.group_of(table, {input.others.rows[row][kept]}, input.others.row_numbers[row]);
    if (group == nullptr) continue;
    group->names.push_back(std::move(input.names[row]));
    if (input.recorded.ids.empty()) continue;
    group->recorded.ids.push_back(std::move(input.recorded.ids[row]));
    group->recorded.api = input.recorded.api;
  }
  return collector.finish(table, header);
}

}  // namespace

std::vector<StudyGroup> read_roster_table(const std::string& path, const ReadOptions& options,
                                          std::size_t max_names) {
  Table table = open_table(path, options, RowsHold::names);
  if (std::optional<OwnTable> own = OwnTable::recognize(table, options))
    return read_own_roster(*own, table, options, max_names);
  NameReader reader(std::move(table), options);
  const std::size_t column = reader.header().select(reader.table(), options.group_by, "group_by");
  GroupCollector collector(options);
  std::size_t names = 0;
  while (const std::optional<std::string_view> name = reader.next()) {
    if (++names > max_names) reader.table().fail(reader.row_number(), too_many_names(max_names));
    const Field label = column < reader.cells().size() ? reader.cells()[column] : Field{};
    if (StudyGroup* group = collector.group_of(reader.table(), label, reader.row_number()))
      group->names.emplace_back(*name);
  }
  return collector.finish(reader.table(), reader.header());
}

std::vector<std::string> read_table_headings(const std::string& path, const ReadOptions& options) {
  const Table table = open_table(path, options, RowsHold::names);
  const Header header = find_header(table, options, RowsHold::names);
  std::vector<std::string> headings = header.headings;
  headings.resize(
      std::max(headings.size(), widest(table.sample().subspan(header.rows_above_data))));
  return headings;
}

}  // namespace wormpath
