#include "graph/graph.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <numeric>

namespace wormpath {
namespace {

/// The two arrays of an Adjacency while it is being built.
struct RowArrays {
  std::vector<std::uint64_t> offsets;
  std::vector<Node> targets;

  Adjacency finish() && { return {std::move(offsets), std::move(targets)}; }
};

/// Groups links into rows by a stable counting sort. `for_each_link(emit)` is called twice, and
/// must emit the same links both times.
template <typename ForEachLink>
RowArrays group_by_source(std::size_t node_count, const ForEachLink& for_each_link) {
  // The count of row v is kept at v + 2. The sums then put the row's start at v + 1, and filling
  // the row advances that to the row's end, which is where Adjacency expects it.
  std::vector<std::uint64_t> offsets(node_count + 2);
  for_each_link([&](Node source, Node) { ++offsets[std::size_t{source} + 2]; });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  std::vector<Node> targets(offsets.back());
  for_each_link([&](Node source, Node target) { targets[offsets[source + 1]++] = target; });
  offsets.pop_back();
  return {std::move(offsets), std::move(targets)};
}

void sort_and_drop_repeats(RowArrays& rows) {
  Node* const first = rows.targets.data();
  Node* row = first;
  Node* kept_end = first;
  for (std::size_t next = 1; next < rows.offsets.size(); ++next) {
    Node* const row_end = first + rows.offsets[next];
    if (!std::is_sorted(row, row_end)) std::sort(row, row_end);
    Node* const unique_end = std::unique(row, row_end);
    kept_end = kept_end == row ? unique_end : std::copy(row, unique_end, kept_end);
    rows.offsets[next] = kept_end - first;
    row = row_end;
  }
  rows.targets.resize(rows.offsets.back());
  rows.targets.shrink_to_fit();
}

/// Turns `links` into sorted rows without repeats or loops, and frees its memory.
Adjacency take_rows(std::size_t node_count, std::vector<Link>& links) {
  RowArrays rows = group_by_source(node_count, [&](const auto& emit) {
    for (const auto [source, target] : links) {
      if (source != target) emit(source, target);
    }
  });
  links = std::vector<Link>();
  sort_and_drop_repeats(rows);
  return std::move(rows).finish();
}

Adjacency transposed(const Adjacency& rows) {
  const auto reversed_links = [&](const auto& emit) {
    for (Node source = 0; source < rows.node_count(); ++source) {
      for (const Node target : rows[source]) emit(target, source);
    }
  };
  return group_by_source(rows.node_count(), reversed_links).finish();
}

/// Adds the reverse of each link, given links that all lead to a higher node. The rows stay sorted,
/// because each row receives its lower neighbors, in order, before its higher ones.
Adjacency mirrored(const Adjacency& upward) {
  const auto links_both_ways = [&](const auto& emit) {
    for (Node low = 0; low < upward.node_count(); ++low) {
      for (const Node high : upward[low]) {
        emit(low, high);
        emit(high, low);
      }
    }
  };
  return group_by_source(upward.node_count(), links_both_ways).finish();
}

/// Keeps only the links whose reverse also exists.
Adjacency reciprocated(const Adjacency& out) {
  const Adjacency in = transposed(out);
  RowArrays rows{{0}, {}};
  rows.offsets.reserve(out.node_count() + 1);
  rows.targets.reserve(out.entry_count());
  for (Node node = 0; node < out.node_count(); ++node) {
    std::set_intersection(out[node].begin(), out[node].end(), in[node].begin(), in[node].end(),
                          std::back_inserter(rows.targets));
    rows.offsets.push_back(rows.targets.size());
  }
  return std::move(rows).finish();
}

}  // namespace

Graph build_graph(IdTable ids, std::vector<Link> links, Edges edges) {
  if (edges == Edges::either) {
    for (Link& link : links) {
      link = {std::min(link.source, link.target), std::max(link.source, link.target)};
    }
  }
  Adjacency rows = take_rows(ids.size(), links);
  Graph graph{.ids = std::move(ids), .directed = edges == Edges::directed};
  switch (edges) {
    case Edges::either: graph.out = mirrored(rows); break;
    case Edges::mutual: graph.out = reciprocated(rows); break;
    case Edges::directed:
      graph.in = transposed(rows);
      graph.out = std::move(rows);
      break;
  }
  return graph;
}

Graph make_graph(const std::vector<std::pair<std::string, std::string>>& links, Edges edges) {
  IdTable ids;
  std::vector<Link> numbered;
  numbered.reserve(links.size());
  for (const auto& [source, target] : links) {
    numbered.push_back({ids.intern(source), ids.intern(target)});
  }
  return build_graph(std::move(ids), std::move(numbered), edges);
}

}  // namespace wormpath
