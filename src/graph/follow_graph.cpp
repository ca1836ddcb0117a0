// Each account has an activity, which is about how many accounts it follows, and a popularity, in
// proportion to which it is followed. The accounts stand on a line, and a community is an aligned
// block of that line whose size is a power of two. Each follow goes either to a member of one of
// the follower's communities or to anybody, and is sometimes returned.
//
// The documented request counts depend on every link. Changing a constant, the order of the random
// draws, or a `float` to a `double` changes the links.
#include "graph/follow_graph.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace wormpath {
namespace {

/// Random numbers that do not depend on the standard library's distributions, whose output the
/// standard leaves open.
class RandomDraws {
 public:
  explicit RandomDraws(std::uint64_t seed) : engine_(seed) {}

  /// Returns a number above 0 and at most 1.
  double uniform() { return (static_cast<double>(engine_() >> 11) + 0.5) * 0x1p-53; }
  bool happens(double probability) { return uniform() < probability; }
  std::uint32_t below(std::uint32_t limit) { return static_cast<std::uint32_t>(engine_() % limit); }
  /// Draws from the standard normal distribution by the Box-Muller method.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::mt19937_64 engine_;
};

struct AccountTraits {
  float activity;
  float popularity;
};

enum class FollowScope : std::uint8_t { community, anybody };

/// The rules of FollowShape::young.
struct YoungRules {
  static constexpr double official_follower_share = 0.7;
  static constexpr std::uint32_t community_levels = 10;

  static AccountTraits draw_account(RandomDraws& random, double accounts) {
    const bool idle = random.happens(0.5);
    auto activity =
        static_cast<float>(idle ? 1 + 6 * random.uniform()
                                : std::min(accounts / 30, 22 * std::exp(1.4 * random.normal())));
    // A mass follower follows thousands of accounts in the hope of being followed back.
    const bool mass_follower = !idle && random.happens(2e-4);
    if (mass_follower)
      activity = static_cast<float>(std::min(accounts / 40, 2000 / random.uniform()));
    const double luck = mass_follower ? 0.3 : std::pow(random.uniform(), idle ? -0.3 : -0.85);
    return {activity, static_cast<float>(std::min(accounts / 2, std::pow(activity, 0.9) * luck))};
  }

  static int draw_follow_count(RandomDraws& /*random*/, AccountTraits account) {
    return static_cast<int>(account.activity);
  }

  static std::uint32_t lowest_community_level(AccountTraits /*account*/) { return 7; }

