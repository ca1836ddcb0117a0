#pragma once

#include <optional>
#include <vector>

#include "oracle/cache/cache.hpp"

namespace wormpath {

/// Reads the stored lists as if no redirect were a node: a link to one is a link to its target.
///
/// Any entry may be a redirect until the server has said otherwise, and a node's in-list includes
/// those of its redirects. So a list ends only once all of that is known, and until then it holds
/// only the entries that are certain.
class RedirectFolding {
 public:
  explicit RedirectFolding(Cache& cache) : cache_(cache) {}

  /// `stored` is the list as the API sent it. `needs` gets what must be fetched for it to end.
  CachedList fold(Query query, const CachedList& stored, bool pages_so_far,
                  std::vector<ListNeed>& needs);

 private:
  struct Fold;

  void add(Query query, const CachedList& stored, Fold& fold);
  /// Empty if it leads nowhere, or that is not known yet.
  std::optional<Node> destination(Node node, Fold& fold);

  Cache& cache_;
};

}  // namespace wormpath
