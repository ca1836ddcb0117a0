#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <tuple>
#include <vector>

#include "routing/knowledge/gateway.hpp"
#include "routing/search/ball_cache.hpp"
#include "routing/search/ball_pair.hpp"

namespace wormpath {

/// Exact search for an oracle that offers only whole lists. It chooses and fetches lists; Prover
/// then reads the answer from the known edges.
class WholeListSearch {
 public:
  explicit WholeListSearch(Gateway& gateway)
      : gateway_(gateway),
        knowledge_(gateway.knowledge()),
        balls_(knowledge_),
        caches_{{{knowledge_, Direction::out}, {knowledge_, Direction::in}}} {}

  /// Fetches until the known edges hold a path within `slack` hops of the lower bound. The source
  /// and target must differ. Returns Stop::none if it ended because nothing more is worth fetching.
  /// `on_layer` is called whenever a ball has grown by a layer that took fetching. It may load from
  /// the cache, and may be empty.
  Stop run(Node source, Node target, std::uint32_t slack,
           const std::function<void()>& on_layer = {});

 private:
  struct Candidate {
    std::size_t known_degree;
    std::uint64_t key;
    Node node;
    bool operator<(const Candidate& other) const {
      return std::tie(known_degree, key) < std::tie(other.known_degree, other.key);
    }
  };

  enum class Next : std::uint8_t { go_on, stop };

  /// What earlier inquiries have found out about a layer of a ball.
  struct LayerSummary {
    /// The layer has at least this many lists that can be fetched.
    std::uint64_t min_fetchable = 0;

    void update(Knowledge& /*knowledge*/, Query /*changed*/) {
      if (min_fetchable > 0) --min_fetchable;
    }
  };

  /// Runs the search from the cached balls, until it ends or the facts change under it.
  void search(Node source, Node target, std::uint32_t slack, const std::function<void()>& on_layer);
  /// Whether the known edges join the two balls as they came from the cache.
  bool cached_balls_meet();
  /// Returns the side whose frontier costs less to fetch.
  int cheaper_side();
  /// Grows one of the balls by a layer, after fetching the lists that this needs.
  Next advance(std::uint32_t slack);
  Next fetch_frontier(int side);
  std::uint64_t frontier_cost(int side);
  void enqueue(Query query);
  void choose_upcoming(Direction direction);

  Gateway& gateway_;
  Knowledge& knowledge_;
  BallPair balls_;
  std::array<BallCache<LayerSummary>, 2> caches_;
  /// The cache's entries for the current search. Their balls are in `balls_` while it runs.
  std::array<BallCache<LayerSummary>::Entry*, 2> cached_{};
  /// For each ball, the depth before which every list has been fetched if it can be.
  std::array<std::uint32_t, 2> fetched_depths_{};
  /// This is a heap. A node is pushed again whenever its known degree grows.
  std::vector<Candidate> queue_;
  std::vector<Query> upcoming_;
  std::size_t fetched_ = 0;
  /// The value of `fetched_` at which the current `advance` gives up.
  std::size_t fetch_limit_ = 0;
  Stop stop_ = Stop::none;
};

}  // namespace wormpath
