#include "routing/knowledge/gone_neighbors.hpp"

namespace wormpath {

void GoneNeighbors::add(Query list, Node gone_node) {
  edges_.emplace(gone_node, list);
  if (may_be_private_ && !nodes_.is_avoided(gone_node)) ++counts_[key_of(list)];
}

std::optional<Query> GoneNeighbors::take_edge_to(Node node) {
  const auto edge = edges_.extract(node);
  if (edge.empty()) return std::nullopt;
  const auto count = counts_.find(key_of(edge.mapped()));
  if (count != counts_.end() && !nodes_.is_avoided(node) && --count->second == 0)
    counts_.erase(count);
  return edge.mapped();
}

void GoneNeighbors::recount() {
  counts_.clear();
  for (const auto& [node, list] : std::exchange(edges_, {})) add(list, node);
}

void GoneNeighbors::clear() {
  edges_.clear();
  counts_.clear();
}

}  // namespace wormpath
