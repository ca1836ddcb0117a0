// With mutual edges, a node's neighbors are the accounts that it follows and that follow it back.
// For a celebrity, testing each followed account is cheaper than reading all the followers, and it
// also works where `max_pages` would cut the followers short. This file chooses between the two,
// both for a real API (StepFetcher) and for its model in memory (ModelledService).
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "wormpath/steps.hpp"

namespace wormpath {

/// Whether link tests can stand in for a node's in-list.
inline bool can_test_follow_backs(std::optional<Edges> edges,
                                  const StepCapabilities& capabilities) {
  return edges == Edges::mutual && capabilities.tests_both_ways;
}

/// What is known so far of a node whose out-list is complete.
struct FollowBackProgress {
  /// The entries of the out-list for which neither the in-list nor a test has shown whether they
  /// follow the node back.
  std::span<const Node> undecided;
  std::uint32_t out_pages = 0;
  std::uint32_t in_pages = 0;
  bool in_has_ended = false;              ///< No more of the in-list can be read.
  std::optional<std::uint64_t> in_count;  ///< The in-list's length, if the API has given it.
};

/// Chooses, one step at a time, the cheapest way to find out who follows one node back.
class FollowBackPlanner {
 public:
  FollowBackPlanner(Node node, std::uint32_t page_size) : node_(node), page_size_(page_size) {}

  /// Returns the step that the caller should carry out next: a page of the in-list, the node's
  /// counts, or a test of some undecided entries. Returns nothing once no entry is undecided, or if
  /// tests are not available. The caller then reads the rest of the in-list, unless tests have made
  /// that unnecessary.
  std::optional<Step> next_step(const FollowBackProgress& progress,
                                const StepCapabilities& capabilities);

 private:
  Step::Kind cheapest_kind(const FollowBackProgress& progress,
                           const StepCapabilities& capabilities) const;

  Node node_;
  std::uint32_t page_size_;
  bool has_asked_for_counts_ = false;
};

}  // namespace wormpath
