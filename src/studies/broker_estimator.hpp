#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "statistics/bounded_mean.hpp"
#include "studies/accuracy.hpp"

namespace wormpath {

struct BrokerRanking {
  std::vector<Broker> brokers;  ///< It is empty if too little is known.
  std::optional<double> unlisted_at_most;
  SampleAccuracy accuracy;
};

/// Adds up who lies on the shortest paths of a sample's pairs, and ranks those people for
/// Session::brokers. A pair whose paths are not all known counts as 0 for every lower limit, and as
/// 1 for every upper limit.
class BrokerEstimator {
 public:
  /// Takes the pair at that position of the sample, with the people on its known shortest paths.
  void add(std::size_t position, const StudiedPair& pair,
           std::span<const PathSet::Waypoint> waypoints);

  /// Returns up to `top` people. The sample must hold the pairs that were added. Equal shares are
  /// ordered by `id_of`.
  BrokerRanking rank(const PairSample& sample, std::size_t top,
                     const std::function<std::string(Node)>& id_of) const;

  /// Returns the positions of the few pairs in which the person has the largest shares.
  std::vector<std::size_t> best_pairs_of(Node node) const;

 private:
  struct Totals {
    double known = 0;  ///< The sum of the person's shares of the known paths of all pairs.
    double proven = 0;
    double proven_squared = 0;
    std::uint64_t pairs = 0;
    std::vector<std::pair<double, std::size_t>> best_pairs{};  ///< Each is a share and a position.
  };

  /// `frame` has the size and the fraction of the sample. `unproven_value` is 0 or 1.
  ShareSample summarize(const Totals& totals, ShareSample frame, double unproven_value) const;
  Estimate share_of(const Totals& totals, const ShareSample& frame) const;
  /// Returns the upper limit of whichever of the people has the highest, or that of somebody who is
  /// on no known path.
  double upper_limit_of_all(std::span<const Broker> people, const ShareSample& frame) const;
  void measure_accuracy(const ShareSample& frame, BrokerRanking& ranking) const;

  std::unordered_map<Node, Totals> totals_;
  std::uint64_t connected_ = 0;
  std::uint64_t undecided_ = 0;
  std::uint64_t unproven_ = 0;        ///< These include the undecided pairs.
  std::uint64_t people_between_ = 0;  ///< The total over the connected pairs, for one path each.
};

}  // namespace wormpath
