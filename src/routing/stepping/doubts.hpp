#pragma once

#include <vector>

#include "routing/stepping/appraiser.hpp"

namespace wormpath {

/// Edges that are neither confirmed nor ruled out, and the step that decides the most of them.
class Doubts {
 public:
  struct Choice {
    Step step;
    double worth = 0;  ///< Decided for each request.
  };

  explicit Doubts(Knowledge& knowledge) : knowledge_(knowledge), appraiser_(knowledge) {}

  void add(Query query, Node neighbor, double worth);
  bool empty() const { return sides_.empty(); }
  /// A test or a page, at either end of some doubt. With `first`, one that bears on the doubt that
  /// was added first. Empty if no step can decide any.
  std::optional<Choice> best_step(bool first = false);

 private:
  /// A link that is unknown, as one of its two lists would show it.
  struct Side {
    Query list;
    Node entry;
    double worth;
    bool first;
  };

  void weigh_list(std::span<const Side> sides, std::optional<Choice>& best);
  void weigh_test(std::span<Side> sides, std::optional<Choice>& best);

  Knowledge& knowledge_;
  Appraiser appraiser_;
  std::vector<Side> sides_;
};

}  // namespace wormpath
