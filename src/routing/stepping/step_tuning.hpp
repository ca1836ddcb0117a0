// The constants of the search by steps. They steer it and prove nothing, so a wrong one costs
// requests and never an answer. `./run bench live` measures what a change to one of them does.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

namespace wormpath::step_tuning {

// Guessing at a node without counts.

/// Entries in a list, for each list that names the node. Those who get named are the busier ones.
inline constexpr double usual_length = 150;
/// Followers have the heavier tail, so with nothing else to go by, follows are read first.
inline constexpr double followers_factor = 1.1;
/// That a follow is returned, between two whose counts are in balance.
inline constexpr double reciprocity = 0.5;
/// Times this for an end whose counts are not known.
inline constexpr double reciprocity_without_counts = 0.6;
/// Times these for a node that two lists of follows, or two of followers, have in common.
inline constexpr double both_follow = 0.15;
inline constexpr double both_followed = 0.5;

// Choosing a step.

/// A step that decides on meetings comes first if it has this chance of showing a path, which is
/// about that of a page.
inline constexpr double min_value = 0.02;
/// Counting a meeting's node is worth this share of testing it, since a test must still follow.
inline constexpr double count_step_factor = 0.5;
/// Counts are not worth a request for fewer nodes.
inline constexpr std::size_t min_nodes_to_count = 4;
/// Under `mutual` a page is worth more than its hits: it also widens the ball, and a test does not.
inline constexpr double mutual_page_bonus = 4;
/// Where a longer path would do, each further hop counts this much.
inline constexpr double hop_discount = 0.5;
/// And paths are looked for up to so many hops above the bound.
inline constexpr std::uint32_t max_extra_hops = 3;

// Proving.

/// A step of the plan is of use even if it shows no path, and counts so many times.
inline constexpr double plan_bonus = 2.5;
/// An end's own list serves every later bound, so it is read at up to so many times its tests'
/// cost.
inline constexpr double end_read_ratio = 4;
/// With fewer requests left than this, a proof may not fit, and a path is found first.
inline constexpr std::uint64_t small_budget = 300;

/// When one side is blocked: a plan for the other is given up if it costs more than `plan`, once
/// `effort` has gone into it.
struct GiveUpLimits {
  double plan;
  double effort;
};
inline constexpr GiveUpLimits blocked_side{300, 150};
/// The same without tests or counts, for a path that is within a hop of the bound.
inline constexpr GiveUpLimits last_hop_without_tests{60, 32};

/// Fewer inquiries than this with one end are left to themselves: random pairs repeat some.
inline constexpr std::size_t min_shared_inquiries = 4;
/// What a list near an end is worth, where so many inquiries have that end.
inline double reuse_factor(std::size_t inquiries) {
  return inquiries < min_shared_inquiries ? 1 : std::pow(static_cast<double>(inquiries), 0.7);
}

// Where one request takes many nodes. `./run bench batched` measures these.

/// A side is read at up to so many times the cost of testing it, if the bound may have to go on.
inline constexpr double read_to_bulk_test_ratio = 16;
/// A test of many against many counts this much: unlike a page, it does not widen the ball.
inline constexpr double bulk_test_factor = 0.5;
/// Guesses are added to a shared page until they seem to fill it so many times.
inline constexpr double page_fill_target = 2;
/// There a list's length is taken to grow with this power of the number of lists that name its
/// node.
inline constexpr double length_exponent = 0.25;

// Bounding the time that a choice takes.

/// A long list is read so many pages at a time, for each this many that it has.
inline constexpr std::uint32_t pages_per_stride = 10;
/// One more step is taken at once for every so many made, which wastes a few percent at most.
inline constexpr std::size_t steps_per_prefetch = 24;
/// Tests are weighed for so many nodes of a side.
inline constexpr std::size_t max_testers = 12;
/// Past the first layer beyond its rim, a ball stops growing at this size.
inline constexpr std::size_t max_ball_size = 4000;
/// Of the nodes past the rim, so many are candidates for a step.
inline constexpr std::ptrdiff_t max_deep_candidates = 1500;

}  // namespace wormpath::step_tuning
