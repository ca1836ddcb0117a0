#include "routing/planning/error_estimate.hpp"

#include <gtest/gtest.h>

#include <random>
#include <vector>

namespace wormpath::test {
namespace {

constexpr std::uint32_t true_distance = 6;

/// Returns a pair whose path is `error` hops too long, and `room` hops above its lower bound.
AuditedPair unproven_pair(std::uint32_t error, std::uint32_t room) {
  const std::uint32_t length = true_distance + error;
  return {length, length, length - room, length};
}

void solve(AuditedPair& pair) {
  pair.is_sampled = true;
  pair.narrow(true_distance, true_distance);
}

TEST(ErrorEstimate, ClaimsNoCertaintyFromAFlawlessSample) {
  std::vector<AuditedPair> pairs(100'000, unproven_pair(0, 1));
  for (std::size_t i = 0; i < 20; ++i) solve(pairs[i]);
  const AuditReport report = estimate_errors(pairs);
  EXPECT_NEAR(report.exact_share.low, 0.8316, 1e-4);  // The Clopper-Pearson limit is 0.025^(1/20).
  EXPECT_NEAR(report.mean_error.high, 0.1684, 1e-4);
  EXPECT_EQ(report.mean_error.value, 0);
}

TEST(ErrorEstimate, CountsProvenPathsAsKnown) {
  std::vector<AuditedPair> pairs(90, {3, std::nullopt, 3, 3});
  pairs.resize(100, unproven_pair(1, 2));
  const AuditReport unsampled = estimate_errors(pairs);
  EXPECT_DOUBLE_EQ(unsampled.exact_share.low, 0.9);
  EXPECT_DOUBLE_EQ(unsampled.mean_error.high, 0.2);
  for (std::size_t i = 90; i < 100; ++i) solve(pairs[i]);
  const AuditReport census = estimate_errors(pairs);
  EXPECT_DOUBLE_EQ(census.exact_share.high, 0.9);
  EXPECT_DOUBLE_EQ(census.mean_error.low, 0.1);
  EXPECT_DOUBLE_EQ(census.mean_error.high, 0.1);
}

TEST(ErrorEstimate, SubtractsWhatWasShortenedAfterTheSample) {
  std::vector<AuditedPair> pairs(1000, unproven_pair(2, 3));
  for (std::size_t i = 0; i < 50; ++i) solve(pairs[i]);
  for (std::size_t i = 500; i < 1000; ++i) {
    pairs[i].length = true_distance + 1;
    pairs[i].narrow(0, true_distance + 1);
  }
  EXPECT_DOUBLE_EQ(estimate_errors(pairs).mean_error.value, 1.5);
}

TEST(ErrorEstimate, CountsAShortenedPathAsShortestIfNoSampledOneWasTwoHopsTooLong) {
  std::vector<AuditedPair> pairs(1000, unproven_pair(1, 2));
  for (std::size_t i = 0; i < 50; ++i) solve(pairs[i]);
  for (std::size_t i = 700; i < 1000; ++i) {
    pairs[i].length = true_distance;
    pairs[i].narrow(0, true_distance);
  }
  const AuditReport report = estimate_errors(pairs);
  EXPECT_NEAR(report.exact_share.value, 0.3, 1e-9);
  EXPECT_NEAR(report.mean_error.value, 0.7, 1e-9);
}

TEST(ErrorEstimate, CoversTheTruthAtAnySampleSize) {
  constexpr int runs = 150;
  std::mt19937_64 random(1);
  for (const double wrong_share : {0.03, 0.4, 0.95}) {
    for (const std::size_t size : {1, 3, 15, 120}) {
      int share_covered = 0;
      int mean_covered = 0;
      for (int run = 0; run < runs; ++run) {
        std::vector<AuditedPair> pairs;
        double errors = 0;
        double shortest = 0;
        while (pairs.size() < 150) {
          const bool is_wrong = std::bernoulli_distribution(wrong_share)(random);
          const std::uint32_t error =
              is_wrong ? 1 + std::geometric_distribution<std::uint32_t>()(random) : 0;
          pairs.push_back(unproven_pair(error, std::max<std::uint32_t>(1, error + random() % 2)));
          if (pairs.size() <= size) solve(pairs.back());
          errors += error;
          shortest += is_wrong ? 0 : 1;
        }
        const AuditReport report = estimate_errors(pairs);
        const auto covers = [](const Estimate& estimate, double total) {
          return static_cast<int>(estimate.low - 1e-9 <= total / 150 &&
                                  total / 150 <= estimate.high + 1e-9);
        };
        share_covered += covers(report.exact_share, shortest);
        mean_covered += covers(report.mean_error, errors);
      }
      EXPECT_GE(share_covered, 0.92 * runs) << wrong_share << " wrong, sample of " << size;
      EXPECT_GE(mean_covered, 0.92 * runs) << wrong_share << " wrong, sample of " << size;
    }
  }
}

}  // namespace
}  // namespace wormpath::test
