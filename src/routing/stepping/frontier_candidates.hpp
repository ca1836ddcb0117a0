#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "routing/stepping/bound_search.hpp"

namespace wormpath {

/// A node that may have unseen edges (an "open" node), and that the search from the source or from
/// the target has reached. A request could be spent on it.
struct FrontierCandidate {
  Node node;
  std::uint32_t depth;
  double weight;      ///< Proportional to the chance that an unseen edge ends at this node.
  std::uint64_t key;  ///< Breaks ties; see NodeKeys.
};

/// The heaviest nodes of a large boundary that many inquiries share. StepSearch keeps one for each
/// side, so that FrontierCandidates need not weigh the whole boundary for every step.
struct BoundaryShortlist {
  std::uint64_t version = 0;  ///< BoundSearch::boundary_version when the list was made.
  std::vector<Node> nodes;
  double weight_of_rest = 0;
};
using BoundaryShortlists = std::array<BoundaryShortlist, 2>;

/// The open nodes on each side that could lie on a path of at most `longest` hops, with the highest
/// weight first. The classes that choose steps all work from this ranking.
class FrontierCandidates {
 public:
  /// With `shortlists`, which it keeps up to date, it leaves out most of a large shared boundary.
  FrontierCandidates(Knowledge& knowledge, const BoundSearch& bound_search, std::uint32_t longest,
                     BoundaryShortlists* shortlists = nullptr);

  std::span<const FrontierCandidate> operator[](int side) const { return candidates_[side]; }
  /// The total weight on the other side that is near enough for an edge from `candidate` to
  /// complete a path of at most `longest` hops.
  double opposite_weight(int side, const FrontierCandidate& candidate) const;
  const BoundSearch& bound_search() const { return bound_search_; }
  /// Whether a shortlist has stood in for a boundary.
  bool is_abridged() const { return is_abridged_; }
  std::uint32_t longest() const { return longest_; }

 private:
  void gather_candidates(Knowledge& knowledge, int side, const BoundaryShortlist* shortlist);
  void update_shortlist(Knowledge& knowledge, int side, BoundaryShortlist& shortlist) const;

  const BoundSearch& bound_search_;
  std::uint32_t longest_;
  bool is_abridged_ = false;
  std::array<std::vector<FrontierCandidate>, 2> candidates_;
  /// For each side and depth, the total weight of the open nodes up to that depth.
  std::array<std::vector<double>, 2> weight_sums_;
};

}  // namespace wormpath
