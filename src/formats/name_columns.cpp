#include "formats/name_columns.hpp"

#include <span>
#include <string>

#include "formats/missing_values.hpp"
#include "text/characters.hpp"
#include "text/escape.hpp"

namespace wormpath {
namespace {

std::optional<std::size_t> column_of_names_beside(const Header& header, std::size_t id_column) {
  std::string role = folded_heading(header[id_column]);
  if (role.ends_with("id")) role.resize(role.size() - 2);
  if (role.empty()) return std::nullopt;
  const std::optional<std::size_t> column = header.find(role + "name");
  return column ? column : header.find(role + "label");
}

}  // namespace

NameColumns::NameColumns(const LinkReader& reader)
    : reader_(reader),
      id_columns_{reader.columns().source, reader.columns().target},
      columns_{column_of_names_beside(reader.header(), id_columns_[0]),
               column_of_names_beside(reader.header(), id_columns_[1])} {}

void NameColumns::add_row(const IdTable& ids, NodeNames& names) const {
  const std::span<const Field> cells = reader_.cells();
  for (std::size_t end = 0; end < columns_.size(); ++end) {
    const std::size_t column = columns_[end].value_or(cells.size());
    if (column >= cells.size() || id_columns_[end] >= cells.size()) continue;
    const std::string_view id = cells[id_columns_[end]].text;
    const auto [name, quoted] = cells[column];
    const bool is_usable = (quoted || !is_missing_word(name)) && name.size() <= max_id_bytes &&
                           valid_utf8_prefix(name) == name.size();
    const std::optional<Node> node = ids.find(id);
    if (node && is_usable) names.add(*node, id, restore_csv_text(name));
  }
}

}  // namespace wormpath
