#include "formats/graphs/graph_file_rows.hpp"

#include <fmt/format.h>

#include <array>
#include <span>
#include <utility>

namespace wormpath {

GraphFileRows::GraphFileRows(std::string name, GraphFile file, const ReadOptions& options,
                             RowsHold content)
    : name_(std::move(name)),
      file_(std::move(file)),
      content_(content),
      has_all_columns_(!options.columns.empty()) {
  if (!options.notice || has_all_columns_ || file_.names.empty()) return;
  const bool uses_labels = file_.id_kind == GraphFile::IdKind::serial;
  const std::string_view other = uses_labels ? "id" : "label";
  options.notice(fmt::format("{}: names come from the nodes' {}s; for their {}s, choose the {}",
                             name_, uses_labels ? "label" : "id", other,
                             content == RowsHold::names
                                 ? fmt::format("column {}", other)
                                 : fmt::format("columns source_{0},target_{0}", other)));
}

TableFacts GraphFileRows::facts() const {
  TableFacts facts{.name = name_, .unit = "node", .headings = {"name", "id", "label"}};
  if (content_ == RowsHold::pairs) {
    facts.unit = "edge";
    facts.headings = {"source", "target", "source_id", "target_id", "source_label", "target_label"};
  }
  if (!has_all_columns_) facts.headings.resize(content_ == RowsHold::pairs ? 2 : 1);
  return facts;
}

std::optional<TableRow> GraphFileRows::next() {
  const bool is_edge = content_ == RowsHold::pairs;
  if (rows_read_ == (is_edge ? file_.links.size() : file_.ids.size())) return std::nullopt;
  const std::array<Node, 2> ends{
      is_edge ? file_.links[rows_read_].source : static_cast<Node>(rows_read_),
      is_edge ? file_.links[rows_read_].target : 0};
  const std::span<const Node> nodes(ends.data(), is_edge ? 2 : 1);
  // A cell counts as quoted, because a declared node is real even if it is called "NA".
  const auto add = [&](std::string_view text) { cells_.push_back({.text = text, .quoted = true}); };
  cells_.clear();
  for (const Node node : nodes) add(file_.name_of(node));
  if (has_all_columns_) {
    for (const Node node : nodes) add(file_.ids.text(node));
    for (const Node node : nodes) {
      add(file_.names.shown(node).empty() ? file_.ids.text(node) : file_.names.shown(node));
    }
  }
  return TableRow{cells_, ++rows_read_};
}

}  // namespace wormpath
