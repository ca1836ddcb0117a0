// Reads shortest paths out of a LabelIndex. The hub with the least sum of distances to the two ends
// lies on a shortest path; each half is then followed up to it, by next hops or by shortcuts.
#include "routing/labels/label_solver.hpp"

#include <algorithm>
#include <array>

namespace wormpath {
namespace {

constexpr std::uint16_t far = 1U << 15;

}  // namespace

LabelSolver::LabelSolver(const LabelIndex& index)
    : index_(index), to_hub_(index.node_at_.size(), far) {}

bool LabelSolver::connect(std::span<const Node> from, std::span<const Node> to,
                          std::vector<Node>& path) {
  // All cache lines are prefetched at once, because waiting for them one by one would be most of a
  // query's time.
  for (const Node node : {from.front(), to.front()}) {
    index_.prefetch_row(index_.rank_of_[node]);
    const auto entries = index_.label(index_.rank_of_[node]);
    for (std::size_t i = 0; i < entries.size(); i += 16) __builtin_prefetch(&entries[i]);
    __builtin_prefetch(index_.shortcuts(index_.rank_of_[node]).data());
  }
  const Peak peak = std::min(peak_in_rows(from, to), peak_in_labels(from, to),
                             [](const Peak& a, const Peak& b) { return a.length < b.length; });
  if (peak.length >= far) return false;
  const std::uint32_t up = peak.length - peak.down;
  climb(nearest(from, peak.hub, up), peak.hub, up, path);
  path.pop_back();
  const auto turn = static_cast<std::ptrdiff_t>(path.size());
  climb(nearest(to, peak.hub, peak.down), peak.hub, peak.down, path);
  std::reverse(path.begin() + turn, path.end());
  for (Node& rank : path) rank = index_.node_at_[rank];
  return true;
}

LabelSolver::Peak LabelSolver::peak_in_rows(std::span<const Node> from,
                                            std::span<const Node> to) const {
  using Row = std::array<std::uint8_t, LabelIndex::most_row_hubs>;
  const auto least_of = [&](std::span<const Node> nodes, Row& merged) {
    const std::uint8_t* first = index_.row(index_.rank_of_[nodes.front()]);
    if (nodes.size() == 1) return first;
    std::copy_n(first, index_.row_hubs_, merged.begin());
    for (const Node node : nodes.subspan(1)) {
      const std::uint8_t* row = index_.row(index_.rank_of_[node]);
      for (std::size_t hub = 0; hub < index_.row_hubs_; ++hub)
        merged[hub] = std::min(merged[hub], row[hub]);
    }
    return static_cast<const std::uint8_t*>(merged.data());
  };
  std::array<Row, 2> merged;
  const std::uint8_t* up = least_of(from, merged[0]);
  const std::uint8_t* down = least_of(to, merged[1]);
  const std::uint32_t length = index_.least_sum(up, down);
  if (length >= LabelIndex::not_in_row) return {far};
  Node hub = 0;
  while (std::uint32_t{up[hub]} + down[hub] != length) ++hub;
  return {length, hub, down[hub]};
}

LabelSolver::Peak LabelSolver::peak_in_labels(std::span<const Node> from,
                                              std::span<const Node> to) {
  const std::uint32_t bits = index_.distance_bits_;
  const std::uint32_t mask = (1U << bits) - 1;
  std::uint16_t* const to_hub = to_hub_.data();
  const auto label = [&](Node node) { return index_.label(index_.rank_of_[node]); };

  for (const Node node : from) {
    for (const Entry entry : label(node)) {
      to_hub[entry >> bits] = std::min<std::uint16_t>(to_hub[entry >> bits], entry & mask);
    }
  }
  // The length goes in the high half and the target's entry in the low half, so that one minimum
  // finds both.
  std::uint64_t best = ~std::uint64_t{0};
  for (const Node node : to) {
    for (const Entry entry : label(node)) {
      best = std::min(best, std::uint64_t{to_hub[entry >> bits] + (entry & mask)} << 32 | entry);
    }
  }
  for (const Node node : from) {
    for (const Entry entry : label(node)) to_hub[entry >> bits] = far;
  }
  const auto entry = static_cast<Entry>(best);
  return {static_cast<std::uint32_t>(best >> 32), index_.hub(entry), index_.distance(entry)};
}

// A label is sorted by hub, so a hub's position in it is at most the hub's rank.
const LabelSolver::Entry* LabelSolver::find(Node rank, Node hub) const {
  const auto label = index_.label(rank);
  if (label.empty()) return nullptr;
  const Entry wanted = index_.pack(hub, 0);
  const Entry* entry = label.data();
  for (std::size_t count = std::min<std::size_t>(label.size(), hub + 1); count > 1;) {
    const std::size_t half = count / 2;
    entry += entry[half - 1] < wanted ? half : 0;
    count -= half;
  }
  return index_.hub(*entry) == hub ? entry : nullptr;
}

bool LabelSolver::reaches(Node rank, Node hub, std::uint32_t distance) const {
  if (hub < index_.row_hubs_) return index_.row(rank)[hub] == distance;
  const Entry* entry = find(rank, hub);
  return entry != nullptr && index_.distance(*entry) == distance;
}

Node LabelSolver::nearest(std::span<const Node> nodes, Node hub, std::uint32_t distance) const {
  const auto is_nearest = [&](Node node) { return reaches(index_.rank_of_[node], hub, distance); };
  return index_.rank_of_[*std::find_if(nodes.begin(), nodes.end() - 1, is_nearest)];
}

// Appends the path from `rank` to `hub`, both included.
void LabelSolver::climb(Node rank, Node hub, std::uint32_t distance,
                        std::vector<Node>& path) const {
  path.push_back(rank);
  if (!index_.next_hops_.empty()) {
    while (rank != hub) {
      rank = index_.next_hops_[static_cast<std::size_t>(find(rank, hub) - index_.labels_.data())];
      path.push_back(rank);
    }
    return;
  }
  while (distance > 1) {
    const auto step = std::ranges::find_if(index_.shortcuts(rank), [&](const auto& shortcut) {
      const Node next = index_.hub(shortcut.entry);
      const std::uint32_t covered = index_.distance(shortcut.entry);
      if (next <= hub || covered >= distance) return next == hub;
      return reaches(next, hub, distance - covered);
    });
    const Node next = index_.hub(step->entry);
    if (index_.distance(step->entry) == 1) {
      path.push_back(next);
    } else {
      unpack(rank, step->middle, path);
      unpack(step->middle, next, path);
    }
    distance -= index_.distance(step->entry);
    rank = next;
  }
  if (distance == 1) path.push_back(hub);
}

// Appends the nodes after `from`, up to and including `to`. Both halves of a shortcut are
// shortcuts.
void LabelSolver::unpack(Node from, Node to, std::vector<Node>& path) const {
  const auto& shortcut = *std::ranges::lower_bound(index_.shortcuts(std::max(from, to)),
                                                   index_.pack(std::min(from, to), 0), {},
                                                   &LabelIndex::Shortcut::entry);
  if (index_.distance(shortcut.entry) == 1) {
    path.push_back(to);
    return;
  }
  unpack(from, shortcut.middle, path);
  unpack(shortcut.middle, to, path);
}

}  // namespace wormpath
