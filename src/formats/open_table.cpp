#include "formats/open_table.hpp"

#include <memory>

#include "formats/memory_rows.hpp"
#include "text/row_reader.hpp"

namespace wormpath {

Table open_table(const std::string& path, const ReadOptions& options, RowsHold content) {
  if (options.table != nullptr) return Table(std::make_unique<MemoryRows>(path, *options.table));
  return Table(std::make_unique<DelimitedRows>(std::make_unique<RowReader>(path, options.encoding),
                                               options, content));
}

}  // namespace wormpath
