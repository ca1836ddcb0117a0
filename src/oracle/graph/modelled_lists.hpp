#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "graph/graph.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// Records, for ModelledService, which pages of a graph's lists have been read. It takes the place
/// of the store that a real API would have.
class ModelledLists {
 public:
  /// `graph` must outlive this object. A list is cut off once it has `most_entries` entries.
  ModelledLists(const Graph& graph, std::size_t most_entries)
      : graph_(graph), most_entries_(most_entries) {}

  /// Returns the size and date of each page that has been read.
  std::span<const PageDate> pages(Query list) const;
  /// Returns what has been read of the list. The result points into `entries`, which is refilled.
  List so_far(Query list, std::vector<Node>& entries) const;
  /// Reads the list's next page, with at most `room` entries, and returns those entries.
  std::vector<Node> add_page(Query list, std::size_t room, Date date);

 private:
  const Graph& graph_;
  std::size_t most_entries_;
  std::map<std::pair<Node, Direction>, std::vector<PageDate>> pages_;
};

}  // namespace wormpath
