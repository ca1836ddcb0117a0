#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "formats/delimited_rows.hpp"
#include "formats/graphs/graph_file.hpp"
#include "formats/table.hpp"

namespace wormpath {

/// Presents a graph file as a table, so that its edges can serve as pairs and its nodes as names.
class GraphFileRows final : public RowSource {
 public:
  GraphFileRows(std::string name, GraphFile file, RowsHold content)
      : name_(std::move(name)), file_(std::move(file)), content_(content) {}

  const GraphFile& file() const { return file_; }
  TableFacts facts() const override;
  std::optional<TableRow> next() override;

 private:
  /// A cell counts as quoted, because a declared node is real even if it is called "NA".
  Field cell_for(Node node) const { return {.text = file_.name_of(node), .quoted = true}; }

  std::string name_;
  GraphFile file_;
  RowsHold content_;
  std::size_t rows_read_ = 0;
  std::array<Field, 2> row_;
};

}  // namespace wormpath
