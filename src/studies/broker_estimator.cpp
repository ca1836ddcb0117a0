#include "studies/broker_estimator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "studies/clusters.hpp"

namespace wormpath {
namespace {

/// Removes the rounding errors of a sum, which depend on the order of its terms and would break
/// ties.
double rounded_share(double share) {
  constexpr double steps = 1e12;
  return std::round(share * steps) / steps;
}

/// Returns the size and the fraction of a sample of the pairs that may be connected. Accounts of
/// one draw are taken to be wholly alike.
ShareSample frame_of(const PairSample& sample) {
  std::vector<double> counted;
  for (const SampledPair& each : sample.pairs)
    counted.push_back(each.pair.status == Status::no_path ? 0 : 1);
  return {.size = Clusters(sample.pairs).independent_pairs(counted),
          .sampled_fraction = sample.sampled_fraction()};
}

void mark_settled_orders(std::vector<Broker>& brokers) {
  for (std::size_t i = 0; i < brokers.size(); ++i) {
    std::size_t& first_lower = brokers[i].first_lower = brokers.size();
    while (first_lower > i + 1 && brokers[first_lower - 1].share.high < brokers[i].share.low)
      --first_lower;
  }
}

}  // namespace

void BrokerEstimator::add(std::size_t position, const StudiedPair& pair,
                          std::span<const PathSet::Waypoint> waypoints) {
  constexpr std::size_t max_best_pairs = 3;
  if (pair.status == Status::no_path) return;
  unproven_ += pair.proven ? 0 : 1;
  if (pair.length == 0) {
    ++undecided_;
    return;
  }
  ++connected_;
  people_between_ += pair.length - 1;
  for (const PathSet::Waypoint& waypoint : waypoints) {
    Totals& totals = totals_[waypoint.node];
    ++totals.pairs;
    totals.known += waypoint.share;
    if (!pair.proven) continue;
    totals.proven += waypoint.share;
    totals.proven_squared += waypoint.share * waypoint.share;
    auto& best = totals.best_pairs;
    best.emplace(
        std::ranges::find_if(best, [&](auto other) { return other.first < waypoint.share; }),
        waypoint.share, position);
    if (best.size() > max_best_pairs) best.pop_back();
  }
}

ShareSample BrokerEstimator::summarize(const Totals& totals, ShareSample frame,
                                       double unproven_value) const {
  const auto pairs = static_cast<double>(connected_ + undecided_);
  const double from_unproven = unproven_value * static_cast<double>(unproven_);
  frame.mean = rounded_share((totals.proven + from_unproven) / pairs);
  frame.variance =
      std::max(0.0, (totals.proven_squared + from_unproven) / pairs - frame.mean * frame.mean);
  return frame;
}

Estimate BrokerEstimator::share_of(const Totals& totals, const ShareSample& frame) const {
  const auto connected = static_cast<double>(connected_);
  // The shares of all people add up to the mean number of people on a path.
  const double total = std::max(1.0, static_cast<double>(people_between_) / connected);
  const double value = rounded_share(totals.known / connected);
  return {value, std::min(value, lower_limit_among_many(summarize(totals, frame, 0), total)),
          std::max(value, upper_limit_of_share(summarize(totals, frame, 1)))};
}

// An upper limit counts every unproven pair in full, so it goes by the proven pairs and not by the
// value, which has the known paths of unproven pairs too. It is never below the value.
double BrokerEstimator::upper_limit_of_all(std::span<const Broker> people,
                                           const ShareSample& frame) const {
  Totals largest;
  const auto order = [](const Totals& totals) {
    return std::pair(rounded_share(totals.proven), rounded_share(totals.proven_squared));
  };
  double most_known = 0;
  for (const Broker& person : people) {
    const Totals& totals = totals_.at(person.node);
    most_known = std::max(most_known, totals.known);
    if (order(totals) > order(largest)) largest = totals;
  }
  largest.known = most_known;
  return share_of(largest, frame).high;
}

BrokerRanking BrokerEstimator::rank(const PairSample& sample, std::size_t top,
                                    const std::function<std::string(Node)>& id_of) const {
  constexpr std::uint64_t least_proven_pairs = 5;
  BrokerRanking ranking{
      {}, {}, {.pairs = sample.pairs.size(), .connected = connected_, .undecided = undecided_}};
  const std::uint64_t proven = connected_ + undecided_ - unproven_;
  if (connected_ == 0 || (proven < least_proven_pairs && !sample.is_whole_population()))
    return ranking;

  const auto connected = static_cast<double>(connected_);
  std::vector<Broker>& brokers = ranking.brokers;
  for (const auto& [node, totals] : totals_)
    brokers.push_back({node, {rounded_share(totals.known / connected)}, totals.pairs});
  const auto unlisted =
      brokers.begin() + static_cast<std::ptrdiff_t>(std::min(brokers.size(), top));
  std::ranges::partial_sort(brokers, unlisted, [&](const Broker& a, const Broker& b) {
    return a.share.value != b.share.value ? a.share.value > b.share.value
                                          : id_of(a.node) < id_of(b.node);
  });
  const ShareSample frame = frame_of(sample);
  ranking.unlisted_at_most = upper_limit_of_all({unlisted, brokers.end()}, frame);
  brokers.erase(unlisted, brokers.end());
  for (Broker& broker : brokers) broker.share = share_of(totals_.at(broker.node), frame);
  mark_settled_orders(brokers);
  measure_accuracy(frame, ranking);
  return ranking;
}

void BrokerEstimator::measure_accuracy(const ShareSample& frame, BrokerRanking& ranking) const {
  const auto half_width_with = [&](const ShareSample& assumed) {
    double widest = share_of({}, assumed).high;
    for (const Broker& broker : ranking.brokers) {
      const Estimate share = share_of(totals_.at(broker.node), assumed);
      widest = std::max(widest, share.high - share.low);
    }
    return widest / 2;
  };
  SampleAccuracy& accuracy = ranking.accuracy;
  if (!ranking.brokers.empty()) accuracy.estimate = ranking.brokers.front().share;
  accuracy.half_width = half_width_with(frame);
  accuracy.from_bounds =
      static_cast<double>(unproven_) / static_cast<double>(connected_ + undecided_) / 2;
  // In a sample that is 100 times as large, the allowance for a small sample has all but vanished.
  constexpr double root_of_growth = 10;
  ShareSample large = frame;
  large.size *= root_of_growth * root_of_growth;
  accuracy.from_sampling =
      std::min(*accuracy.half_width - accuracy.from_bounds,
               root_of_growth * (half_width_with(large) - accuracy.from_bounds));
}

std::vector<std::size_t> BrokerEstimator::best_pairs_of(Node node) const {
  std::vector<std::size_t> positions;
  for (const auto& [share, position] : totals_.at(node).best_pairs) positions.push_back(position);
  return positions;
}

}  // namespace wormpath
