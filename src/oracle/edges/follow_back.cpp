#include "oracle/edges/follow_back.hpp"

#include <algorithm>

namespace wormpath {

std::optional<Step> FollowBackPlanner::next_step(const FollowBackProgress& progress,
                                                 const StepCapabilities& capabilities) {
  if (progress.undecided.empty() || capabilities.tests_at_once == 0) return std::nullopt;
  Step step{.kind = cheapest_kind(progress, capabilities), .query = {node_, Direction::in}};
  switch (step.kind) {
    case Step::Kind::read: step.pages_known = progress.in_pages; break;
    case Step::Kind::count:
      step.others = {node_};
      has_asked_for_counts_ = true;
      break;
    case Step::Kind::test: {
      const auto group =
          progress.undecided.first(std::min(progress.undecided.size(), capabilities.tests_at_once));
      step.others.assign(group.begin(), group.end());
      break;
    }
  }
  return step;
}

Step::Kind FollowBackPlanner::cheapest_kind(const FollowBackProgress& progress,
                                            const StepCapabilities& capabilities) const {
  if (progress.in_has_ended) return Step::Kind::test;
  const std::size_t tests =
      (progress.undecided.size() + capabilities.tests_at_once - 1) / capabilities.tests_at_once;
  if (progress.in_count) {
    const std::uint64_t pages = (*progress.in_count + page_size_ - 1) / page_size_;
    const bool tests_are_better =
        pages > capabilities.max_pages || pages > progress.in_pages + tests;
    return tests_are_better ? Step::Kind::test : Step::Kind::read;
  }
  // Most in-lists are about as long as their out-lists, and end before a count or test would pay.
  if (progress.in_pages <= progress.out_pages) return Step::Kind::read;
  const bool can_count = capabilities.counts_at_once > 0 && !has_asked_for_counts_;
  if (can_count && tests > 2) return Step::Kind::count;
  return progress.in_pages >= tests ? Step::Kind::test : Step::Kind::read;
}

}  // namespace wormpath
