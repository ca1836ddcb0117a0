// What a node's two one-way lists add up to under `mutual` and `either`.
#pragma once

#include "wormpath/oracle.hpp"

namespace wormpath {

constexpr Direction opposite(Direction direction) {
  return direction == Direction::out ? Direction::in : Direction::out;
}

/// Whether the node's other list need not be read. Someone who follows nobody, or will not say
/// whom, shows no mutual edge whatever the other list holds.
constexpr bool decides_alone(Edges edges, const List& list) {
  if (list.state == ListState::gone) return true;
  if (!list.neighbors.empty()) return false;
  return list.state == ListState::failed ||
         (edges == Edges::mutual &&
          (list.state == ListState::hidden || list.state == ListState::complete));
}

/// The state of the node's undirected list.
constexpr ListState joint_state(Edges edges, const List& out, const List& in) {
  if (decides_alone(edges, out)) return out.state;
  if (decides_alone(edges, in)) return in.state;
  for (const ListState state : {ListState::unfinished, ListState::failed}) {
    if (out.state == state || in.state == state) return state;
  }
  return out.state == in.state ? out.state : ListState::partial;
}

}  // namespace wormpath
