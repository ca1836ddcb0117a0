#include "oracle/function/stored_spellings.hpp"

#include <algorithm>
#include <map>

#include "store/id_folding.hpp"

namespace wormpath {

StoredSpellings::StoredSpellings(
    Tables& tables, const std::function<std::string(const std::string&)>& canonical_id) {
  if (!canonical_id) return;
  std::map<std::string, std::vector<Node>> spellings;
  for (const auto& [node, id] : stored_ids(tables.store)) {
    if (std::string canonical = canonical_id(id); canonical != id)
      spellings[std::move(canonical)].push_back(node);
  }
  for (auto& [canonical, nodes] : spellings) {
    if (const auto node = tables.nodes.find_id(canonical)) nodes.insert(nodes.begin(), *node);
    // The spelling that has a list stands for the others, so that no list is fetched again.
    const auto fetched =
        std::ranges::find_if(nodes, [&](Node node) { return has_stored_list(tables.store, node); });
    const Node kept = fetched != nodes.end() ? *fetched : nodes.front();
    stored_ids_.emplace(canonical, tables.nodes.get(kept).id);
    for (const Node node : nodes) {
      if (node != kept) duplicates_.emplace_back(node, kept);
    }
  }
}

const std::string& StoredSpellings::stored_id(const std::string& id) const {
  const auto found = stored_ids_.find(id);
  return found == stored_ids_.end() ? id : found->second;
}

}  // namespace wormpath
