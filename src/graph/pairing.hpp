// Rules for combining a node's out-list and in-list into one undirected list, under the edge rules
// `mutual` and `either`. The oracles and the routing layer share them.
#pragma once

#include "wormpath/oracle.hpp"

namespace wormpath {

constexpr Direction opposite(Direction direction) {
  return direction == Direction::out ? Direction::in : Direction::out;
}

/// Returns whether this one list settles the node's undirected list, so that the other need not be
/// read. It does if the node is gone or the fetch failed with no entries. Under `mutual` it also
/// does if the list is empty or hidden, since no edge can then be shown to be mutual.
constexpr bool decides_alone(Edges edges, const List& list) {
  if (list.state == ListState::gone) return true;
  if (!list.neighbors.empty()) return false;
  return list.state == ListState::failed ||
         (edges == Edges::mutual &&
          (list.state == ListState::hidden || list.state == ListState::complete));
}

/// Returns the state of the undirected list that a node's out-list and in-list form.
constexpr ListState joint_state(Edges edges, const List& out, const List& in) {
  if (decides_alone(edges, out)) return out.state;
  if (decides_alone(edges, in)) return in.state;
  for (const ListState state : {ListState::unfinished, ListState::failed}) {
    if (out.state == state || in.state == state) return state;
  }
  return out.state == in.state ? out.state : ListState::partial;
}

}  // namespace wormpath
