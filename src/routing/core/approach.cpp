// The two sides take turns to expand a whole layer, until they meet or each touches a ring.
//
// Neither the lists that are read nor the resulting paths depend on what else is cached, or on the
// order in which a server lists neighbors.
#include "routing/core/approach.hpp"

#include "base/require.hpp"

namespace wormpath {

Stop Approach::advance(Node source, Node target, Gateway* gateway) {
  WORMPATH_REQUIRE(source != target);
  meeting_.reset();
  if (lazy_core_ != nullptr) lazy_core_->restart();
  for (const int index : {0, 1}) {
    Side& side = sides_[index];
    side.layers.fit(knowledge_.nodes().count());
    side.layers.restart(index == 0 ? source : target);
    side.gap.reset();
    look_for_core(side);
  }
  for (int index = 0; sides_[0].touching.empty() || sides_[1].touching.empty(); index ^= 1) {
    if (!sides_[index].touching.empty()) continue;
    if (const Stop stop = expand(index, gateway); stop != Stop::none) return stop;
    if (meeting_ || sides_[index].layers.frontier().empty()) break;
    look_for_core(sides_[index]);
  }
  return Stop::none;
}

void Approach::look_for_core(Side& side) {
  side.touching.clear();
  side.inner = false;
  for (const Node node : side.layers.frontier()) {
    if (!rings_.touches(node) && (lazy_core_ == nullptr || !lazy_core_->touches(node))) continue;
    const bool inner = rings_.is_inner(node);
    if (inner && !side.inner) side.touching.clear();
    side.inner = side.inner || inner;
    if (inner == side.inner) side.touching.push_back(node);
  }
  if (!side.touching.empty()) return;
  for (const Node node : side.layers.frontier()) knowledge_.lists().prefetch(node);
}

Stop Approach::expand(int index, Gateway* gateway) {
  Side& side = sides_[index];
  Layers& own = side.layers;
  Layers& other = sides_[1 - index].layers;
  missing_.clear();
  for (const Node node : own.frontier()) {
    if (knowledge_.lists().fetchable({node})) missing_.push_back({node});
  }
  if (!missing_.empty()) {
    if (gateway == nullptr) return Stop::offline;
    if (const Stop stop = gateway->fetch(missing_); stop != Stop::none) return stop;
  }
  own.fit(knowledge_.nodes().count());
  other.fit(knowledge_.nodes().count());

  layer_lists_.clear();
  for (const Node node : own.frontier()) {
    if (knowledge_.lists().open({node}) && !side.gap) side.gap.emplace(own.depth(), node);
    layer_lists_.push_back(knowledge_.lists().entries({node}));
  }
  const auto nearness = [&](Node node) {
    return std::pair(other.depth_of(node), knowledge_.keys().of(node));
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

// Parents are found only now, so that ties are broken for the few nodes of one path rather than for
// every node.
void Approach::append_path_to_end(int index, Node node, std::vector<Node>& path) const {
  const Layers& layers = sides_[index].layers;
  path.push_back(node);
  for (std::uint32_t depth = layers.depth_of(node); depth-- > 0;) {
    const auto candidates = layers.layer(depth);
    std::optional<Node> parent;
    for (const Node candidate : candidates) {
      const bool lists_it = candidates.size() == 1 ||
                            std::ranges::count(knowledge_.lists().entries({candidate}), node) > 0;
      if (lists_it && (!parent || prefers(candidate, *parent))) parent = candidate;
    }
    if (!parent) return path.clear();  // A list has changed since it was read.
    path.push_back(node = *parent);
  }
}

}  // namespace wormpath