  /// Idle accounts never follow back, and those that are far more popular than active seldom do.
  static bool follows_back(RandomDraws& random, AccountTraits /*follower*/, AccountTraits followed,
                           FollowScope scope) {
    const double attention =
        std::min(1.0, 2 * std::pow(followed.activity, 0.9) / followed.popularity);
    return followed.activity > 7 &&
           random.happens((scope == FollowScope::community ? 0.5 : 0.15) * attention);
  }
};

/// An account that ranks `z` standard deviations above the median has a list of `length` entries.
struct LengthAtRank {
  double z;
  double length;
};

/// Interpolates geometrically between the points of `curve`, and extrapolates beyond its ends.
double length_at_rank(std::span<const LengthAtRank> curve, double z) {
  const auto high =
      std::ranges::lower_bound(curve.begin() + 1, curve.end() - 1, z, {}, &LengthAtRank::z);
  const auto low = high - 1;
  return low->length * std::pow(high->length / low->length, (z - low->z) / (high->z - low->z));
}

/// The rules of FollowShape::grown. The two curves are fitted to the percentiles that are plotted
/// in "A Blue Start" (Smith and others).
struct GrownRules {
  static constexpr double official_follower_share = 0.75;
  static constexpr std::uint32_t community_levels = 8;
  // clang-format off
  static constexpr std::array<LengthAtRank, 10> follows_curve{{
      {-6, 0.01}, {-1.7, 0.1}, {-0.58, 0.9}, {0, 4.5}, {0.674, 23.5}, {1.282, 98}, {2.326, 900},
      {3.09, 5600}, {3.719, 30'000}, {6, 400'000}}};
  static constexpr std::array<LengthAtRank, 9> followers_curve{{
      {-6, 0.001}, {-0.44, 0.5}, {0, 2}, {0.674, 11}, {1.282, 52}, {2.326, 940},
      {3.09, 7200}, {3.719, 42'000}, {6, 2'000'000}}};
  // clang-format on

  /// An account's rank by followers is correlated with its rank by follows.
  static AccountTraits draw_account(RandomDraws& random, double accounts) {
    const double follows_rank = random.normal();
    const double followers_rank = 0.88 * follows_rank + 0.475 * random.normal();
    return {
        static_cast<float>(std::min(accounts / 20, length_at_rank(follows_curve, follows_rank))),
        static_cast<float>(
            std::min(accounts / 5, length_at_rank(followers_curve, followers_rank)))};
  }

  static int draw_follow_count(RandomDraws& random, AccountTraits account) {
    return static_cast<int>(0.95 * account.activity + random.uniform());
  }

  /// A community has to be several times larger than the list that is drawn from it.
  static std::uint32_t lowest_community_level(AccountTraits account) {
    return std::max(7U, 6 + static_cast<std::uint32_t>(std::log2(1 + account.activity)));
  }

  /// A follow is seldom returned by a celebrity, or to a mass follower.
  static bool follows_back(RandomDraws& random, AccountTraits follower, AccountTraits followed,
                           FollowScope scope) {
    const double attention = std::min(1.0F, followed.activity / followed.popularity) *
                             std::min(1.0F, 2 * follower.popularity / follower.activity);
    return random.happens((scope == FollowScope::community ? 0.6 : 0.3) * attention);
  }
};

/// Draws the links of one network. Accounts are identified by their positions on the line, and get
/// shuffled node numbers in the result.
template <typename Rules>
class FollowGenerator {
 public:
  FollowGenerator(Node size, std::uint64_t seed)
      : random_(seed), size_(size), popularity_before_{0}, node_numbers_(size) {
    for (Node position = 0; position < size; ++position) {
      accounts_.push_back(Rules::draw_account(random_, size));
      popularity_before_.push_back(popularity_before_.back() + accounts_.back().popularity);
    }
    std::iota(node_numbers_.begin(), node_numbers_.end(), 0);
    for (Node position = size - 1; position > 0; --position)
      std::swap(node_numbers_[position], node_numbers_[random_.below(position + 1)]);
  }

  /// The result may hold loops and repeated links, which build_graph drops.
  std::vector<Link> draw_links() && {
    for (Node position = 0; position < size_; ++position) draw_follows_of(position);
    return std::move(links_);
  }

 private:
  /// The service's own account, which most people follow when they sign up.
  static constexpr Node official_account = 0;
  static constexpr double community_follow_share = 0.65;

  void draw_follows_of(Node follower) {
    const AccountTraits traits = accounts_[follower];
    if (random_.happens(Rules::official_follower_share)) add_link(follower, official_account);
    const std::uint32_t lowest_level = Rules::lowest_community_level(traits);
    for (int left = Rules::draw_follow_count(random_, traits); left > 0; --left) {
      const FollowScope scope =
          random_.happens(community_follow_share) ? FollowScope::community : FollowScope::anybody;
      const Node followed =
          scope == FollowScope::community
              ? draw_from_community(follower, lowest_level + random_.below(Rules::community_levels))
              : draw_by_popularity(0, size_);
      add_link(follower, followed);
      if (Rules::follows_back(random_, traits, accounts_[followed], scope))
        add_link(followed, follower);
    }
  }

  /// Draws from the block of 2^level positions that contains `member`.
  Node draw_from_community(Node member, std::uint32_t level) {
    const std::uint64_t width = std::uint64_t{1} << level;
    const std::uint64_t begin = member - member % width;
    return draw_by_popularity(begin, std::min<std::uint64_t>(size_, begin + width));
  }

  /// Draws a position from `begin` up to, but not including, `end`.
  Node draw_by_popularity(std::size_t begin, std::size_t end) {
    const double* const sums = popularity_before_.data();
    const double point = sums[begin] + random_.uniform() * (sums[end] - sums[begin]);
    return static_cast<Node>(std::upper_bound(sums + begin + 1, sums + end, point) - sums - 1);
  }

  void add_link(Node follower, Node followed) {
    links_.push_back({node_numbers_[follower], node_numbers_[followed]});
  }

  RandomDraws random_;
  Node size_;
  std::vector<AccountTraits> accounts_;
  std::vector<double> popularity_before_;  ///< The total popularity of all earlier positions.
  std::vector<Node> node_numbers_;
  std::vector<Link> links_;
};

}  // namespace

Graph generate_follows(std::size_t nodes, std::uint64_t seed, FollowShape shape) {
  if (nodes < 2 || nodes > 100'000'000)
    throw Error(ErrorKind::usage,
                "a network of follows has from 2 to 100,000,000 nodes; change $(generate)");
  const auto size = static_cast<Node>(nodes);
  std::vector<Link> links = shape == FollowShape::young
                                ? FollowGenerator<YoungRules>(size, seed).draw_links()
                                : FollowGenerator<GrownRules>(size, seed).draw_links();
  IdTable ids;
  for (std::size_t node = 0; node < nodes; ++node) ids.intern(std::to_string(node));
  return build_graph(std::move(ids), std::move(links), Edges::directed);
}

Graph reread(const Graph& links, Edges edges) {
  std::vector<Link> all;
  all.reserve(links.out.entry_count());
  for (Node node = 0; node < links.node_count(); ++node) {
    for (const Node other : links.out[node]) all.push_back({node, other});
  }
  Graph graph = build_graph(links.ids, std::move(all), edges);
  graph.names = links.names;
  return graph;
}

}  // namespace wormpath
