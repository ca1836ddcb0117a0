#include "routing/core/approach.hpp"

namespace wormpath {

Stop Approach::run(Node source, Node target, const Supplier& supply) {
  meeting_.reset();
  for (const int index : {0, 1}) {
    Side& side = sides_[index];
    side.layers.fit(lists_.node_count());
    side.layers.restart(index == 0 ? source : target);
    side.gap.reset();
    look_for_core(side);
  }
  for (int index = 0; sides_[0].touching.empty() || sides_[1].touching.empty(); index ^= 1) {
    if (!sides_[index].touching.empty()) continue;
    if (const Stop stop = expand(index, supply); stop != Stop::none) return stop;
    if (meeting_ || sides_[index].layers.frontier().empty()) break;
    look_for_core(sides_[index]);
  }
  return Stop::none;
}

void Approach::look_for_core(Side& side) {
  side.touching.clear();
  side.inner = false;
  for (const Node node : side.layers.frontier()) {
    if (!rings_.touches(node)) continue;
    const bool inner = rings_.is_inner(node);
    if (inner && !side.inner) side.touching.clear();
    side.inner = side.inner || inner;
    if (inner == side.inner) side.touching.push_back(node);
  }
  if (!side.touching.empty()) return;
  for (const Node node : side.layers.frontier()) lists_.prefetch(node);
}

Stop Approach::expand(int index, const Supplier& supply) {
  Side& side = sides_[index];
  Layers& own = side.layers;
  Layers& other = sides_[1 - index].layers;
  missing_.clear();
  for (const Node node : own.frontier()) {
    if (lists_.fetchable({node})) missing_.push_back({node});
  }
  if (!missing_.empty()) {
    if (const Stop stop = supply(missing_); stop != Stop::none) return stop;
    own.fit(lists_.node_count());
    other.fit(lists_.node_count());
  }

  layer_lists_.clear();
  for (const Node node : own.frontier()) {
    if (lists_.open({node}) && !side.gap) side.gap.emplace(own.depth(), *lists_.state({node}));
    layer_lists_.push_back(lists_.neighbors({node}));
  }
  const auto nearness = [&](Node node) {
    return std::pair(other.depth_of(node), lists_.key(node));
  };
  for (const auto list : layer_lists_) {
    for (const Node neighbor : list) {
      if (own.contains(neighbor)) continue;
      own.add(neighbor);
      if (other.contains(neighbor) && (!meeting_ || nearness(neighbor) < nearness(*meeting_)))
        meeting_ = neighbor;
    }
  }
  own.close_layer();
  return Stop::none;
}

// Parents are found only now, so ties are broken for the few nodes of one path and not for all.
void Approach::append_path_to_end(int index, Node node, std::vector<Node>& path) const {
  const Layers& layers = sides_[index].layers;
  path.push_back(node);
  for (std::uint32_t depth = layers.depth_of(node); depth-- > 0;) {
    const auto candidates = layers.layer(depth);
    std::optional<Node> parent;
    for (const Node candidate : candidates) {
      const bool names_it =
          candidates.size() == 1 || std::ranges::count(lists_.neighbors({candidate}), node) > 0;
      if (names_it && (!parent || prefers(candidate, *parent))) parent = candidate;
    }
    path.push_back(node = *parent);
  }
}

}  // namespace wormpath
