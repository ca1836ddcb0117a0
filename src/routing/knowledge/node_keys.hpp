#pragma once

#include <cstdint>
#include <mutex>

#include "base/sparse.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// A hash of each node's id. Searches break ties by it, so that their results do not depend on how
/// the oracle happens to number the nodes.
class NodeKeys {
 public:
  explicit NodeKeys(NodeOracle& oracle) : oracle_(oracle) {}

  /// Computes the key on first use. Several threads may call this at once.
  std::uint64_t of(Node node) const;
  /// Makes room for the nodes below `node_count`.
  void fit(std::size_t node_count) { keys_.resize(node_count); }

 private:
  NodeOracle& oracle_;
  mutable ZeroedVector<std::uint64_t> keys_;  ///< A key is zero until it has been computed.
  mutable std::mutex oracle_mutex_;  ///< Keeps two threads from calling the oracle at once.
};

}  // namespace wormpath
