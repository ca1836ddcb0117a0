#include "formats/open_table.hpp"

#include <memory>
#include <utility>

#include "formats/graphs/graph_file_rows.hpp"
#include "formats/open_input.hpp"

namespace wormpath {

Table open_table(const std::string& path, const ReadOptions& options, RowsHold content) {
  OpenedInput input = open_input(path, options, content);
  if (!input.graph) return Table(std::move(input.rows));
  return Table(
      std::make_unique<GraphFileRows>(input.name, std::move(*input.graph), options, content));
}

}  // namespace wormpath
