// Under `mutual`, a node's neighbors are those of its follows who follow it back. For a celebrity,
// testing each of them is cheaper than its list of followers, and no cap keeps it from ending.
#pragma once

#include "wormpath/steps.hpp"

namespace wormpath {

/// Where a node stands whose out-list is complete, and whose in-list is not.
struct FollowBackProgress {
  std::size_t undecided = 0;  ///< Follows of which it is not known whether they are returned.
  std::uint32_t out_pages = 0;
  std::uint32_t in_pages = 0;
  bool in_has_ended = false;
  std::optional<std::uint64_t> in_count;
  bool may_count = false;

  /// How many pages to read before choosing again, which takes reading the list from the store.
  static std::uint32_t stride(std::uint32_t pages) { return 1 + pages / 10; }

  Step::Kind next(const Tariff& tariff, std::uint32_t page_size) const {
    if (in_has_ended) return Step::Kind::test;
    const std::size_t tests = (undecided + tariff.tests_at_once - 1) / tariff.tests_at_once;
    if (in_count) {
      const std::uint64_t pages = (*in_count + page_size - 1) / page_size;
      return pages > tariff.max_pages || pages > in_pages + tests ? Step::Kind::test
                                                                  : Step::Kind::read;
    }
    // Most in-lists are about as long as their out-lists, and need neither.
    if (in_pages <= out_pages) return Step::Kind::read;
    if (may_count && tests > 2) return Step::Kind::count;
    return in_pages >= tests ? Step::Kind::test : Step::Kind::read;
  }
};

}  // namespace wormpath
