#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "routing/knowledge/gateway.hpp"
#include "routing/search/known_search.hpp"

namespace wormpath {

/// Exact search for an oracle that offers only whole lists. It chooses and fetches lists; Prover
/// then reads the answer from the known edges.
class WholeListSearch {
 public:
  explicit WholeListSearch(Gateway& gateway)
      : gateway_(gateway), knowledge_(gateway.knowledge()), balls_(knowledge_) {}

  /// Fetches until the known edges hold a path within `slack` hops of the lower bound. The source
  /// and target must differ. Returns Stop::none if it ended because nothing more is worth fetching.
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
  /// This is a heap. A node is pushed again whenever its known degree grows.
  std::vector<Candidate> queue_;
  std::vector<Query> upcoming_;
  std::size_t fetched_ = 0;
  /// The value of `fetched_` at which the current `advance` gives up.
  std::size_t fetch_limit_ = 0;
  Stop stop_ = Stop::none;
};

}  // namespace wormpath
