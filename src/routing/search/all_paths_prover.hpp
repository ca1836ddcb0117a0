#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "routing/knowledge/ball.hpp"
#include "routing/knowledge/gateway.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// Proves that the known graph holds every shortest path between two nodes. `length` must be their
/// proven distance, and at least one.
class AllPathsProver {
 public:
  explicit AllPathsProver(Gateway& gateway)
      : gateway_(gateway), knowledge_(gateway.knowledge()), estimator_(knowledge_) {}

  /// Fetches until that is proven, or nothing more is worth fetching.
  Stop fetch(Node source, Node target, std::uint32_t length);
  /// Spends nothing.
  bool is_proven(Node source, Node target, std::uint32_t length);
  /// After that: a list that no request can complete, and that could hide another path.
  std::optional<std::pair<Query, ListState>> obstacle();
  /// Likewise: lowers `unix_ms` to the date of the oldest fact that the proof may rest on.
  void note_age(std::optional<std::int64_t>& unix_ms) const;

 private:
  /// What it takes to deal with every node on one side's rim.
  struct Plan {
    int side = 0;
    double cost = 0;
    bool can_finish = true;
    std::vector<Node> to_read;
    std::vector<Node> to_test;
  };
  using UnconfirmedEdge = std::pair<Query, Node>;

  static Query query(int side, Node node) {
    return {node, side == 0 ? Direction::out : Direction::in};
  }
  template <class Visit>
  bool for_each_candidate(int side, Node node, const Visit& visit);
  void compute(Node source, Node target, std::uint32_t length);
  void grow(int side);
  void find_boundary(int side);
  void find_unconfirmed_edges();
  bool is_undecided(int side, Node node, Node other) const;
  bool boundaries_may_be_adjacent() const;

  Plan plan_for(int side);
  std::optional<Plan> choose_plan();
  std::vector<Step> steps_for(const Plan& plan);
  Step test_of(int side, std::span<const Node> nodes);
  std::vector<Step> steps_to_decide(std::span<const UnconfirmedEdge> unconfirmed, double min_value);
  std::vector<Query> lists_to_fetch(const std::optional<Plan>& plan) const;

  Gateway& gateway_;
  Knowledge& knowledge_;
  CostEstimator estimator_;
  std::array<Ball, 2> balls_;
  std::array<std::vector<Node>, 2> boundaries_;  ///< The open nodes of each frontier.
  std::array<std::optional<Query>, 2>
      lists_gone_node_;    ///< A list that puts a gone node on the frontier.
  std::uint32_t gap_ = 0;  ///< Hops between the two frontiers.
  bool crossings_decided_ = false;
  std::vector<UnconfirmedEdge>
      unconfirmed_;  ///< Edges that may be on a shortest path, and may not be there.
};

}  // namespace wormpath
