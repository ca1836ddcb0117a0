#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "routing/knowledge/gateway.hpp"
#include "routing/search/known_search.hpp"

namespace wormpath {

/// Exact search: fetches until the known graph holds a path within `slack` of the lower bound.
class WholeListSearch {
 public:
  explicit WholeListSearch(Gateway& gateway)
      : gateway_(gateway), knowledge_(gateway.knowledge()), balls_(knowledge_) {}

  /// The ends must differ. Returns Stop::none when there is nothing more worth fetching.
  Stop run(Node source, Node target, std::uint32_t slack);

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

  /// Grows one of the balls by a layer, after fetching the lists that this needs.
  Next advance(std::uint32_t slack);
  Next fetch_frontier(int side);
  std::uint64_t frontier_cost(int side);
  void enqueue(Query query);
  void choose_upcoming(Direction direction);

  Gateway& gateway_;
  Knowledge& knowledge_;
  BallPair balls_;
  std::vector<Candidate> queue_;  ///< A heap; a node whose degree has grown is in it again.
  std::vector<Query> upcoming_;
  std::size_t fetched_ = 0;
  std::size_t fetch_limit_ = 0;  ///< The value of `fetched_` at which this step gives up.
  Stop stop_ = Stop::none;
};

}  // namespace wormpath
