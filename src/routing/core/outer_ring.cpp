// A heap of the outer ring's nodes, by how many core nodes name each.
//
// Counts only rise. Once as many nodes as will ever be taken have reached some count, no node
// below it can be next, so such nodes are merely counted and stay out of the heap. That keeps the
// heap near the size of the core, however large the ring.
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
  at_least_.resize(std::max<std::size_t>(3, at_least_.size() + 1));  // A list adds one at most.
  risen_.clear();
  constexpr std::size_t ahead = 16;
  for (std::size_t i = 0; i < neighbors.size(); ++i) {
    if (i + ahead < neighbors.size()) __builtin_prefetch(&counts_[neighbors[i + ahead]], 1);
    const Node node = neighbors[i];
    const std::uint32_t count = ++counts_[node];
    if (count >= excluded) continue;
    if (count >= at_least_.size()) at_least_.resize(count + 1);  // An oracle repeated a neighbor.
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
    // So many leaders proved hidden or gone that the nodes below the threshold matter after all.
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

// Moves the hole down to a leaf, then fills it with the last entry.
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
