// A side that has reached the rings has entry nodes in the core. A solver joins the two sides'
// entries inside the core, which costs no request. The path and the bound depend only on the core's
// lists and on those that the Approach has read.
#include "routing/core/wormhole_search.hpp"

#include <algorithm>

namespace wormpath {

void WormholeSearch::finish(Answer& answer) {
  if (approach_.meeting()) {
    approach_.append_path_to_end(0, *approach_.meeting(), answer.path);
    std::ranges::reverse(answer.path);
    if (!answer.path.empty()) {
      answer.path.pop_back();
      approach_.append_path_to_end(1, *approach_.meeting(), answer.path);
    }
  } else if (!sides_[0].touching.empty() && !sides_[1].touching.empty()) {
    join_through_core(answer.path);
  }
  if (!answer.path.empty()) answer.status = Status::found;
  answer.lower_bound = lower_bound(answer.length());
  for (const Side& side : sides_) {
    if (side.gap && !answer.exact()) {
      answer.obstacle_list = Query{side.gap->second};
      answer.obstacle = knowledge_.lists().state({side.gap->second});
    }
    if (side.layers.frontier().empty() && !side.gap && !approach_.meeting()) {
      answer.status = Status::no_path;
      answer.enclosure = {&side == sides_.data(), side.layers.size() - 1};
    }
  }
  if (!knowledge_.dated()) return;
  for (const Node node : answer.path) add_dates(answer, knowledge_.dates_of(node));
  for (const Side& side : sides_) {
    for (std::uint32_t depth = 0; depth < side.layers.depth(); ++depth) {
      for (const Node node : side.layers.layer(depth)) add_dates(answer, knowledge_.dates_of(node));
    }
  }
}

std::span<const Node> WormholeSearch::entries_of(int index) {
  const Side& side = sides_[index];
  if (entries_used_ == Entries::highest_degree)
    return {&(hubs_[index] = core_.best_entry(side.touching)), 1};
  if (side.touching.size() == 1) return core_.entries(side.touching.front());
  std::vector<Node>& merged = entries_[index];
  merged.clear();
  for (const Node node : side.touching) {
    const auto entries = core_.entries(node);
    merged.insert(merged.end(), entries.begin(), entries.end());
  }
  std::ranges::sort(merged);
  merged.erase(std::unique(merged.begin(), merged.end()), merged.end());
  return merged;
}

Node WormholeSearch::node_next_to(const Side& side, Node rank) const {
  if (side.touching.size() == 1) return side.touching.front();
  std::optional<Node> best;
  for (const Node node : side.touching) {
    if (std::ranges::binary_search(core_.entries(node), rank) &&
        (!best || approach_.prefers(node, *best))) {
      best = node;
    }
  }
  if (!best)
    throw Error(ErrorKind::contract,
                "CoreSolver::connect returned a path that does not join the given sets");
  return *best;
}

void WormholeSearch::join_through_core(std::vector<Node>& path) {
  core_path_.clear();
  for (const Side& side : sides_) core_.prefetch_entries(side.touching);
  if (!solver_.connect(entries_of(0), entries_of(1), core_path_)) return;
  if (core_path_.empty())
    throw Error(ErrorKind::contract, "CoreSolver::connect returned true and an empty path");
  approach_.append_path_to_end(0, node_next_to(sides_[0], core_path_.front()), path);
  if (path.empty()) return;
  std::ranges::reverse(path);
  if (sides_[0].inner) path.pop_back();
  for (const Node rank : core_path_) path.push_back(core_.member(rank));
  if (sides_[1].inner) path.pop_back();
  approach_.append_path_to_end(1, node_next_to(sides_[1], core_path_.back()), path);
}

// This is KnownSearch's bound, restricted to the lists that this search has read. If two balls of
// complete lists have not met, every path is longer than the sum of their radii.
std::uint32_t WormholeSearch::lower_bound(std::size_t length) const {
  std::uint32_t bound = 1;
  for (const Side& side : sides_) bound += side.gap ? side.gap->first : side.layers.depth();
  if (length == 0) return bound;
  if (length <= bound) return static_cast<std::uint32_t>(length);

  // An end that is in the core has a complete list too. That raises the bound by a hop if the list
  // contains no node of the other ball.
  const auto is_closed_end = [&](const Side& side) {
    return side.inner && side.layers.depth() == 0 && rings_.is_whole(side.layers.root()) &&
           !knowledge_.lists().open({side.layers.root()});
  };
  for (const int index : {0, 1}) {
    const Side& end = sides_[index];
    const Side& other = sides_[1 - index];
    if (!is_closed_end(end) || other.gap || approach_.meeting()) continue;
    const Node rank = core_.entries(end.layers.root()).front();
    const auto near = [&](Node node) { return core_.is_next_to(rank, node); };
    if (std::ranges::any_of(other.layers.frontier(), near)) return bound;
    ++bound;
    const bool further =
        length > bound && is_closed_end(other) &&
        std::ranges::none_of(knowledge_.lists().entries({other.layers.root()}), near);
    return further ? bound + 1 : bound;
  }
  return bound;
}

}  // namespace wormpath
