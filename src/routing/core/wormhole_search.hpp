#pragma once

#include <array>
#include <vector>

#include "routing/core/approach.hpp"
#include "routing/core/core_layout.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// The second phase of the WormHole paper's Algorithm 2. An Approach has searched from the source
/// and from the target (its two sides) as far as the core. This class joins the two sides through
/// the core, and computes a lower bound. It makes no request.
class WormholeSearch {
 public:
  /// Which of the core nodes next to a side are passed to the solver.
  enum class Entries : std::uint8_t {
    all,             ///< Method `e` passes all of them.
    highest_degree,  ///< Methods `h` and `m` pass only the one with the longest list.
  };

  WormholeSearch(const Knowledge& knowledge, const Rings& rings, const CoreLayout& core,
                 const Approach& approach, CoreSolver& solver, Entries entries)
      : knowledge_(knowledge),
        rings_(rings),
        core_(core),
        approach_(approach),
        sides_(approach.sides()),
        solver_(solver),
        entries_used_(entries) {}

  /// Fills in the answer after the Approach has run. If the status stays `undecided` although the
  /// Approach was not stopped, then lists are hidden or the core is disconnected.
  void finish(Answer& answer);

 private:
  using Side = Approach::Side;

  std::span<const Node> entries_of(int index);
  Node node_next_to(const Side& side, Node rank) const;
  void join_through_core(std::vector<Node>& path);
  std::uint32_t lower_bound(std::size_t length) const;

  const Knowledge& knowledge_;
  const Rings& rings_;
  const CoreLayout& core_;
  const Approach& approach_;
  const std::array<Side, 2>& sides_;
  CoreSolver& solver_;
  Entries entries_used_;
  std::array<std::vector<Node>, 2> entries_;
  std::array<Node, 2> hubs_{};
  std::vector<Node> core_path_;
};

}  // namespace wormpath
