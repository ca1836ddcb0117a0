#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "routing/planning/planned_batch.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// Reads the lists that a planned batch needs for its core. It reads a page at a time where the
/// source can do that, and whole lists where it cannot.
class PageReader {
 public:
  explicit PageReader(PlannedBatch& batch)
      : batch_(batch), knowledge_(batch.knowledge), estimator_(knowledge_) {}

  /// Whether a request could show more of the node's edges.
  bool can_read(Query query);
  /// Whether the node can be read, and no page of it has been.
  bool is_unread(Query query);
  /// Reads more of each node. Where lists share a request, some may have to wait for the next call.
  void read(std::span<const Query> queries);
  /// Returns the nodes that have been seen in the lists that determine the query's edges. Under
  /// Edges::mutual, those include nodes that are linked only one way.
  std::vector<Node> entries(Query query);
  /// Finds out which of the `wanted` entries of the node's lists are linked both ways, for as long
  /// as one of `requests` decides several of them. It does nothing unless edges must be mutual.
  void confirm(Node node, const std::function<bool(Node)>& wanted, std::uint64_t requests);

 private:
  std::vector<Query> started_lists(Query query) const;

  PlannedBatch& batch_;
  Knowledge& knowledge_;
  CostEstimator estimator_;
};

}  // namespace wormpath
