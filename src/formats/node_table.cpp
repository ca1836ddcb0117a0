#include "formats/node_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "formats/edge_list.hpp"
#include "formats/graphs/graph_file_rows.hpp"
#include "formats/missing_values.hpp"
#include "formats/node_columns.hpp"
#include "formats/open_table.hpp"
#include "formats/own_graph.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Collects the nodes of a table of nodes, and adds them to a graph.
class NodeListing {
 public:
  explicit NodeListing(Graph& graph) : graph_(graph), is_listed_(graph.node_count()) {}

  Node add(std::string_view id) {
    const Node node = graph_.ids.intern(id);
    if (node < is_listed_.size()) is_listed_[node] = true;
    return node;
  }
  void add_name(Node node, std::string_view name) { names_.add(node, graph_.ids.text(node), name); }

  /// Adds every node of another graph, with the name that it has there.
  void add_nodes_of(const IdTable& ids, const NodeNames& names) {
    for (Node theirs = 0; theirs < ids.size(); ++theirs) {
      const Node node = add(ids.text(theirs));
      add_name(node, names.shown(theirs));
      if (!names.marks_discreet()) continue;
      const std::optional<bool> discreet = names.is_discreet(theirs);
      graph_.names.set_discreet(node, discreet ? fmt::to_string(*discreet) : "unknown");
    }
  }

  /// Completes the graph, and reports the ids that only one of the graph and the table has.
  void finish(const Table& table, const ReadOptions& options) {
    const auto unlisted = static_cast<std::size_t>(std::ranges::count(is_listed_, false));
    const std::size_t added = graph_.ids.size() - is_listed_.size();
    const auto example = [&](std::size_t node) {
      return excerpt(graph_.ids.text(static_cast<Node>(node)));
    };
    const auto first_unlisted =
        static_cast<std::size_t>(std::ranges::find(is_listed_, false) - is_listed_.begin());
    if (unlisted == is_listed_.size()) {
      table.fail(0, fmt::format("none of the graph's ids, such as {}, is in this table; check that "
                                "the files belong together, or pass $(node_columns)",
                                example(first_unlisted)));
    }
    graph_.out.extend_to(graph_.ids.size());
    if (graph_.directed) graph_.in.extend_to(graph_.ids.size());
    graph_.nodes_from_table = added;
    graph_.names.override_with(names_);
    if (names_.empty() && options.warning)
      options.warning(table.located(0, "this table gives no node a name other than its id"));

    std::string text;
    if (added > 0) {
      text = fmt::format("the graph has no edge for {} of this table, such as {}",
                         counted(added, "id"), example(is_listed_.size()));
    }
    if (unlisted > 0) {
      text +=
          fmt::format("{}this table lacks {} of the graph, such as {}", added > 0 ? ", and " : "",
                      counted(unlisted, "id"), example(first_unlisted));
    }
    if (added > 0 && unlisted > 0) {
      if (options.warning)
        options.warning(table.located(0, text + "; check that both write ids alike"));
    } else if (!text.empty() && options.notice) {
      options.notice(table.located(0, text));
    }
  }

 private:
  Graph& graph_;
  std::vector<bool> is_listed_;  ///< For each node that the graph had, whether the table has it.
  NodeNames names_;
};

/// Returns a cell of a row, or "" if it is a missing value. Throws Error if it is damaged.
std::string_view node_cell(const Table& table, const TableRow& row, std::size_t column,
                           const ReadOptions& options) {
  if (column >= row.cells.size()) return "";
  const auto [text, quoted] = row.cells[column];
  if (valid_utf8_prefix(text) < text.size())
    table.fail(row.number, excerpt(text) + " is not UTF-8; save the table of nodes as UTF-8");
  if (quoted || std::ranges::count(options.real_names, text) > 0) return text;
  if (is_missing_word(text)) return "";
  if (starts_with_spreadsheet_error(text) || is_rounded_number(text)) {
    table.fail(row.number, excerpt(text) +
                               " is what a spreadsheet makes of a name or a long number; "
                               "format the column as text, or quote the cell if it is right");
  }
  return text;
}

