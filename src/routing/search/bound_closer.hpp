#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "routing/search/known_search.hpp"

namespace wormpath {

/// Exact search: fetches until the known graph holds a path within `slack` of the lower bound.
///
/// Two balls grow for free over cached lists until each has unfetched nodes on its frontier. The
/// frontier that costs fewer requests is then fetched, most-named node first, until the balls meet.
/// Every choice follows from the known graph alone, so a search that is stopped and run again makes
/// the same requests as one that is not. Lists that cannot be had are passed over: the search does
/// not crawl on to prove what they leave open.
class BoundCloser {
 public:
  explicit BoundCloser(KnownGraph& known) : known_(known), lists_(known.lists()), balls_(known) {}

  /// The ends must differ. Returns Stop::none when there is nothing more worth fetching.
  Stop close(Node source, Node target, std::uint32_t slack);

 private:
  enum class Step { go_on, start_over, done };
  struct Candidate {
    std::size_t known_degree;
    std::uint64_t key;
    Node node;
    bool operator<(const Candidate& other) const {
      return std::tie(known_degree, key) < std::tie(other.known_degree, other.key);
    }
  };

  Step step(std::uint32_t slack);
  std::uint64_t frontier_cost(int side);
  Step fetch_frontier(int side);
  void enqueue(Query query);
  void choose_upcoming(Direction direction);

  KnownGraph& known_;
  ListCache& lists_;
  BallPair balls_;
  std::vector<Candidate> queue_;  ///< A heap; a node whose degree has grown is in it again.
  std::vector<Query> upcoming_;
  std::size_t fetched_ = 0;
  Stop stop_ = Stop::none;
};

}  // namespace wormpath
