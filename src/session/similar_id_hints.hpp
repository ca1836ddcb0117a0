#pragma once

#include <optional>
#include <set>
#include <string>

#include "graph/graph.hpp"
#include "graph/similar_ids.hpp"
#include "session/notifier.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Warns, when a graph has no path or no such node, that some of its ids differ only in case, in an
/// "@" or in invisible characters. An OpenSource has one, so that no warning is given twice.
class SimilarIdHints {
 public:
  /// Every call must pass the same graph.
  void consider(const Graph& graph, const Inquiry& inquiry, const Answer& answer,
                const Notifier& notifier);

 private:
  std::optional<SimilarIds> similar_;  ///< It is built for the first answer without a path.
  std::set<std::string> given_;
};

}  // namespace wormpath
