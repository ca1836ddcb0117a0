// The planner's constants. `./run bench budget` measures what a change to one of them does.
#pragma once

#include <cstddef>
#include <cstdint>

namespace wormpath::tuning {

/// Lists that are fetched, or pairs that are worked on, at once. It is fixed, so that the plan is
/// the same at any concurrency.
inline constexpr std::size_t group_size = 8;

/// Looking names up in bulk, ahead of need, gets at most the budget over this.
inline constexpr std::uint64_t lookup_divisor = 10;

// Trying exact search.

/// Its cost grows as the number of pairs to this power, since later pairs find more in the cache.
inline constexpr double cost_exponent = 0.8;
/// A search by steps reads less of each hub, and so leaves less for the next pair.
inline constexpr double step_cost_exponent = 0.95;
/// The first trial may spend this much a pair whatever it projects: it leads to the hubs from many
/// sides, where a single seed may be a poor one.
inline constexpr double first_trial_per_pair = 0.04;
/// But no more than the budget over this, so that a small budget is not scouted away.
inline constexpr double first_trial_divisor = 10;
/// A projection counts as resting on at least so many pairs, so that a few costly ones do not
/// decide.
inline constexpr std::size_t fewest_judged_pairs = 20;

// Fetching hubs.

/// Their yield is measured over this many requests a pair; over fewer it is mostly noise.
inline constexpr double window_per_pair = 0.1;
/// But over no more than this share of what is left, so that the stage can end in time.
inline constexpr double most_window_share = 0.1;
/// Groups are small enough for a window to hold this many, each chosen knowing the last.
inline constexpr double groups_per_window = 10;
/// Ends that a request for a hub must newly name. Below one, since hubs also shorten paths.
inline constexpr double least_yield = 0.5;
/// They get at least this share of the budget: the first ones name few ends, but lead to better.
inline constexpr double least_hub_share = 0.15;
/// And at most this share, or too little is left to connect every pair.
inline constexpr double most_hub_share = 0.45;
/// Requests for an end that no list names: its own list, and now and then a neighbor's.
inline constexpr double attach_cost = 1.1;

// Connecting pairs.

/// One in so many of the nearest unfetched nodes is fetched before looking again, as any may do.
inline constexpr std::size_t nearest_nodes_divisor = 32;
/// From this distance on they are all fetched, because finding them again is slow.
inline constexpr std::uint32_t far_distance = 8;

// Shortening paths.

/// Each round ranks the nodes anew, which takes a few passes over the known graph.
inline constexpr std::uint64_t shortcut_rounds = 10;
/// Where the API gives no counts, unseen degree is taken to go as known degree plus this.
inline constexpr float degree_prior = 0.25F;
/// A pair with many candidate edges gains only from the best, so its weight is divided by their
/// mass to this power.
inline constexpr double damping = 0.3;
/// Bounds the time of a ranking where paths are long.
inline constexpr std::size_t widest_radius = 8;

// Shortening paths by steps.

/// Requests that a pair gets before the queue is looked at again.
inline constexpr std::uint64_t turn = 3;
/// A step's gain counts so many times for each hop of the pair's path, as a long one has more to
/// lose.
inline constexpr double weight_per_hop = 3;

// Telling a social network from a road map.

/// On roads the longest list is under three times the mean; among people, ten times or more.
inline constexpr std::size_t least_hub_ratio = 4;
/// Fewer lists may simply not have met a hub yet.
inline constexpr std::size_t fewest_lists = 100;
/// A list this long is a hub's even if all are alike, as when they all end at a cap.
inline constexpr std::size_t long_list = 80;

// Holding back for the audit.

/// Times the projected cost of a proof, which is rough.
inline constexpr double audit_margin = 2;
/// Until every pair is connected, the audit gets at most what is left over this.
inline constexpr std::uint64_t early_audit_divisor = 20;

/// Pairs take short turns, and after memory has been freed, each must read its surroundings again.
inline constexpr std::uint64_t requests_between_evictions = 500;

}  // namespace wormpath::tuning