void read_node_rows(Table& table, const NodeColumnChoice& columns, const IdTable& graph_ids,
                    const ReadOptions& options, NodeListing& listing) {
  std::size_t width = table.facts().headings.empty() ? 0 : SIZE_MAX;
  std::string header_id;
  for (std::size_t skipped = 0; skipped < columns.rows_above_data; ++skipped) {
    const TableRow header = table.next().value();
    width = header.cells.size();
    header_id = columns.id < width ? header.cells[columns.id].text : "";
  }
  std::size_t rows_without_id = 0;
  while (const std::optional<TableRow> row = table.next()) {
    if (width == 0) width = row->cells.size();
    const auto is_filled = [](const Field& cell) { return !cell.text.empty(); };
    if (row->cells.empty() ||
        std::ranges::any_of(row->cells.subspan(std::min(width, row->cells.size())), is_filled)) {
      table.fail(row->number, excerpt(text_of(*row)) +
                                  " does not split into the columns of the first row; "
                                  "put quotes around a name with a delimiter or a quote in it");
    }
    const std::string_view cell = node_cell(table, *row, columns.id, options);
    rows_without_id += static_cast<std::size_t>(cell.empty());
    // Files joined with `cat` repeat their header.
    if (cell.empty() || (cell == header_id && !graph_ids.find(cell))) continue;
    if (cell.size() > max_id_bytes || has_control_character(cell))
      table.fail(
          row->number,
          excerpt(cell) + " is too long for an id, or holds a control character; correct the row");
    const Node node = listing.add(id_in_cell(cell, graph_ids));
    for (const std::size_t column : columns.names)
      listing.add_name(node, node_cell(table, *row, column, options));
  }
  if (rows_without_id > 0 && options.warning)
    options.warning(
        table.located(0, fmt::format("skipped {} without an id", counted(rows_without_id, "row"))));
}

/// Opens the table. An error's advice is replaced if it names an option that describes the graph.
Table open_node_table(const std::string& path, const ReadOptions& options) {
  try {
    return open_table(path, options, RowsHold::names);
  } catch (const Error& error) {
    if (error.option().empty()) throw;
    const std::string message = error.what();
    throw Error(error.kind(),
                message.substr(0, message.rfind("; ")) +
                    "; save the nodes as a CSV file in UTF-8, with the header id,name");
  }
}

}  // namespace

void add_node_table(Graph& graph, const GraphOptions& options) {
  if (options.nodes.empty()) {
    if (options.node_columns.empty()) return;
    throw Error(ErrorKind::usage, "$(node_columns) goes with $(nodes)");
  }
  // The options about the layout of a file describe the graph, and not this table.
  const ReadOptions reading{.encoding = options.encoding,
                            .notice = options.on_notice,
                            .columns = {"2"},  // This keeps a whole line from being one name.
                            .real_names = options.real_names,
                            .warning = options.on_warning ? options.on_warning : options.on_notice,
                            .table = options.node_table.get()};
  Table table = open_node_table(options.nodes, reading);
  NodeListing listing(graph);
  if (const auto* rows = dynamic_cast<const GraphFileRows*>(&table.source())) {
    listing.add_nodes_of(rows->file().ids, rows->file().names);
  } else if (std::optional<OwnTable> own = OwnTable::recognize(table, reading)) {
    const Graph exported = read_own_graph(*own, Edges::either, {});
    listing.add_nodes_of(exported.ids, exported.names);
  } else {
    const NodeColumnChoice columns = choose_node_columns(table, graph.ids, options.node_columns);
    if (reading.notice) reading.notice(table.located(0, columns.description));
    read_node_rows(table, columns, graph.ids, reading, listing);
  }
  listing.finish(table, reading);
}

Graph read_named_graph(const std::string& path, Edges edges, const GraphOptions& options) {
  if (path == "-" && options.nodes == "-")
    throw Error(ErrorKind::usage, "$(nodes) and the graph cannot both come from standard input");
  Graph graph = read_graph(path, edges, read_options_for(options));
  add_node_table(graph, options);
  return graph;
}

}  // namespace wormpath
