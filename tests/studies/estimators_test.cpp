// The estimators of studies, on samples whose right results can be worked out by hand.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "studies/broker_estimator.hpp"
#include "studies/separation_estimator.hpp"

namespace wormpath::test {
namespace {

SampledPair bounded(std::uint32_t lower_bound, std::uint32_t length) {
  return {{.lower_bound = lower_bound,
           .length = length,
           .status = length > 0 ? Status::found : Status::undecided,
           .proven = lower_bound == length}};
}

SampledPair apart() {
  return {{.status = Status::no_path, .proven = true}};
}

std::vector<SampledPair> at_distances(const std::vector<std::uint32_t>& distances) {
  std::vector<SampledPair> pairs;
  pairs.reserve(distances.size());
  for (const std::uint32_t hops : distances)
    pairs.push_back(hops == 0 ? apart() : bounded(hops, hops));
  return pairs;
}

SeparationFigures census_of(const std::vector<SampledPair>& pairs) {
  return SeparationEstimator({pairs, pairs.size()}).figures();
}

testing::Matcher<std::optional<Estimate>> spans(double low, double high) {
  return testing::Optional(
      testing::AllOf(testing::Field(&Estimate::low, testing::DoubleNear(low, 1e-3)),
                     testing::Field(&Estimate::high, testing::DoubleNear(high, 1e-3))));
}

TEST(ShareLimits, AreClopperAndPearsonsForZerosAndOnes) {
  const ShareSample three_of_twenty{.mean = 0.15, .variance = 0.15 * 0.85, .size = 20};
  EXPECT_NEAR(lower_limit_of_share(three_of_twenty), 0.0321, 1e-4);
  EXPECT_NEAR(upper_limit_of_share(three_of_twenty), 0.3789, 1e-4);
  EXPECT_NEAR(upper_limit_of_share({.size = 20}), 1 - std::pow(0.025, 1.0 / 20), 1e-9);
}

TEST(ShareLimits, LeaveRoomForTheOneValueThatWasNotSampled) {
  const ShareSample all_but_one{.mean = 0, .size = 19, .sampled_fraction = 0.95};
  EXPECT_NEAR(upper_limit_of_share(all_but_one), 1.5 / 20, 1e-9);
}

TEST(ShareLimits, AmongManyGiveNoCreditForOneSighting) {
  const ShareSample once{.mean = 0.01, .variance = 0.01 * 0.99, .size = 100};
  EXPECT_GT(lower_limit_of_share(once), 0);
  EXPECT_EQ(lower_limit_among_many(once, 3), 0);
  const ShareSample often{.mean = 0.3, .variance = 0.21, .size = 100};
  const double limit = lower_limit_among_many(often, 3);
  EXPECT_NEAR(limit, lower_limit_of_share(often, 0.025 * limit / 3), 1e-3);
  EXPECT_GT(limit, 0.15);
}

TEST(SeparationEstimator, GivesStudentsIntervalForIndependentPairs) {
  const std::vector<SampledPair> pairs = at_distances({2, 3, 3, 4, 4, 4, 4, 5, 5, 6, 0, 0});
  // The variance of the distances is 12/9, and t for 5.5 degrees of freedom is 2.5019.
  const double margin = 2.5019 * std::sqrt(12.0 / 9 / 10 + 4 * 1.2 / 100);
  EXPECT_THAT(SeparationEstimator({pairs, {}}).figures().mean_hops, spans(4 - margin, 4 + margin));
  EXPECT_THAT(SeparationEstimator({pairs, 16}).figures().mean_hops,
              spans(4 - margin / 2, 4 + margin / 2));
}

TEST(SeparationEstimator, WidensAnIntervalToThePrecisionThatStoppedIt) {
  const std::vector<SampledPair> pairs = at_distances({2, 3, 3, 4, 4, 4, 4, 5, 5, 6});
  const auto half_width = [&](std::optional<double> precision) {
    return SeparationEstimator({pairs, {}, {}, precision}).accuracy().half_width.value();
  };
  const double plain = half_width({});
  EXPECT_THAT(half_width(1.05 * plain) / plain,
              testing::AllOf(testing::Gt(1.04), testing::Le(1.05)));
  EXPECT_NEAR(half_width(5 * plain) / plain, 1.1, 1e-9);
}

TEST(SeparationEstimator, DoesNotTakeAUniformSampleForCertainty) {
  const std::vector<SampledPair> pairs = at_distances({4, 4, 4, 4, 4, 4});
  const SeparationFigures figures = SeparationEstimator({pairs, {}}).figures();
  EXPECT_LT(figures.mean_hops.value().low, 3.7);
  EXPECT_LT(figures.connected.value().low, 0.6);
}

TEST(SeparationEstimator, GivesNoCreditToADistanceThatWasSeenOnce) {
  const std::vector<SampledPair> pairs = at_distances({40, 95, 95, 95, 95, 95, 95, 130, 210, 300});
  const SeparationFigures figures = SeparationEstimator({pairs, {}}).figures();
  EXPECT_EQ(figures.hops.at(0).share.low, 0);
  EXPECT_GT(figures.hops.at(1).share.low, 0.1);
}

TEST(SeparationEstimator, GivesNothingForTooFewPairs) {
  const std::vector<SampledPair> pairs = at_distances({3, 4, 5});
  const SeparationFigures figures = SeparationEstimator({pairs, {}}).figures();
  EXPECT_FALSE(figures.mean_hops);
  EXPECT_FALSE(figures.connected);
  EXPECT_FALSE(census_of({bounded(2, 2), bounded(3, 0), bounded(3, 0)}).mean_hops);
}

TEST(SeparationEstimator, CountsAnUnprovenPairAtBothOfItsBounds) {
  const SeparationFigures figures =
      census_of({bounded(2, 2), bounded(3, 3), apart(), bounded(3, 7)});
  EXPECT_FALSE(figures.census);
  EXPECT_EQ(figures.proven, 3U);
  EXPECT_THAT(figures.mean_hops, spans(8.0 / 3, 4));
  EXPECT_THAT(figures.connected, spans(0.75, 0.75));
  ASSERT_EQ(figures.hops.size(), 2U);
  EXPECT_THAT(figures.hops[1].share, spans(1.0 / 3, 2.0 / 3));
}

TEST(SeparationEstimator, LetsAPairWithoutAPathBeNearFarOrUnconnected) {
  // The mean is least if the pair with the bound of 1 has a path, and that with 4 has none.
  const SeparationFigures figures =
      census_of({bounded(3, 3), bounded(5, 5), bounded(1, 0), bounded(4, 0)});
  EXPECT_THAT(figures.mean_hops, spans(3, (3 + 5 + 10 + 10) / 4.0));
  EXPECT_THAT(figures.connected, spans(0.5, 1));
}

/// Returns blocks of 4 by 4 pairs, whose distance is set by the source alone.
std::vector<SampledPair> blocks_ruled_by_sources(std::uint32_t blocks) {
  std::mt19937 random(1);
  std::vector<SampledPair> pairs;
  for (std::uint32_t source = 0; source < 4 * blocks; ++source) {
    const auto hops = static_cast<std::uint32_t>(2 + random() % 5);
    for (std::uint32_t column = 0; column < 4; ++column) {
      pairs.push_back(bounded(hops, hops));
      pairs.back().clusters = {1 + source, 1000 + source / 4 * 4 + column};
      pairs.back().sizes = {static_cast<float>(10 - hops), 0};
    }
  }
  return pairs;
}

TEST(SeparationEstimator, WidensItsIntervalForPairsThatShareAPerson) {
  std::vector<SampledPair> pairs = blocks_ruled_by_sources(50);
  const double shared = SeparationEstimator({pairs, {}}).accuracy().from_sampling;
  for (SampledPair& each : pairs) each.clusters = {};
  const double independent = SeparationEstimator({pairs, {}}).accuracy().from_sampling;
  EXPECT_NEAR(shared / independent, 2, 0.15);
}

TEST(SeparationEstimator, RemovesWhatTheSizesExplain) {
  const std::vector<SampledPair> pairs = blocks_ruled_by_sources(10);
  const SeparationEstimator exact({pairs, {}, MeanSizes{.mean = {6.1, 0}}});
  EXPECT_NEAR(exact.mean().value().value, 3.9, 1e-6);
  EXPECT_NEAR(exact.accuracy().from_sampling, 0, 1e-6);
  const SeparationEstimator estimated({pairs, {}, MeanSizes{{6.1, 0}, {{{0.01, 0}, {0, 0}}}}});
  EXPECT_NEAR(estimated.accuracy().from_sampling, 1.96 * 0.1, 1e-3);
}

TEST(SeparationEstimator, TakesTheDifferenceOfGroupsAtTheirOppositeBounds) {
  const std::vector<std::optional<BoundedMean>> within{BoundedMean{2, {2}, {2}},
                                                       BoundedMean{3, {3}, {4}}};
  const std::vector<std::optional<BoundedMean>> across{BoundedMean{5, {4}, {5}}};
  EXPECT_THAT(contrast_of(within, across).difference, spans(1, 2.5));
  EXPECT_FALSE(contrast_of({{std::nullopt}}, across).difference);
}

TEST(BrokerEstimator, CountsAPairWithUnknownPathsAsNothingAndAsEverything) {
  const std::vector<SampledPair> pairs{bounded(2, 2), bounded(2, 2), bounded(2, 3), bounded(1, 0),
                                       apart()};
  const std::vector<std::vector<PathSet::Waypoint>> waypoints{
      {{7, 1, 1}}, {{7, 1, 0.5}, {8, 1, 0.5}}, {{8, 1, 1}, {9, 2, 1}}, {}, {}};
  BrokerEstimator estimator;
  for (std::size_t i = 0; i < pairs.size(); ++i) estimator.add(i, pairs[i].pair, waypoints[i]);
  const BrokerRanking ranking =
      estimator.rank({pairs, pairs.size()}, 2, [](Node node) { return std::to_string(node); });
  ASSERT_EQ(ranking.brokers.size(), 2U);
  EXPECT_EQ(ranking.brokers[0].node, 7U);
  EXPECT_THAT(ranking.brokers[0].share, spans(1.5 / 4, 3.5 / 4));
  EXPECT_THAT(ranking.brokers[1].share, spans(0.5 / 4, 2.5 / 4));
  EXPECT_EQ(ranking.brokers[0].first_lower, 2U) << "The intervals overlap.";
  EXPECT_EQ(ranking.unlisted_at_most, 0.5);
}

TEST(BrokerEstimator, BoundsThoseWhoAreNotListedByTheHighestOfTheirUpperLimits) {
  const std::vector<SampledPair> pairs{bounded(2, 2), bounded(2, 2), bounded(2, 2), bounded(2, 3),
                                       bounded(2, 3)};
  const std::vector<std::vector<PathSet::Waypoint>> waypoints{
      {{7, 1, 1}}, {{7, 1, 1}}, {{9, 1, 1}}, {{7, 1, 1}, {8, 2, 1}}, {{7, 1, 1}, {8, 2, 1}}};
  BrokerEstimator estimator;
  for (std::size_t i = 0; i < pairs.size(); ++i) estimator.add(i, pairs[i].pair, waypoints[i]);
  const BrokerRanking ranking =
      estimator.rank({pairs, pairs.size()}, 1, [](Node node) { return std::to_string(node); });
  EXPECT_EQ(ranking.unlisted_at_most, 0.6) << "Node 9 may be on both unproven pairs' paths.";
}

}  // namespace
}  // namespace wormpath::test
