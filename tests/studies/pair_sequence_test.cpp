// The order in which a study takes its pairs.
#include "studies/pair_sequence.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <set>

namespace wormpath::test {
namespace {

/// The nodes from `first` on, in the seed's order. A node's group is its number modulo `groups`.
class NumberedPeople final : public PeopleStream {
 public:
  NumberedPeople(Node first, Node count, std::uint64_t seed, Node groups = 1) {
    const Shuffle order(count, seed);
    for (Node i = 0; i < count; ++i) {
      const Node node = first + static_cast<Node>(order.at(i));
      all_.push_back({.node = node, .group = static_cast<std::uint16_t>(node % groups)});
    }
  }

  Stop reach(std::size_t count) override {
    found_ = std::clamp(count, found_, all_.size());
    return Stop::none;
  }
  std::span<const Participant> people() const override { return std::span(all_).first(found_); }
  bool is_complete() const override { return found_ == all_.size(); }
  std::optional<std::uint64_t> limit() const override { return all_.size(); }
  const SizePool& pool() const override { return pool_; }

 private:
  std::vector<Participant> all_;
  std::size_t found_ = 0;
  SizePool pool_;
};

using NodePairs = std::vector<std::pair<Node, Node>>;

/// Where `ordered` is false, each pair has its lower node first.
NodePairs draw_node_pairs(PairSequence& sequence, std::size_t count, bool ordered) {
  std::vector<SampledPair> drawn;
  EXPECT_EQ(sequence.draw(count, drawn), Stop::none);
  NodePairs pairs;
  for (const SampledPair& each : drawn) {
    pairs.emplace_back(each.pair.source, each.pair.target);
    if (!ordered && pairs.back().first > pairs.back().second)
      std::swap(pairs.back().first, pairs.back().second);
  }
  return pairs;
}

NodePairs sorted(NodePairs pairs) {
  std::ranges::sort(pairs);
  return pairs;
}

TEST(Shuffle, IsAPermutationOfAnySize) {
  for (const std::uint64_t size : {1U, 2U, 7U, 255U, 256U, 257U, 5000U}) {
    const Shuffle shuffle(size, size);
    std::set<std::uint64_t> values;
    for (std::uint64_t i = 0; i < size; ++i) values.insert(shuffle.at(i));
    EXPECT_EQ(values.size(), size);
    EXPECT_EQ(*values.rbegin(), size - 1);
  }
}

TEST(PairSequence, GivesEveryPairOfOneGroupOnce) {
  for (const Node size : {0U, 1U, 2U, 3U, 8U, 9U, 21U}) {
    for (const std::uint32_t side : {1U, 4U}) {
      for (const bool directed : {false, true}) {
        for (const Node groups : {1U, 3U}) {
          NumberedPeople people(0, size, 1, groups);
          PairSequence sequence(people, people, {1, directed, groups > 1, side});
          NodePairs expected;
          for (Node a = 0; a < size; ++a) {
            for (Node b = directed ? 0 : a; b < size; ++b) {
              if (a != b && (groups == 1 || a % groups != b % groups)) expected.emplace_back(a, b);
            }
          }
          EXPECT_EQ(sorted(draw_node_pairs(sequence, 1000, directed)), expected) << size;
          EXPECT_EQ(sequence.population(), expected.size());
        }
      }
    }
  }
}

TEST(PairSequence, GivesEveryPairOfTwoOverlappingGroupsOnce) {
  for (const auto& [sources, targets] : NodePairs{{1, 1}, {3, 17}, {17, 2}, {8, 8}, {5, 0}}) {
    for (const std::uint32_t side : {1U, 4U}) {
      NumberedPeople from(0, sources, 1);
      NumberedPeople to(2, targets, 2);
      PairSequence sequence(from, to, {.block_side = side});
      NodePairs expected;
      for (Node a = 0; a < sources; ++a) {
        for (Node b = 2; b < 2 + targets; ++b) {
          if (a != b) expected.emplace_back(a, b);
        }
      }
      EXPECT_EQ(sorted(draw_node_pairs(sequence, 1000, true)), expected);
      EXPECT_EQ(sequence.population(), expected.size());
    }
  }
}

TEST(PairSequence, MakesEveryPairEquallyLikelyInAnyFirstPart) {
  constexpr int seeds = 3000;
  constexpr double all_pairs = 45;
  for (const std::size_t count : {3U, 20U}) {
    std::map<std::pair<Node, Node>, double> times;
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
      NumberedPeople people(0, 10, seed);
      PairSequence sequence(people, people, {.seed = seed + seeds, .block_side = 2});
      const NodePairs pairs = draw_node_pairs(sequence, count, false);
      for (std::size_t i = 0; i < count; ++i) ++times[pairs[i]];
    }
    const double chance = static_cast<double>(count) / all_pairs;
    double chi_squared = 0;
    for (const auto& [pair, seen] : times)
      chi_squared += std::pow(seen - seeds * chance, 2) / (seeds * chance * (1 - chance));
    EXPECT_EQ(times.size(), all_pairs);
    EXPECT_LT(chi_squared, 80) << "With 44 degrees of freedom, this is exceeded once in 1,000.";
  }
}

TEST(PairSequence, LooksUpNoMorePeopleThanItsBlocksUse) {
  NumberedPeople people(0, 1000, 1);
  PairSequence sequence(people, people, {.block_side = 4});
  EXPECT_EQ(draw_node_pairs(sequence, 32, false).size(), 32U);
  EXPECT_EQ(people.people().size(), 16U);
}

}  // namespace
}  // namespace wormpath::test
