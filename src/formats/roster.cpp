#include "formats/roster.hpp"

#include <fmt/format.h>

#include <algorithm>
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

  std::vector<StudyGroup> finish(const Table& table) {
    if (groups_.empty())
      table.fail(0, "no row has both a name and a label; check $(group_by) and $(columns)");
    missing_.report(table, "rows without a group are left out");
    warn_of_similar_labels(table);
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
      const auto [first, is_new] =
          by_plain_label.emplace(replace_all(fold_case(label), " ", ""), &group);
      if (is_new || !options_.warning || ++warnings > most_warnings) continue;
      options_.warning(table.located(
          0, fmt::format("the labels {} ({}) and {} ({}) differ only by case or blanks, and are "
                         "read as two groups; spell them alike if they are one",
                         excerpt(first->second->label), counted(first->second->names.size(), "row"),
                         excerpt(label), counted(group.names.size(), "row"))));
    }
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
  const std::size_t column = Header{own.headings()}.select(table, options.group_by, "group_by");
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
  return collector.finish(table);
}

/// Unknown headings above plain names look like data, except that their label never recurs.
void warn_of_unrecognized_header(const NameReader& reader, std::size_t label_column,
                                 const ReadOptions& options) {
  const Sample rows = reader.table().sample();
  if (!options.warning || options.header || !reader.header().headings.empty() || rows.size() < 3)
    return;
  const std::string_view label = rows[0][label_column];
  const auto has_label = [&](const SampleRow& row) { return row[label_column] == label; };
  if (label.empty() || std::ranges::count_if(rows, has_label) > 1) return;
  options.warning(reader.table().located(
      rows[0].number,
      fmt::format("{} is read as a group of one; pass --header if this {} is a header",
                  excerpt(label), reader.table().facts().unit)));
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
  warn_of_unrecognized_header(reader, column, options);
  return collector.finish(reader.table());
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
