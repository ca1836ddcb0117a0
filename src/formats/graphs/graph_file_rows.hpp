#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "formats/graphs/graph_file.hpp"
#include "formats/read_options.hpp"
#include "formats/table.hpp"

namespace wormpath {

/// Presents a graph file as a table, so that its edges can serve as pairs and its nodes as names.
/// Each node is given as GraphFile::name_of says. If the user chooses columns, the table also has
/// each node's id and label.
class GraphFileRows final : public RowSource {
 public:
  /// If the nodes have both ids and labels, this sends a notice that says which of them are used.
  GraphFileRows(std::string name, GraphFile file, const ReadOptions& options, RowsHold content);

  const GraphFile& file() const { return file_; }
  TableFacts facts() const override;
  std::optional<TableRow> next() override;

 private:
  std::string name_;
  GraphFile file_;
  RowsHold content_;
  bool has_all_columns_;
  std::size_t rows_read_ = 0;
  std::vector<Field> cells_;
};

}  // namespace wormpath
