// The constants of the planner, which spreads one budget over a batch of pairs. A "hub" is a node
// with many edges, and the "ends" of a pair are its source and target. `./run bench budget`
// and `./run bench live` measure the effect of changing one.
#pragma once

#include <cstddef>
#include <cstdint>

namespace wormpath::tuning {

/// How many lists are fetched, or pairs are worked on, at once. It is fixed, so that the plan is
/// the same at any concurrency.
inline constexpr std::size_t group_size = 8;

/// Work that only prepares a stage may spend that stage's requests divided by this. That is the
/// allowance from `first_trial_per_pair`, and the counts by which a core's hubs are chosen.
inline constexpr std::uint64_t preparation_divisor = 10;

/// A way of spending is given up only if its cost is this many standard deviations too high. The
/// deviation of one pair's cost is taken to be as large as its mean.
inline constexpr double deviations = 2.5;

// Trying exact search.

/// On whole lists, the cost of exact search grows as the number of pairs to this power, since later
/// pairs find more in the cache. A search by pages reads little that later pairs can use.
inline constexpr double cost_exponent = 0.8;
/// On whole lists, the first trial of exact search may spend this many requests per pair, whatever
/// cost it projects. It finds hubs from many starting points, whereas a single starting node may be
/// a poor one.
inline constexpr double first_trial_per_pair = 0.04;

// Fetching hubs.

/// The yield of hubs (the pairs' ends newly revealed per request) is measured over a window of this
/// many requests per pair. A smaller window would be mostly noise.
inline constexpr double window_per_pair = 0.1;
/// The window is at most this share of the remaining requests, so that the stage can end in time.
inline constexpr double most_window_share = 0.1;
/// Hubs are fetched in groups small enough for a window to hold this many, so that each group is
/// chosen with the results of the one before.
inline constexpr double groups_per_window = 10;
/// Fetching hubs continues while the yield is at least this. It is below one because hubs also
/// shorten paths.
inline constexpr double least_yield = 0.5;
/// A yield below `least_yield` is tolerated until hubs have had this share of the budget. The first
/// hubs reveal few ends, but lead to better hubs.
inline constexpr double least_hub_share = 0.15;
/// Hubs get at most this share of the budget, so that enough is left to connect every pair.
inline constexpr double most_hub_share = 0.45;
/// The expected requests to connect an end that is in no known list: one for its own list, and
/// sometimes one for a neighbor's.
inline constexpr double attach_cost = 1.1;

// Connecting pairs.

/// One in this many of the nearest unfetched nodes is fetched before the pair is checked again,
/// since any of them may connect it.
inline constexpr std::size_t nearest_nodes_divisor = 32;
/// At this distance or more, all of the nearest unfetched nodes are fetched at once, because
/// finding them again is slow.
inline constexpr std::uint32_t far_distance = 8;

// Shortening paths.

/// Shortcuts, which are nodes that are likely to shorten paths, are fetched in this many rounds.
/// Each round ranks the nodes again, which takes a few passes over the known graph.
inline constexpr std::uint64_t shortcut_rounds = 10;
/// Where the API gives no counts, a node's unseen degree is assumed to be proportional to its known
/// degree plus this.
inline constexpr float degree_prior = 0.25F;
/// A pair with many possible shortcuts gains only from the best one, so its weight is divided by
/// their total weight to this power.
inline constexpr double damping = 0.3;
/// A ranking looks at most this many hops from a pair's ends, which limits its time where paths are
/// long.
inline constexpr std::size_t widest_radius = 8;

// Spending by yield.

/// The search for a pair's first path is interrupted at this many times its usual cost.
inline constexpr std::uint64_t longest_start = 3;
/// The requests of a pair's first turn after that. A search often needs counts before a test.
inline constexpr std::uint64_t shortest_turn = 2;
/// A core is grown if a pair's own search costs this many times as much as reading its lists.
inline constexpr double costly_pair_ratio = 2;
/// A core is grown only if the budget would pay for at least this many pairs' own searches. A core
/// that costs less than a few of those connects almost no pair.
inline constexpr double fewest_pairs_for_core = 20;
/// Before a core is grown, reading the pairs' own lists may take the budget divided by this. More
/// would be lost if the core then failed to connect them.
inline constexpr std::uint64_t first_ends_divisor = 3;
/// A later turn of the core, or of reading the pairs' own lists, spends what its earlier turns did,
/// divided by this.
inline constexpr std::uint64_t shared_turn_divisor = 4;

// Telling a social network from a road map.

/// A network has hubs if its longest list is at least this many times the mean. On roads the ratio
/// is under three, and among people it is ten or more.
inline constexpr std::size_t least_hub_ratio = 4;
/// With fewer lists than this, the network is assumed to have hubs, since none may have been found
/// yet.
inline constexpr std::size_t fewest_lists = 100;
/// A list this long counts as a hub's even if all lists are alike, as happens when they all end at
/// a page cap.
inline constexpr std::size_t long_list = 80;

// Holding back for the audit.

/// The projected cost of the audit is multiplied by this, since the projection is rough.
inline constexpr double audit_margin = 2;
/// Until every pair is connected, at most the remaining requests divided by this are held back for
/// the audit.
inline constexpr std::uint64_t early_audit_divisor = 20;
/// After that, at most the remaining requests divided by this are held back.
inline constexpr std::uint64_t audit_divisor = 3;

/// At least this many requests pass between two evictions. Pairs take short turns, and after an
/// eviction each must load its surroundings again.
inline constexpr std::uint64_t requests_between_evictions = 500;

}  // namespace wormpath::tuning
