#include "formats/own_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "formats/name_list.hpp"
#include "formats/own_answers.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Reads some columns of nodes from each row of an export or of answers, with the nodes' ids.
class OwnNodeColumns {
 public:
  struct Entry {
    std::string name;
    std::string id;  ///< It is empty if the name is to be looked up as a user's text is.
  };

  OwnNodeColumns(OwnTable& table, const ReadOptions& options, std::size_t count_if_chosen)
      : table_(table),
        is_chosen_(!options.columns.empty()),
        columns_(is_chosen_ ? table.chosen_columns(options.columns, count_if_chosen)
                            : std::vector{table.column("source"), table.column("target")}),
        date_(table.column("as_of")) {
    if (table.kind() == OwnKind::answers) answers_.emplace(table);
    for (const OwnTable::Column column : columns_) {
      keys_.push_back(table.key(column));
      name_columns_.push_back(table.column(keys_.back() + "_name"));
    }
  }

  const std::vector<OwnTable::Column>& columns() const { return columns_; }
  /// Returns the API that the ids belong to, or "" if the table does not say.
  const std::string& api() const { return api_; }

  /// Returns an entry for each of the columns in the next row, or none at the end of the table.
  std::vector<Entry> next() {
    while (table_.next()) {
      if (answers_ && answers_->continues_answer()) continue;
      std::vector<Entry> entries;
      for (const OwnTable::Column column : columns_) entries.push_back({table_.node(column), ""});
      answers_ ? add_ids_of_answer(entries) : add_ids_of_edge(entries);
      return entries;
    }
    return {};
  }

 private:
  void add_ids_of_edge(std::vector<Entry>& entries) const {
    // Only an API or a function dates its edges.
    const bool is_dated = !table_.text(date_).empty();
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (table_.has(name_columns_[i]) &&
          (is_dated || is_exported_api_id(entries[i].name, table_.text(name_columns_[i]))))
        entries[i].id = entries[i].name;
    }
  }

  void add_ids_of_answer(std::vector<Entry>& entries) {
    const std::string api = answers_->api();
    if (api_.empty()) api_ = api;
    if (!api.empty() && api != api_)
      table_.fail(
          "these answers come from several APIs; give each API's answers a file of their own");
    const std::array<std::string, 2> ids = answers_->api_ids();
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (!is_chosen_) entries[i].id = ids[i];
      if (keys_[i] == "source_id" || keys_[i] == "target_id") entries[i].id = entries[i].name;
    }
  }

  OwnTable& table_;
  bool is_chosen_;
  std::vector<OwnTable::Column> columns_;
  OwnTable::Column date_;
  std::vector<std::string> keys_;               ///< The headings of `columns_`, in lower case.
  std::vector<OwnTable::Column> name_columns_;  ///< For each of `columns_`, that of its names.
  std::optional<OwnAnswers> answers_;
  std::string api_;
};

void keep_own_headings(const OwnTable& table, const OwnNodeColumns& nodes, BatchInput& input) {
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    if (std::ranges::count(nodes.columns(), column) > 0) continue;
    input.others.headings.push_back(table.headings()[column]);
    input.others.positions.push_back(column);
  }
}

void keep_own_cells(const OwnTable& table, BatchInput& input) {
  std::vector<std::string>& cells = input.others.rows.emplace_back();
  for (const std::size_t column : input.others.positions) cells.push_back(table.text(column));
  input.others.row_numbers.push_back(table.row_number());
}

void finish_recorded_ids(const OwnNodeColumns& nodes, RecordedIds& recorded) {
  recorded.api = nodes.api();
  if (std::ranges::all_of(recorded.ids, &std::string::empty)) recorded.ids = {};
}

}  // namespace

bool is_exported_api_id(std::string_view id, std::string_view name) {
  return (!name.empty() && name != id) || is_integer(id);
}

BatchInput read_own_pairs(OwnTable& table, const ReadOptions& options, OtherColumns others) {
  if (table.kind() == OwnKind::distances) {
    throw Error(ErrorKind::input_file,
                table.about_table("this is a matrix of distances; to ask for its pairs again, read "
                                  "it as the names of $(among)"));
  }
  OwnNodeColumns nodes(table, options, 2);
  BatchInput input;
  if (others == OtherColumns::keep) keep_own_headings(table, nodes, input);
  for (auto ends = nodes.next(); !ends.empty(); ends = nodes.next()) {
    input.pairs.push_back({std::move(ends[0].name), std::move(ends[1].name)});
    for (OwnNodeColumns::Entry& end : ends) input.recorded.ids.push_back(std::move(end.id));
    if (others == OtherColumns::keep) keep_own_cells(table, input);
  }
  finish_recorded_ids(nodes, input.recorded);
  return input;
}

BatchInput read_own_names(OwnTable& table, const ReadOptions& options, OtherColumns others,
                          std::size_t max_names) {
  const bool takes_every_node = options.columns.empty() || table.kind() == OwnKind::distances;
  if (takes_every_node && others == OtherColumns::keep) {
    throw Error(ErrorKind::input_file,
                table.about_table("a row here has several nodes, so $(keep_columns) needs "
                                  "$(columns) to choose one, in a table of edges or of answers"));
  }
  BatchInput input;
  if (table.kind() == OwnKind::distances) {
    input.names.assign(table.headings().begin() + 1, table.headings().end());
    return input;
  }
  OwnNodeColumns nodes(table, options, 1);
  if (others == OtherColumns::keep) keep_own_headings(table, nodes, input);
  std::set<std::pair<std::string, std::string>> seen;
  for (auto entries = nodes.next(); !entries.empty(); entries = nodes.next()) {
    for (auto& [name, id] : entries) {
      if (takes_every_node && !seen.emplace(name, id == name ? "" : id).second) continue;
      if (input.names.size() == max_names) table.fail(too_many_names(max_names));
      input.names.push_back(std::move(name));
      input.recorded.ids.push_back(std::move(id));
    }
    if (others == OtherColumns::keep) keep_own_cells(table, input);
  }
  finish_recorded_ids(nodes, input.recorded);
  if (takes_every_node && options.notice) {
    options.notice(
        table.about_table(fmt::format("the names are its {}, from the columns source and target",
                                      counted(input.names.size(), "different node"))));
  }
  return input;
}

}  // namespace wormpath
