#include "routing/core/core.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace wormpath {

Core::Core(const ListCache& lists, const Rings& rings) {
  reserve_large(doors_, lists.node_count());
  doors_.resize(lists.node_count());
  std::vector<std::pair<std::size_t, Node>> by_degree;
  for (const Node member : rings.members())
    by_degree.emplace_back(lists.neighbors({member}).size(), member);
  std::ranges::stable_sort(by_degree, std::greater(),
                           [](const auto& entry) { return entry.first; });
  for (const auto& [degree, member] : by_degree) members_.push_back(member);
  open_doors(lists);
  link_members(lists, rings);
}

std::size_t Core::bytes() const {
  return (members_.size() + graph_.entry_count() + entries_.size()) * sizeof(Node) +
         members_.size() * sizeof(std::uint64_t) + doors_.size() * sizeof(Door);
}

// Gives every node, inner ones too, the ranks whose lists name it. Filling in order of rank leaves
// them sorted.
void Core::open_doors(const ListCache& lists) {
  for (const Node member : members_) {
    for (const Node neighbor : lists.neighbors({member})) ++doors_[neighbor].count;
  }
  std::uint64_t total = 0;
  for (Door& door : doors_) {
    if (door.count > 1) door.first = static_cast<Node>(total += door.count);
  }
  if (total > std::numeric_limits<Node>::max())
    throw Error(ErrorKind::usage, "the core has over 4 billion edges; choose a smaller core size");
  reserve_large(entries_, total);
  entries_.resize(total);
  for (auto rank = static_cast<Node>(members_.size()); rank-- > 0;) {
    const auto neighbors = lists.neighbors({members_[rank]});
    for (const Node neighbor : neighbors) __builtin_prefetch(&doors_[neighbor], 1);
    for (const Node neighbor : neighbors) {
      Door& door = doors_[neighbor];
      (door.count == 1 ? door.first : entries_[--door.first]) = rank;
    }
  }
}

// A member's neighbors are those whose lists name it, and those that its own list names. The two
// differ only where a list is capped, or the network has changed between requests.
void Core::link_members(const ListCache& lists, const Rings& rings) {
  std::vector<Door> named_by;
  std::size_t arcs = 0;
  for (Node rank = 0; rank < members_.size(); ++rank) {
    arcs += named_by.emplace_back(std::exchange(doors_[members_[rank]], {rank, 0})).count;
  }
  std::vector<std::uint64_t> offsets{0};
  std::vector<Node> targets;
  reserve_large(targets, arcs);
  std::vector<Node> last_named(members_.size(), std::numeric_limits<Node>::max());
  for (Node rank = 0; rank < members_.size(); ++rank) {
    const Door& door = named_by[rank];
    for (const Node other :
         std::span(door.count > 1 ? &entries_[door.first] : &door.first, door.count)) {
      targets.push_back(other);
      last_named[other] = rank;
    }
    for (const Node neighbor : lists.neighbors({members_[rank]})) {
      if (rings.is_inner(neighbor) && last_named[doors_[neighbor].first] != rank)
        targets.push_back(doors_[neighbor].first);
    }
    if (targets.size() > offsets.back() + door.count)
      std::sort(&targets[offsets.back()], targets.data() + targets.size());
    offsets.push_back(targets.size());
  }
  graph_ = Adjacency(std::move(offsets), std::move(targets));
}

}  // namespace wormpath
