#include "routing/core/core.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace wormpath {

Core::Core(const Knowledge& knowledge, const Rings& rings) {
  reserve_large(entries_of_, knowledge.nodes().count());
  entries_of_.resize(knowledge.nodes().count());
  std::vector<std::pair<std::size_t, Node>> by_degree;
  for (const Node member : rings.members())
    by_degree.emplace_back(knowledge.lists().entries({member}).size(), member);
  std::ranges::stable_sort(by_degree, std::greater(),
                           [](const auto& entry) { return entry.first; });
  for (const auto& [degree, member] : by_degree) members_.push_back(member);
  find_entries(knowledge);
  link_members(knowledge, rings);
}

std::size_t Core::bytes() const {
  return (members_.size() + graph_.entry_count() + shared_.size()) * sizeof(Node) +
         members_.size() * sizeof(std::uint64_t) + entries_of_.size() * sizeof(Entries);
}

bool Core::is_next_to(Node rank, Node node) const {
  if (node >= entries_of_.size()) return false;
  const Entries& own = entries_of_[node];
  if (own.count > 0) return std::ranges::binary_search(entries(node), rank);
  return own.first < size() && members_[own.first] == node &&
         std::ranges::binary_search(graph_[own.first], rank);
}

// Records for every node, members included, the ranks of the members whose lists contain it.
// Filling each node's range from its end, highest rank first, leaves it sorted.
void Core::find_entries(const Knowledge& knowledge) {
  for (const Node member : members_) {
    for (const Node neighbor : knowledge.lists().entries({member})) ++entries_of_[neighbor].count;
  }
  std::uint64_t total = 0;
  for (Entries& entries : entries_of_) {
    if (entries.count > 1) entries.first = static_cast<Node>(total += entries.count);
  }
  if (total > std::numeric_limits<Node>::max())
    throw Error(ErrorKind::usage, "the core has over 4 billion edges; choose a smaller core size");
  reserve_large(shared_, total);
  shared_.resize(total);
  for (auto rank = static_cast<Node>(members_.size()); rank-- > 0;) {
    const auto neighbors = knowledge.lists().entries({members_[rank]});
    for (const Node neighbor : neighbors) __builtin_prefetch(&entries_of_[neighbor], 1);
    for (const Node neighbor : neighbors) {
      Entries& entries = entries_of_[neighbor];
      (entries.count == 1 ? entries.first : shared_[--entries.first]) = rank;
    }
  }
}

// A member's neighbors are the members whose lists contain it, and those that its own list
// contains. The two sets differ only if a list is capped, or the network changed between requests.
void Core::link_members(const Knowledge& knowledge, const Rings& rings) {
  std::vector<Entries> listed_by;
  std::size_t arcs = 0;
  for (Node rank = 0; rank < members_.size(); ++rank) {
    arcs += listed_by.emplace_back(std::exchange(entries_of_[members_[rank]], {rank, 0})).count;
  }
  std::vector<std::uint64_t> offsets{0};
  std::vector<Node> targets;
  reserve_large(targets, arcs);
  std::vector<Node> last_listed(members_.size(), std::numeric_limits<Node>::max());
  for (Node rank = 0; rank < members_.size(); ++rank) {
    const Node member = members_[rank];
    const Entries& listed = listed_by[rank];
    const std::span listers(listed.count > 1 ? &shared_[listed.first] : &listed.first,
                            listed.count);
    for (const Node other : listers) {
      targets.push_back(other);
      last_listed[other] = rank;
    }
    std::size_t agreed = 0;
    for (const Node neighbor : knowledge.lists().entries({member})) {
      if (!rings.is_inner(neighbor)) continue;
      const Node other = entries_of_[neighbor].first;
      last_listed[other] == rank ? void(++agreed) : targets.push_back(other);
    }
    if (targets.size() > offsets.back() + agreed) {
      const auto row = targets.begin() + static_cast<std::ptrdiff_t>(offsets.back());
      std::sort(row, targets.end());
      const auto overruled = [&](Node other) {
        return knowledge.dated() && !knowledge.evidence().joined({member}, members_[other]);
      };
      targets.erase(std::remove_if(row, targets.end(), overruled), targets.end());
    }
    offsets.push_back(targets.size());
  }
  graph_ = Adjacency(std::move(offsets), std::move(targets));
}

}  // namespace wormpath
