#pragma once

#include <optional>
#include <vector>

#include "oracle/cache/cache.hpp"

namespace wormpath {

/// Implements `free_redirects` for NeighborReader. It folds each of a wiki's redirects into its
/// target, so that a link to a redirect reads as a link to that target.
///
/// Any entry may be a redirect until the server has said otherwise, and a node's in-list includes
/// the in-lists of its redirects. So a folded list is finished only once all of that is known, and
/// until then it holds only the entries that are certain.
class RedirectFolding {
 public:
  explicit RedirectFolding(Cache& cache) : cache_(cache) {}

  /// Returns the folded form of `stored`, which is the list as the API sent it. Appends to `needed`
  /// the lists that must be fetched before the folded list is finished.
  CachedList fold(Query query, const CachedList& stored, DraftUse drafts,
                  std::vector<NeededList>& needed);

 private:
  struct Fold;

  void add(Query query, const CachedList& stored, Fold& fold);
  /// Follows redirects from the node. Returns nothing if they lead nowhere, or are not known yet.
  std::optional<Node> destination(Node node, Fold& fold);

  Cache& cache_;
};

}  // namespace wormpath
