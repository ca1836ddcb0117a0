#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "store/tables.hpp"

namespace wormpath {

/// Finds the nodes that a function's store holds under another spelling of their id, such as "007"
/// for "7". Earlier releases stored ids as they were written. The store is not changed, because the
/// next run may bring a different rule for spelling.
class StoredSpellings {
 public:
  /// Reads every stored id, unless `canonical_id` is empty; see FunctionOptions::canonical_id.
  StoredSpellings(Tables& tables,
                  const std::function<std::string(const std::string&)>& canonical_id);

  /// Returns the spelling under which the store has the node with this canonical id.
  const std::string& stored_id(const std::string& id) const;

  /// Returns each further stored spelling of a node, paired with the node that stands for it.
  const std::vector<std::pair<Node, Node>>& duplicates() const { return duplicates_; }

 private:
  std::unordered_map<std::string, std::string> stored_ids_;  ///< By canonical id.
  std::vector<std::pair<Node, Node>> duplicates_;
};

}  // namespace wormpath
