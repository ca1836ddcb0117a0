// The outer ring's nodes are kept in a heap, by how many members' lists contain each.
//
// Counts only rise. Once more nodes have reached some count than will ever join, no node below that
// count can be next, so such nodes are only counted and stay out of the heap. That keeps the heap
// near the size of the core, however large the ring is.
#include "routing/core/outer_ring.hpp"

#include <algorithm>
#include <queue>

#include "text/hash.hpp"

namespace wormpath {

void OuterRing::fit() {
  if (counts_.size() == nodes_.count()) return;
  for (auto* array : {&counts_, &positions_}) {
    reserve_large(*array, nodes_.count());
    array->resize(nodes_.count());
  }
}

void OuterRing::exclude(Node node) {
  fit();
  if (counts_[node] >= excluded) return;
  for (std::uint32_t count = 1; count <= counts_[node]; ++count) --at_least_[count];
  counts_[node] = excluded;
  if (positions_[node] != 0) remove(positions_[node] - 1);
}

void OuterRing::count(std::span<const Node> neighbors, std::size_t remaining) {
  fit();
  // A list raises the highest count by at most one.
  at_least_.resize(std::max<std::size_t>(3, at_least_.size() + 1));
  risen_.clear();
  constexpr std::size_t ahead = 16;
  for (std::size_t i = 0; i < neighbors.size(); ++i) {
    if (i + ahead < neighbors.size()) __builtin_prefetch(&counts_[neighbors[i + ahead]], 1);
    const Node node = neighbors[i];
    const std::uint32_t count = ++counts_[node];
    if (count >= excluded) continue;
    // A count can be this high only if the oracle repeated a neighbor.
    if (count >= at_least_.size()) at_least_.resize(count + 1);
    ++at_least_[count];
    if (count < threshold_) continue;
    risen_.push_back(node);
    __builtin_prefetch(&positions_[node]);
  }
  for (const Node node : risen_) raise(node);
  while (at_least_[threshold_ + 1] > remaining) ++threshold_;
}

std::optional<Node> OuterRing::best() {
  if (threshold_ > 1 && (heap_.empty() || heap_.front().count < threshold_)) {
    // So many of the best nodes turned out to be hidden or gone that those below the threshold are
    // needed after all.
    threshold_ = 1;
    for (Node node = 0; node < counts_.size(); ++node) {
      if (counts_[node] > 0 && counts_[node] < excluded) raise(node);
    }
  }
  return heap_.empty() ? std::nullopt : std::optional(heap_.front().node);
}

void OuterRing::peek(const std::function<bool(Node)>& visit) const {
  const auto worse = [this](std::size_t a, std::size_t b) { return heap_[b].beats(heap_[a]); };
  std::priority_queue<std::size_t, std::vector<std::size_t>, decltype(worse)> next(worse);
  if (!heap_.empty()) next.push(0);
  while (!next.empty() && visit(heap_[next.top()].node)) {
    const std::size_t left = 2 * next.top() + 1;
    next.pop();
    if (left < heap_.size()) next.push(left);
    if (left + 1 < heap_.size()) next.push(left + 1);
  }
}

std::size_t OuterRing::size() const {
  return at_least_.empty() ? 0 : at_least_[1];
}

void OuterRing::raise(Node node) {
  if (positions_[node] == 0) {
    heap_.push_back({0, node, mix(keys_.of(node) ^ mix(salt_))});
    positions_[node] = static_cast<std::uint32_t>(heap_.size());
  }
  const std::size_t index = positions_[node] - 1;
  sift_up(index, {counts_[node], node, heap_[index].tie});
}

void OuterRing::sift_up(std::size_t index, Ranked entry) {
  for (; index > 0 && entry.beats(heap_[(index - 1) / 2]); index = (index - 1) / 2) {
    place(index, heap_[(index - 1) / 2]);
  }
  place(index, entry);
}

void OuterRing::place(std::size_t index, const Ranked& entry) {
  heap_[index] = entry;
  positions_[entry.node] = static_cast<std::uint32_t>(index + 1);
}

// Moves the vacant position down to a leaf, and then fills it with the last entry.
void OuterRing::remove(std::size_t index) {
  positions_[heap_[index].node] = 0;
  const Ranked last = heap_.back();
  heap_.pop_back();
  if (index == heap_.size()) return;
  for (std::size_t child = 2 * index + 1; child < heap_.size(); child = 2 * index + 1) {
    if (child + 1 < heap_.size() && heap_[child + 1].beats(heap_[child])) ++child;
    place(index, heap_[child]);
    index = child;
  }
  sift_up(index, last);
}

}  // namespace wormpath
