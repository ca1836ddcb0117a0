#include "routing/knowledge/known_graph.hpp"

#include <algorithm>

namespace wormpath {

void KnownGraph::sync() {
  lists_.load_cached();
  if (node_count() < lists_.node_count()) {
    for (std::size_t i = 0; i <= side(Direction::in); ++i) {
      reserve_large(rows_[i], lists_.node_count());
      rows_[i].resize(lists_.node_count());
    }
    marked_.resize(lists_.node_count());
  }
  const auto& journal = lists_.journal();
  if (applied_ == 0 && !journal.empty()) reserve_for_journal();
  for (; applied_ < journal.size(); ++applied_) apply(journal[applied_].query);
}

// A whole store arrives at once. Sizing the rows first spares nearly all of the regrowing.
void KnownGraph::reserve_for_journal() {
  std::array<std::vector<std::uint32_t>, 2> mentions;
  for (std::size_t i = 0; i < 2; ++i) mentions[i].resize(rows_[i].size());
  for (const auto& [query, requests] : lists_.journal()) {
    auto& counts = mentions[side(opposite(query.direction))];
    for (const Node neighbor : lists_.neighbors(query)) ++counts[neighbor];
  }
  for (std::size_t i = 0; i < 2; ++i) {
    for (Node node = 0; node < rows_[i].size(); ++node) {
      const auto own = lists_.neighbors({node, static_cast<Direction>(i)}).size();
      Row& row = rows_[i][node];
      row.capacity = std::max(mentions[i][node], static_cast<std::uint32_t>(own));
      row.nodes = arena_.allocate(row.capacity);
    }
  }
}

void KnownGraph::apply(Query query) {
  const Node owner = query.node;
  if (lists_.gone(owner)) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      remove_edges({owner, direction}, [&](Node neighbor) {
        note_gone_neighbor(neighbor, opposite(direction));
        return true;
      });
    }
    return;
  }
  const auto listed = lists_.neighbors(query);
  Row& row = rows_[side(query.direction)][owner];
  auto& mirror_rows = rows_[side(opposite(query.direction))];
  const std::uint32_t known_before = row.size;
  std::uint32_t confirmed = 0;
  const bool skip_gone = lists_.any_gone();

  for (const Node neighbor : std::span(row.nodes, known_before)) marked_[neighbor] = true;
  for (const Node neighbor : listed) {
    if (marked_[neighbor]) {
      marked_[neighbor] = false;
      ++confirmed;
    } else if (skip_gone && lists_.gone(neighbor)) {
      note_gone_neighbor(owner, query.direction);
    } else {
      append(row, neighbor);
      __builtin_prefetch(&mirror_rows[neighbor], 1);
    }
  }
  // A loop of its own, so that its cache misses overlap.
  for (const Node neighbor : std::span(row.nodes, row.size).subspan(known_before))
    append(mirror_rows[neighbor], owner);

  if (confirmed == known_before) return;

  // Still marked: edges that other lists claim and this one lacks.
  const bool complete = lists_.state(query) == ListState::complete;
  if (complete && listed.empty()) {
    lists_.mark_hidden(query);  // Several services send a private list as an empty one.
  } else if (complete) {
    remove_edges(query, [&](Node neighbor) {
      const bool lacking = marked_[neighbor];
      marked_[neighbor] = false;
      return lacking;
    });
    return;
  }
  for (const Node neighbor : std::span(row.nodes, known_before)) marked_[neighbor] = false;
}

void KnownGraph::note_gone_neighbor(Node node, Direction direction) {
  if (!lists_.traits().lists_gone_nodes) borders_gone_.emplace(node, side(direction));
}

void KnownGraph::enlarge(Row& row) {
  row.capacity = std::max<std::uint32_t>(4, row.capacity * 2);
  Node* larger = arena_.allocate(row.capacity);
  std::copy_n(row.nodes, row.size, larger);
  row.nodes = larger;
}

template <class Predicate>
void KnownGraph::remove_edges(Query query, Predicate doomed) {
  const auto shrink = [](Row& row, auto predicate) {
    const Node* end = std::remove_if(row.nodes, row.nodes + row.size, predicate);
    row.size = static_cast<std::uint32_t>(end - row.nodes);
  };
  shrink(rows_[side(query.direction)][query.node], [&](Node neighbor) {
    if (!doomed(neighbor)) return false;
    shrink(rows_[side(opposite(query.direction))][neighbor],
           [&](Node other) { return other == query.node; });
    ++removals_;
    return true;
  });
}

}  // namespace wormpath
