// What Session::separation and Session::brokers return. A "study" draws random pairs of people,
// proves their distances or shortest paths, and estimates figures for all the pairs that it could
// have drawn, which are its "population". docs/studies.md describes the estimators.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/results.hpp"

namespace wormpath {

/// Where the people of a study come from.
enum class StudyPeople : std::uint8_t {
  groups,  ///< The call named them.
  graph,   ///< They are all the nodes of a graph in memory.
  drawn,   ///< They were drawn at random from the accounts of a service.
};

/// Which pairs a study of several groups is about. With one group, they are the pairs within it.
enum class GroupPairing : std::uint8_t {
  /// There are at most two groups, and the pairs lead from the first to the second.
  first_to_second,
  /// Separation has figures for each group and for each two groups. Brokers are counted over all
  /// pairs that cross groups. Where edges are directed, both directions count.
  each_with_each,
};

/// Why a study drew no more pairs.
enum class StudyEnd : std::uint8_t {
  running,     ///< It has not ended. Only a result that is passed to a callback has this value.
  every_pair,  ///< The population has no more pairs.
  precision,   ///< The intervals are as narrow as was asked for, or as the default is.
  pair_count,  ///< It has the number of pairs that was asked for, or the most that it takes.
  /// Pairs that cannot be proven, as with hidden lists, keep the intervals wider than the
  /// precision. Reaching it would take a far larger sample, if any would do.
  unprovable_pairs,
  /// Fetching was cut short. The summary's Ending::stop says why.
  stopped,
};

/// How the names of one group, or the drawn accounts, became the people of a study. In a large
/// group only as many names are looked up as the sample needs.
struct GroupTally {
  std::string label{};    ///< Empty if the study has no named groups.
  std::string address{};  ///< The list on the service that the names came from, if any.
  /// The number of names that were given, or of the graph's nodes. It is zero for drawn accounts.
  std::uint64_t names = 0;
  /// The different people that the study could use. The counts below give the other names.
  std::uint64_t members = 0;
  std::uint64_t repeated = 0;   ///< Names of a person whom the group has already.
  std::uint64_t not_found = 0;  ///< Names that stand for no account.
  std::uint64_t too_small = 0;  ///< Accounts below the least number of follows or followers.
  std::uint64_t avoided = 0;
  std::uint64_t not_people = 0;  ///< Drawn accounts that are organizations or the like.
  std::uint64_t unchecked = 0;   ///< Names that the sample did not need, and so were not looked up.
};

/// One pair of a study's sample, with what is known about its distance.
struct StudiedPair {
  Node source = 0;
  Node target = 0;
  std::uint32_t lower_bound = 0;  ///< No path is shorter than this.
  std::uint32_t length = 0;      ///< The hops of the shortest known path, or zero if none is known.
  std::uint16_t from_group = 0;  ///< The position of the source's group in StudyDesign::groups.
  std::uint16_t to_group = 0;
  Status status = Status::undecided;  ///< It is `found`, `no_path` or `undecided`.
  /// Whether nothing that the study needs is left open: the distance or the lack of a path is
  /// proven and, for brokers, so is the set of shortest paths.
  bool proven = false;
};

/// What a narrower interval would take, judging by the pairs so far.
struct PrecisionCost {
  double precision = 0;  ///< Half the interval's width. Zero stands for every pair.
  std::uint64_t more_pairs = 0;
  /// Empty if the study has no cost to go by, because its pairs were answered from the store.
  std::optional<std::uint64_t> more_requests{};
};

/// How a study was carried out: all that a description of its methods needs.
struct StudyDesign {
  StudyPeople people = StudyPeople::groups;
  GroupPairing pairing = GroupPairing::first_to_second;
  /// A noun phrase for everybody who could be drawn, such as "the accounts that the relay lists as
  /// active". It is empty unless the people were drawn from a service.
  std::string drawn_from{};
  /// One entry for each group, in the order of the call. Without groups there is one entry.
  std::vector<GroupTally> groups{};
  std::uint64_t min_follows = 0;
  std::uint64_t min_followers = 0;
  std::uint64_t random_seed = 0;
  /// The half-width at which the study would stop. Empty if only the number of pairs stops it.
  std::optional<double> precision{};
  bool precision_was_asked =
      false;  ///< Whether the call gave `precision`, which else is a default.
  /// The widest half-width among the intervals that `precision` applies to. Empty if one is
  /// missing.
  std::optional<double> precision_reached{};
  StudyEnd end = StudyEnd::running;
  /// The most pairs of the sample that one person is meant to be in, because pairs are drawn in
  /// blocks that share their people.
  std::uint32_t block_side = 1;
  /// The number of people whose counts of follows and followers were used to adjust the mean
  /// distance. It is zero if the mean was not adjusted.
  std::uint64_t adjusted_by = 0;
  /// The greatest distance that a pair without a known path was taken to have. It is zero if the
  /// sample has no such pair.
  std::uint32_t assumed_longest = 0;
  std::vector<PrecisionCost> costs{};  ///< The cheapest comes first. It is empty after a census.
};

/// What both kinds of study return.
struct StudyResult {
  StudyDesign design{};
  /// The sample, in the order of drawing. It is empty in a result that is passed to a callback.
  std::vector<StudiedPair> pairs{};
  People people{};  ///< Describes every node that the result mentions.
  /// Describes the data source and the options of the call. Null if the source was never opened.
  std::shared_ptr<const Circumstances> circumstances{};
  Summary summary{};
};

/// The figures for the pairs from one group to another, or within one group. An estimate is empty
/// if too little is known to give one.
struct SeparationFigures {
  /// The share of the connected pairs that are a number of hops apart.
  struct HopShare {
    std::uint32_t hops = 0;
    Estimate share{};
  };

