// Finds the stored nodes whose names begin with a text, for completing what a user is typing.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "store/node_table.hpp"

namespace wormpath {

struct NamePrefix {
  /// The column of the table `nodes` that holds what users type.
  enum class Column { name, id };
  /// Says who may be returned. `consenting` are the nodes that are known not to be discreet.
  enum class Audience { everybody, consenting };

  std::string text;  ///< The case of its ASCII letters is ignored.
  Column column = Column::name;
  Audience audience = Audience::everybody;
};

/// Whether the node may be offered to a user: it is not forgotten, gone or merged into another, and
/// it belongs to the audience.
bool may_offer(Store& store, Node node, const NodeRecord& record, NamePrefix::Audience audience);

/// Returns at most `limit` nodes that `may_offer` accepts. An exact match comes first, then the
/// nodes that users have asked for before, and then the others by their number of followers. The
/// time does not depend on the size of the store, so a large one is ranked by a part of its
/// matches.
std::vector<Node> complete_stored_name(Store& store, NodeTable& nodes, const NamePrefix& prefix,
                                       std::size_t limit);

}  // namespace wormpath
