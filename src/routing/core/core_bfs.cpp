// The search always advances on the side whose frontier has fewer edges.
//
// One byte per node records which side has reached it, so that a core's marks fit the L1 cache.
// Each step looks for a meeting before it builds the next layer, since the last layer is the
// largest and is never needed. No parents are stored: the path is traced back through the marks.
#include "routing/core/core_bfs.hpp"

#include <algorithm>

namespace wormpath {

CoreBfs::CoreBfs(const Adjacency& graph) : graph_(graph), marks_(graph.node_count()) {
  for (Side& side : sides_) side.queue.resize(graph.node_count() + 1);
}

bool CoreBfs::connect(std::span<const Node> from, std::span<const Node> to,
                      std::vector<Node>& path) {
  const bool found = search(from, to, path);
  std::uint8_t* const marks = marks_.data();
  for (Side& side : sides_) {
    for (const Node node : std::span(side.queue.data(), side.end)) marks[node] = 0;
    side.end = 0;
  }
  return found;
}

bool CoreBfs::search(std::span<const Node> from, std::span<const Node> to,
                     std::vector<Node>& path) {
  const std::uint8_t* const marks = marks_.data();
  start(0, from);
  for (const Node node : to) {
    if (marks[node] != 0) {
      path.push_back(node);
      return true;
    }
  }
  start(1, to);

  while (sides_[0].volume > 0 && sides_[1].volume > 0) {
    const int side = sides_[0].volume <= sides_[1].volume ? 0 : 1;
    const Side& own = sides_[side];
    const std::uint8_t other = any_mark(1 - side);
    for (std::size_t i = own.begin; i < own.end; ++i) {
      const Node node = own.queue[i];
      for (const Node neighbor : graph_[node]) {
        if ((marks[neighbor] & other) == 0) continue;
        trace(0, side == 0 ? node : neighbor, path);
        std::ranges::reverse(path);
        trace(1, side == 0 ? neighbor : node, path);
        return true;
      }
    }
    build_layer(side);
  }
  return false;
}

void CoreBfs::start(int side, std::span<const Node> nodes) {
  Side& own = sides_[side];
  own.begin = own.volume = own.depth = 0;
  own.end = nodes.size();
  std::ranges::copy(nodes, own.queue.begin());
  for (const Node node : nodes) {
    marks_[node] = mark(side, 0);
    own.volume += graph_[node].size();
  }
}

void CoreBfs::build_layer(int side) {
  Side& own = sides_[side];
  std::uint8_t* const marks = marks_.data();
  Node* const queue = own.queue.data();
  const std::uint8_t new_mark = mark(side, ++own.depth);
  const std::size_t layer_end = own.end;
  std::size_t end = layer_end;
  for (std::size_t i = own.begin; i < layer_end; ++i) {
    // This loop has no branches, because the CPU cannot predict whether a neighbor is new.
    for (const Node neighbor : graph_[queue[i]]) {
      const std::uint8_t old_mark = marks[neighbor];
      const bool is_new = old_mark == 0;
      queue[end] = neighbor;
      end += static_cast<std::size_t>(is_new);
      marks[neighbor] =
          static_cast<std::uint8_t>(old_mark | (-static_cast<int>(is_new) & new_mark));
    }
  }
  std::size_t volume = 0;
  for (std::size_t i = layer_end; i < end; ++i) volume += graph_[queue[i]].size();
  own.begin = layer_end;
  own.end = end;
  own.volume = volume;
}

void CoreBfs::trace(int side, Node node, std::vector<Node>& path) const {
  path.push_back(node);
  for (std::uint32_t depth = sides_[side].depth; depth-- > 0;) {
    const std::uint8_t wanted = mark(side, depth);
    node = *std::ranges::find_if(graph_[node], [&](Node next) { return marks_[next] == wanted; });
    path.push_back(node);
  }
}

}  // namespace wormpath
