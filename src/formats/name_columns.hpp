// A table of links can give a name beside each id, as "source_name" does beside "source". This
// collects those names for `read_graph`.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "formats/link_reader.hpp"
#include "graph/id_table.hpp"
#include "graph/node_names.hpp"

namespace wormpath {

class NameColumns {
 public:
  /// `reader` must outlive this object.
  explicit NameColumns(const LinkReader& reader);

  /// Whether the table has no column of names.
  bool empty() const { return !columns_[0] && !columns_[1]; }
  /// Adds the names in the reader's current row. The ids of that row must already be in `ids`.
  void add_row(const IdTable& ids, NodeNames& names) const;

 private:
  const LinkReader& reader_;
  std::array<std::size_t, 2> id_columns_;
  std::array<std::optional<std::size_t>, 2> columns_;  ///< The names for each of `id_columns_`.
};

}  // namespace wormpath