  /// Positions in StudyDesign::groups. They are equal for the pairs within a group.
  std::size_t from_group = 0;
  std::size_t to_group = 0;
  std::uint64_t pairs = 0;   ///< The pairs in the sample.
  std::uint64_t proven = 0;  ///< Those whose distance, or lack of a path, is proven.
  /// The number of pairs in the population, if that is known.
  std::optional<std::uint64_t> population{};
  /// Whether every pair of the population was proven. Each interval is then a single value.
  bool census = false;
  std::optional<Estimate> connected{};  ///< The share of pairs that have a path.
  std::optional<Estimate> mean_hops{};  ///< The mean distance of the connected pairs.
  std::vector<HopShare> hops{};         ///< In order of hops.
};

/// Compares the mean distance of the connected pairs within groups with that across groups.
struct GroupContrast {
  std::optional<Estimate> within{};
  std::optional<Estimate> across{};
  /// The mean across less the mean within. It is positive if the groups are further from each
  /// other than their own members are.
  std::optional<Estimate> difference{};
};

struct SeparationResult : StudyResult {
  /// The figures that were asked for. There is one entry, unless the pairing is `each_with_each`.
  /// It is empty if the call was stopped before its groups were known.
  std::vector<SeparationFigures> figures{};
  /// For two groups that are paired `first_to_second`, the figures within the first and within the
  /// second, on which `contrast` rests. Otherwise it is empty.
  std::vector<SeparationFigures> within_groups{};
  std::optional<GroupContrast> contrast{};  ///< Set if there are two or more groups.
};

/// A person who lies between the ends of shortest paths.
struct Broker {
  Node node = 0;
  /// The mean, over the connected pairs, of the fraction of a pair's shortest paths that pass
  /// through the person.
  Estimate share{};
  std::uint64_t pairs = 0;  ///< The pairs of the sample that have a known path through the person.
  /// The position in BrokersResult::brokers of the first person whose share is settled to be lower.
  /// The order against everybody before that position is not settled, or is a tie. It equals the
  /// number of listed people if no such person is listed.
  std::size_t first_lower = 0;
};

struct BrokersResult : StudyResult {
  std::vector<Broker> brokers{};  ///< The largest share comes first.
  std::uint64_t sampled = 0;      ///< The pairs in the sample.
  std::uint64_t connected = 0;    ///< Those that have a known path.
  std::uint64_t proven = 0;       ///< Those whose shortest paths are all known, or that have none.
  /// The number of pairs in the population, if that is known.
  std::optional<std::uint64_t> population{};
  /// Whether every pair of the population was proven. Each interval is then a single value.
  bool census = false;
  /// No one person who is not listed is likely to have a larger share than this. It is the upper
  /// limit of the best of them. Empty if too little is known.
  std::optional<double> unlisted_at_most{};
  /// A few real shortest paths through each listed person, from source to target, for a picture.
  std::vector<std::vector<Node>> paths{};
};

}  // namespace wormpath
