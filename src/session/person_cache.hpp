#pragma once

#include <cstdint>
#include <span>

#include "graph/graph.hpp"
#include "oracle/api/http_oracle.hpp"
#include "wormpath/results.hpp"

namespace wormpath {

/// Describes the nodes of one data source for results. It makes no request. A few well-connected
/// nodes are on most paths, so descriptions are cached.
class PersonCache {
 public:
  /// `api` is the same object as `source` if that is an API, and otherwise null. `graph` is null
  /// unless the source serves one.
  PersonCache(Source& source, HttpOracle* api, const Graph* graph);

  /// Returns a number that no other source in this process has; see People::origin.
  std::uint64_t origin() const { return origin_; }

  People describe(std::span<const Node> nodes);
  /// Bypasses the cache, which suits a node that is described only once.
  Person read(Node node);
  void clear();

 private:
  Source& source_;
  HttpOracle* api_;
  const Graph* graph_;
  std::uint64_t origin_;
  People::Table cached_;
  People last_result_;  ///< It is returned again if it has all that is asked for.
  /// The source's request count when the cache was last emptied. Any reply can rename a node.
  std::uint64_t valid_at_requests_ = 0;
};

}  // namespace wormpath
