// The constants of StepSearch. They steer the search and prove nothing, so a poor value costs
// requests but never makes an answer wrong. `./run bench live` measures the effect of changing one.
// "Bound", "boundary" and "plan" are as in step_search.hpp, and "gain" as in StepOption. A
// "meeting" is a node that the searches from both the source and the target have reached, perhaps
// over unconfirmed edges.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

namespace wormpath::step_tuning {

// Estimates for a node whose counts are unknown.

/// The assumed length of a node's list, per known edge of that node. Nodes that appear in more
/// lists tend to have longer ones.
inline constexpr double usual_length = 150;
/// A list of followers is assumed to be this many times as long as a list of follows. Its length
/// has the heavier tail, so without other information follows are read first.
inline constexpr double followers_factor = 1.1;
/// The chance that a follow is returned, if both accounts have as many followers as follows.
inline constexpr double reciprocity = 0.5;
/// `reciprocity` is multiplied by this for each of the two accounts whose counts are unknown.
inline constexpr double reciprocity_without_counts = 0.6;
/// The chance that a meeting is real is multiplied by `both_follow` if the node was found in two
/// lists of follows, and by `both_followed` if it was found in two lists of followers.
inline constexpr double both_follow = 0.15;
inline constexpr double both_followed = 0.5;

// Choosing a step.

/// A step that decides meetings is taken first if it has at least this chance of confirming a path.
/// A page has about the same chance.
inline constexpr double min_value = 0.02;
/// Asking for the counts of a meeting's node has this fraction of the value of testing it, since a
/// test must still follow.
inline constexpr double count_step_factor = 0.5;
/// A request for counts is made only if it covers at least this many nodes.
inline constexpr std::size_t min_nodes_to_count = 4;
/// Under `mutual`, the gain of a page is multiplied by this, because a page also grows the ball and
/// a test does not.
inline constexpr double mutual_page_bonus = 4;
/// If a path longer than the bound is acceptable, a candidate's weight is multiplied by this for
/// each hop that it lies beyond the boundary.
inline constexpr double hop_discount = 0.5;
/// The search looks for paths that are at most this many hops longer than the bound.
inline constexpr std::uint32_t max_extra_hops = 3;

// Proving a bound.

/// The gain of a step in the ProofPlan is multiplied by this, since the step is useful even if it
/// finds no path.
inline constexpr double plan_bonus = 2.5;
/// The list of the source or target is useful for every later bound, so it is read even if that
/// costs up to this many times as much as tests would.
inline constexpr double end_read_ratio = 4;
/// With fewer requests left than this, a proof may not fit, so the search first looks for any path.
inline constexpr std::uint64_t small_budget = 300;

/// When one side is blocked, so that none of its boundary's lists can be read, the search gives up
/// once it has spent more than `effort` requests at the boundaries, and finishing would take that
/// total past `plan`.
struct GiveUpLimits {
  double plan;
  double effort;
};
inline constexpr GiveUpLimits blocked_side{300, 150};
/// The limits for an API without tests or counts, when the best path is only one hop above the
/// bound.
inline constexpr GiveUpLimits last_hop_without_tests{60, 32};

/// Reuse is expected only if at least this many inquiries share a source or target. Random pairs
/// share a few by chance.
inline constexpr std::size_t min_shared_inquiries = 4;
/// Returns the factor by which a list near a source or target gains in value if `inquiries`
/// inquiries share that node.
inline double reuse_factor(std::size_t inquiries) {
  return inquiries < min_shared_inquiries ? 1 : std::pow(static_cast<double>(inquiries), 0.7);
}

// APIs where one request covers many nodes. `./run bench batched` measures these constants.

/// If the bound may have to rise by several hops, a side is read even if that costs up to this many
/// times as much as testing it.
inline constexpr double read_to_bulk_test_ratio = 16;
/// The gain of a test of many nodes against many is multiplied by this, because unlike a page it
/// does not grow the ball.
inline constexpr double bulk_test_factor = 0.5;
/// Speculative reads are added to a shared page until their estimated lengths would fill it this
/// many times.
inline constexpr double page_fill_target = 2;
/// Where lists share a page, a list's length is assumed to grow with this power of the number of
/// its node's known edges.
inline constexpr double length_exponent = 0.25;

// Limits on the CPU time that choosing a step takes.

/// A read asks for one extra page for every this many pages that the list has already.
inline constexpr std::uint32_t pages_per_stride = 10;
/// For every this many requests made, the search takes one more step at a time. That wastes about
/// one percent of the requests.
inline constexpr std::size_t steps_per_prefetch = 64;
/// Tests are considered for at most this many nodes of each side.
inline constexpr std::size_t max_testers = 12;
/// Beyond the first layer after its boundary, a ball stops growing at this many nodes.
inline constexpr std::size_t max_ball_size = 4000;
/// At most this many nodes beyond the boundary are candidates for a step.
inline constexpr std::ptrdiff_t max_deep_candidates = 1500;

}  // namespace wormpath::step_tuning
