#include "formats/node_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <set>

#include "formats/header.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

constexpr std::array<std::string_view, 12> node_id_headings{
    "id",       "nodeid", "vertexid", "userid", "accountid", "personid",
    "memberid", "did",    "steamid",  "node",   "vertex",    "key"};
constexpr std::array<std::string_view, 12> node_name_headings{
    "label",    "name",   "fullname", "displayname", "nodename", "screenname",
    "username", "handle", "login",    "acct",        "nickname", "title"};

/// Lowercases a heading and removes its separators, so that "Node_ID" becomes "nodeid".
std::string plain_heading(std::string_view heading) {
  std::string word = ascii_lowercase(trim_blanks(heading));
  std::erase_if(word, [](char letter) {
    return std::string_view(" _-.:#*").find(letter) != std::string_view::npos;
  });
  return word;
}

/// Looks at the first rows of a table of nodes.
class NodeColumnChooser {
 public:
  NodeColumnChooser(const Table& table, const IdTable& graph_ids,
                    const std::vector<std::string>& choices)
      : table_(table),
        graph_ids_(graph_ids),
        choices_(choices),
        headings_(table.facts().headings),
        rows_(table.sample()) {
    if (headings_.empty()) find_header_row();
    width_ = headings_.size();
    for (const SampleRow& row : rows_) width_ = std::max(width_, row.width());
  }

  NodeColumnChoice choose() const {
    if (rows_.empty())
      table_.fail(0, "the table of nodes has no rows; write an id and a name on each line");
    NodeColumnChoice choice{.rows_above_data = table_.sample().size() - rows_.size()};
    if (!choices_.empty() && choices_.size() != 2) refuse("two columns are needed");
    choice.id = choices_.empty() ? id_column() : chosen_column(choices_[0]);
    choice.names =
        choices_.empty() ? name_columns(choice.id) : std::vector{chosen_column(choices_[1])};
    if (choice.names.front() == choice.id) refuse("the ids and the names need different columns");
    choice.description = fmt::format("ids come from column {} and names from column {}",
                                     column_name(choice.id), column_name(choice.names.front()));
    return choice;
  }

 private:
  bool is_graph_id(std::string_view cell) const {
    return graph_ids_.find(id_in_cell(cell, graph_ids_)).has_value();
  }

  bool is_known_heading(std::string_view cell) const {
    const std::string word = plain_heading(cell);
    return std::ranges::count(node_id_headings, word) +
                   std::ranges::count(node_name_headings, word) >
               0 ||
           (!is_integer(word) && std::ranges::count(choices_, word, plain_heading) > 0);
  }

  /// The header is above the first row that has a node of the graph. It is the last row there with
  /// a known heading, or else a row without numbers that is directly above rows with numbers.
  void find_header_row() {
    const auto has = [](const SampleRow& row, const auto& test) {
      return std::ranges::any_of(row.cells, test);
    };
    std::optional<std::size_t> header;
    for (std::size_t i = 0; i < rows_.size() && i <= max_title_rows; ++i) {
      const SampleRow& row = rows_[i];
      const bool has_node = has(row, [&](const std::string& cell) { return is_graph_id(cell); });
      const bool has_heading = has(row, [&](const std::string& cell) {
        return is_known_heading(cell) && !is_graph_id(cell);
      });
      if (has_node) {
        const bool follows_words = i > 0 && has(row, is_integer) && !has(rows_[i - 1], is_quantity);
        if (!header && follows_words && rows_[i - 1].could_be_pair()) header = i - 1;
        break;
      }
      if (has_heading && row.could_be_pair()) header = i;
    }
    if (!header) return;
    headings_ = rows_[*header].cells;
    rows_ = rows_.subspan(*header + 1);
  }

  std::optional<std::size_t> column_headed(std::string_view word) const {
    const auto found = std::ranges::find(headings_, word, plain_heading);
    if (found == headings_.end()) return std::nullopt;
    return static_cast<std::size_t>(found - headings_.begin());
  }

  std::size_t chosen_column(const std::string& choice) const {
    if (const auto column = column_headed(plain_heading(choice))) return *column;
    const std::size_t number = parse_number<std::size_t>(choice).value_or(0);
    if (number == 0 || number > width_) refuse("there is no column " + excerpt(choice));
    return number - 1;
  }

