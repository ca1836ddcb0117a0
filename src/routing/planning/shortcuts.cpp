// An unseen edge u-v shortens the path of a pair s-t if d(s,u) + 1 + d(v,t) is less than its
// length. The chance of that edge is roughly proportional to the product of the two nodes' unseen
// degrees. So u's score is its unseen degree times a sum over all pairs and both their ends: that
// of the unseen degrees near enough to the other end, with each node counted once for every hop
// that it would save.
#include "routing/planning/shortcuts.hpp"

#include <tuple>

#include "routing/planning/ball_sums.hpp"
#include "routing/planning/tuning.hpp"

namespace wormpath {
namespace {

class ShortcutRanking {
 public:
  ShortcutRanking(Knowledge& knowledge, std::span<const UnprovenPair> pairs, std::uint64_t salt)
      : knowledge_(knowledge),
        pairs_(pairs),
        salt_(mix(salt)),
        place_of_(knowledge.nodes().count()) {
    compact(knowledge);
    weigh_open_nodes();
    for (const UnprovenPair& pair : pairs) radius_ = std::max(radius_, reach(pair));
  }

  std::vector<Node> rank() {
    measure_open_weight();
    const BallSums value = spread_value();
    std::vector<std::tuple<float, std::uint64_t, Node>> scores;
    for (const auto& [place, weight] : open_) {
      const float score = weight * value.sum(place);
      if (score > 0) scores.emplace_back(score, knowledge_.keys().of(nodes_[place]), nodes_[place]);
    }
    std::ranges::sort(scores, std::greater());
    std::vector<Node> ranking;
    ranking.reserve(scores.size());
    for (const auto& entry : scores) ranking.push_back(std::get<2>(entry));
    return ranking;
  }

 private:
  /// The most that d(s,u) + d(v,t) can be for an edge u-v to help.
  static std::size_t reach(const UnprovenPair& pair) {
    return std::min(std::max<std::size_t>(pair.length, 2) - 2, tuning::widest_radius);
  }

  /// Numbers the nodes that have a known edge, and copies their graph. The others are left out
  /// because BallSums takes much memory per node.
  void compact(Knowledge& knowledge) {
    for (Node node = 0; node < knowledge.nodes().count(); ++node) {
      place_of_[node] = static_cast<Node>(nodes_.size());
      if (!knowledge.graph().edges(node).empty()) nodes_.push_back(node);
    }
    std::vector<std::uint64_t> offsets{0};
    std::vector<Node> targets;
    for (const Node node : nodes_) {
      for (const Node neighbor : knowledge.graph().edges(node))
        targets.push_back(place_of_[neighbor]);
      offsets.push_back(targets.size());
    }
    graph_ = Adjacency(std::move(offsets), std::move(targets));
  }

  // Reported list lengths and guessed ones are on different scales, so reported ones are used only
  // if at least half of the nodes have one.
  void weigh_open_nodes() {
    std::vector<std::optional<std::uint64_t>> counts;
    for (Node place = 0; place < nodes_.size(); ++place) {
      if (!knowledge_.lists().fetchable({nodes_[place]})) continue;
      open_.emplace_back(place, static_cast<float>(graph_[place].size()) + tuning::degree_prior);
      counts.push_back(knowledge_.length_hint({nodes_[place]}));
    }
    if (2 * static_cast<std::size_t>(std::ranges::count(counts, std::optional<std::uint64_t>())) >
        counts.size())
      return;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      auto& [place, weight] = open_[i];
      if (counts[i])
        weight = std::max(static_cast<float>(*counts[i]) - static_cast<float>(graph_[place].size()),
                          tuning::degree_prior);
    }
  }

  void measure_open_weight() {
    BallSums mass(graph_);
    for (const auto& [place, weight] : open_)
      mass.place(place, weight, knowledge_.keys().of(nodes_[place]) + salt_);
    for (std::size_t hops = 0; hops <= radius_; ++hops) {
      if (hops > 0) mass.widen();
      auto& near = near_.emplace_back();
      for (const UnprovenPair& pair : pairs_)
        near.push_back({mass.sum(place_of_[pair.source]), mass.sum(place_of_[pair.target])});
    }
  }

  float share_of(std::size_t index) const {
    const std::size_t most = reach(pairs_[index]);
    double candidates = 0;
    for (std::size_t hops = 0; hops <= most; ++hops) {
      const float at_distance = near_[hops][index][0] - (hops > 0 ? near_[hops - 1][index][0] : 0);
      candidates += at_distance * near_[most - hops][index][1];
    }
    return candidates > 0 ? static_cast<float>(std::pow(candidates, -tuning::damping)) : 0;
  }

  // A weight that is placed with `hops` widenings still to come reaches the nodes within that many
  // hops.
  BallSums spread_value() const {
    std::vector<float> shares(pairs_.size());
    for (std::size_t i = 0; i < pairs_.size(); ++i) shares[i] = share_of(i);
    BallSums value(graph_);
    for (std::size_t hops = radius_ + 1; hops-- > 0;) {
      for (std::size_t i = 0; i < pairs_.size(); ++i) {
        if (reach(pairs_[i]) < hops) continue;
        const auto& near = near_[reach(pairs_[i]) - hops][i];
        const std::uint64_t key = mix(salt_ + hops) + 2 * i;
        value.place(place_of_[pairs_[i].source], shares[i] * near[1], key);
        value.place(place_of_[pairs_[i].target], shares[i] * near[0], key + 1);
      }
      if (hops > 0) value.widen();
    }
    return value;
  }

  Knowledge& knowledge_;
  std::span<const UnprovenPair> pairs_;
  std::uint64_t salt_;
  std::vector<Node> place_of_;
  std::vector<Node> nodes_;
  Adjacency graph_;
  /// The unfetched nodes, by their index in `nodes_`, with their unseen degrees.
  std::vector<std::pair<Node, float>> open_;
  std::size_t radius_ = 0;
  /// `near_[hops][pair]` is the total unseen degree within that many hops of the pair's source, and
  /// of its target.
  std::vector<std::vector<std::array<float, 2>>> near_;
};

}  // namespace

std::vector<Node> rank_shortcuts(Knowledge& knowledge, std::span<const UnprovenPair> pairs,
                                 std::uint64_t salt) {
  return pairs.empty() ? std::vector<Node>() : ShortcutRanking(knowledge, pairs, salt).rank();
}

}  // namespace wormpath
