#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "formats/syntax/json_reader.hpp"
#include "formats/table.hpp"
#include "formats/text_format.hpp"
#include "graph/id_table.hpp"

namespace wormpath {

/// The rows of JSON Lines or of one JSON array, for `open_input`. The rows are all objects, whose
/// keys are the headings, or all arrays of cells, or all single names.
class JsonRows final : public RowSource {
 public:
  /// `format` is `json_lines` or `json_array`.
  JsonRows(TextReader text, TextFormat format, RowsHold content);

  TableFacts facts() const override;
  std::optional<TableRow> next() override;

 private:
  enum class Strings : std::uint8_t {
    as_typed,  ///< They may have come from a table, so they are trimmed and "NA" is missing.
    exact,     ///< wormpath wrote them, so each is a name just as it stands.
  };

  bool move_to_row();
  void check_shape(JsonRecord::Shape shape);
  void place(const JsonField& field, Strings strings);

  JsonReader json_;
  TextFormat format_;
  RowsHold content_;
  bool ended_ = false;
  std::size_t rows_read_ = 0;
  std::optional<JsonRecord::Shape> shape_;
  IdTable keys_;  ///< It gives each key the number of its column.
  std::vector<Field> cells_;
};

}  // namespace wormpath