  /// Counts the different cells of a column that `test` accepts.
  template <class Test>
  std::size_t count_different(std::size_t column, const Test& test) const {
    std::set<std::string_view> cells;
    for (const SampleRow& row : rows_) {
      if (!row[column].empty() && test(row[column])) cells.insert(row[column]);
    }
    return cells.size();
  }

  std::size_t id_column() const {
    std::vector<std::size_t> matches(width_);
    for (std::size_t column = 0; column < width_; ++column)
      matches[column] =
          count_different(column, [&](std::string_view cell) { return is_graph_id(cell); });
    const std::size_t most = matches.empty() ? 0 : std::ranges::max(matches);
    std::vector<std::size_t> headed;
    for (const std::string_view heading : node_id_headings) {
      if (const auto column = column_headed(heading); column && 2 * matches[*column] >= most)
        headed.push_back(*column);
    }
    // A heading such as "new_id" beside "id" shows that the nodes were numbered twice.
    for (std::size_t column = 0; !headed.empty() && column < headings_.size(); ++column) {
      if (plain_heading(headings_[column]).ends_with("id") &&
          matches[column] > matches[headed.front()])
        refuse("several columns could hold the graph's ids");
    }
    if (!headed.empty()) return headed.front();
    if (most == 0) refuse("no column holds the graph's ids");
    if (std::ranges::count_if(matches, [&](std::size_t count) { return 2 * count > most; }) > 1)
      refuse("several columns could hold the graph's ids");
    return static_cast<std::size_t>(std::ranges::find(matches, most) - matches.begin());
  }

  std::vector<std::size_t> name_columns(std::size_t id) const {
    // A column whose values mostly repeat holds a class, such as a team, whatever its heading is.
    const auto tells_nodes_apart = [&](std::size_t column) {
      return 2 * count_different(column, [](std::string_view) { return true; }) > rows_.size();
    };
    std::vector<std::size_t> columns;
    for (const std::string_view heading : node_name_headings) {
      if (const auto column = column_headed(heading); column && column != id)
        columns.push_back(*column);
    }
    if (std::ranges::any_of(columns, tells_nodes_apart))
      std::erase_if(columns, std::not_fn(tells_nodes_apart));
    if (!columns.empty()) return columns;
    std::vector<std::size_t> filled;
    for (std::size_t column = 0; column < width_; ++column) {
      if (column == id || count_different(column, [](std::string_view) { return true; }) == 0)
        continue;
      filled.push_back(column);
      if (count_different(column, std::not_fn(is_quantity)) > 0) columns.push_back(column);
    }
    if (filled.empty()) refuse("there is no column of names beside the ids");
    if (columns.size() != 1 || (filled.size() > 1 && !tells_nodes_apart(columns.front())))
      refuse("it is not clear which column holds the names");
    return columns;
  }

  std::string column_name(std::size_t column) const {
    const bool has_heading = column < headings_.size() && !headings_[column].empty();
    return has_heading ? excerpt(headings_[column]) : std::to_string(column + 1);
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    const auto listed = [](const std::vector<std::string>& cells) {
      return excerpt(fmt::to_string(fmt::join(cells, ",")), 200);
    };
    table_.fail(0,
                fmt::format("{}; pass $(node_columns) with the column of ids and that of names, "
                            "by heading or by number from 1. {}The first row is {}",
                            problem,
                            headings_.empty() ? "" : "The headings are " + listed(headings_) + ". ",
                            listed(rows_.front().cells)));
  }

  const Table& table_;
  const IdTable& graph_ids_;
  const std::vector<std::string>& choices_;
  std::vector<std::string> headings_;
  Sample rows_;  ///< The rows below the header.
  std::size_t width_ = 0;
};

}  // namespace

std::string_view id_in_cell(std::string_view cell, const IdTable& graph_ids) {
  if (!cell.ends_with(".0") || graph_ids.find(cell)) return cell;
  const std::string_view digits = cell.substr(0, cell.size() - 2);
  return is_integer(digits) ? digits : cell;
}

NodeColumnChoice choose_node_columns(const Table& table, const IdTable& graph_ids,
                                     const std::vector<std::string>& choices) {
  return NodeColumnChooser(table, graph_ids, choices).choose();
}

}  // namespace wormpath
