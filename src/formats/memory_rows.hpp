#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/read_options.hpp"
#include "formats/table.hpp"

namespace wormpath {

/// The rows of a MemoryTable, such as a DataFrame, for `open_table`. It borrows the table.
class MemoryRows final : public RowSource {
 public:
  MemoryRows(std::string name, const MemoryTable& table) : name_(std::move(name)), table_(table) {}

  TableFacts facts() const override;
  std::optional<TableRow> next() override;

 private:
  std::string name_;
  const MemoryTable& table_;
  std::size_t rows_read_ = 0;
  std::vector<Field> cells_;
};

}  // namespace wormpath
