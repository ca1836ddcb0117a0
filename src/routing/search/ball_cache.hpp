#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <list>
#include <vector>

#include "routing/knowledge/ball.hpp"
#include "routing/knowledge/ball_changes.hpp"
#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// Keeps the balls (breadth-first search trees over the known edges) around the most recent roots,
/// so that inquiries with a common source or target do not walk the same ball again. KnownBound and
/// WholeListSearch each have one for either side of their search.
///
/// `Summary` is what the user of the cache has computed about one layer. Its member
/// `update(Knowledge&, Query)` is called for each node of the layer whose facts have changed.
template <class Summary>
class BallCache {
 public:
  struct Entry {
    Ball ball;
    std::uint64_t revision = 0;
    std::uint64_t changes_seen = 0;
    std::vector<Summary> summaries;

    Summary& summary(std::uint32_t depth) {
      if (depth >= summaries.size()) summaries.resize(depth + 1);
      return summaries[depth];
    }
  };

  BallCache(Knowledge& knowledge, Direction direction)
      : knowledge_(knowledge), direction_(direction) {}

  /// Returns the ball around `root`, with as many of its layers as still hold. The caller may add
  /// complete layers to it. The root's edges must be loaded. The entry is valid until the next
  /// call.
  Entry& around(Node root) {
    auto found =
        std::ranges::find(entries_, root, [](const Entry& entry) { return entry.ball[0]; });
    const bool is_cached = found != entries_.end();
    if (!is_cached) found = entry_to_replace();
    entries_.splice(entries_.begin(), entries_, found);
    Entry& entry = entries_.front();
    if (!is_cached || !try_update(entry)) {
      entry.ball.restart(root);
      entry.summaries.clear();
    }
    entry.revision = knowledge_.graph().revision();
    entry.changes_seen = knowledge_.graph().changes().count();
    return entry;
  }

 private:
  static constexpr std::size_t max_entries = 16;
  /// A ball of fewer nodes is quick to grow again, so it never displaces another.
  static constexpr std::size_t min_size_to_keep = 256;
  /// Checking one changed node takes about as long as adding this many nodes to a ball.
  static constexpr std::size_t cost_of_a_change = 16;

  typename std::list<Entry>::iterator entry_to_replace() {
    const auto small = std::ranges::find_if(
        entries_, [](const Entry& entry) { return entry.ball.size() < min_size_to_keep; });
    if (small != entries_.end()) return small;
    if (entries_.size() < max_entries) entries_.emplace_back();
    return std::prev(entries_.end());
  }

  // Under lazy loading, a node's edges also change by being loaded, which the log does not record.
  bool try_update(Entry& entry) {
    const auto changed = knowledge_.graph().changes().since(entry.changes_seen);
    if (knowledge_.loaded().is_lazy() || entry.revision != knowledge_.graph().revision() ||
        !changed || changed->size() > cost_of_a_change + entry.ball.size() / cost_of_a_change)
      return false;
    Ball& ball = entry.ball;
    for (const Node node : *changed) {
      const Query query{node, direction_};
      const std::uint32_t depth = depth_unaffected_by(knowledge_, ball, query);
      if (depth < ball.depth()) {
        ball.shrink_to(depth);
        entry.summaries.resize(depth + 1);
      }
      if (ball.contains(node)) entry.summary(ball.depth_of(node)).update(knowledge_, query);
    }
    return true;
  }

  Knowledge& knowledge_;
  Direction direction_;
  std::list<Entry> entries_;  ///< The most recently used entry is the first.
};

}  // namespace wormpath
