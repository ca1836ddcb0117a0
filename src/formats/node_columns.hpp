// Chooses the columns of a table of nodes, for `add_node_table`.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "graph/id_table.hpp"

namespace wormpath {

struct NodeColumnChoice {
  std::size_t rows_above_data = 0;
  std::size_t id = 0;
  std::vector<std::size_t> names{};  ///< The first is shown in answers, and all can be typed.
  std::string description{};         ///< Tells the user which columns these are.
};

/// Returns the columns that `choices` gives by heading or number, or else those that the headings
/// and the ids of the graph point to. Throws Error if there is no single sensible reading.
NodeColumnChoice choose_node_columns(const Table& table, const IdTable& graph_ids,
                                     const std::vector<std::string>& choices);

/// Returns the id in a cell. A whole number loses the ".0" that pandas adds, unless the graph has
/// it.
std::string_view id_in_cell(std::string_view cell, const IdTable& graph_ids);

}  // namespace wormpath
