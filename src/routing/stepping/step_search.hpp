#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "routing/stepping/step_builder.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Exact search for a source that offers single pages, counts and link tests (see StepSource). A
/// "step" is one such fetch. This class only chooses the steps. Prover has the Gateway carry them
/// out, and then asks for the next ones.
///
/// The "bound" is the lower bound on the path's length, which BoundSearch computes by searching
/// from both the source and the target. Each search stops at a "boundary" of nodes that may have
/// unseen edges. The "plan" is the cheapest set of steps that would raise the bound by one hop
/// (ProofPlan).
class StepSearch {
 public:
  enum class Goal {
    prove,    ///< Bring the bound to within `slack` hops of the best known path.
    shorten,  ///< Find any path shorter than the best known one, without trying to raise the bound.
  };

  explicit StepSearch(Knowledge& knowledge) : knowledge_(knowledge), bound_search_(knowledge_) {}

  /// Raises the lower bound of an answer that KnownSearch gave, without a request. Unlike
  /// KnownSearch, it also uses link tests, and nodes for which only one of the out-list and the
  /// in-list is complete. It may also prove that there is no path.
  void raise_bound(Node source, Node target, Answer& answer);
  /// Returns true if `next_steps` would find steps towards proving the answer to within `slack`
  /// hops. It returns false if the proof is done, or if a side has nothing left that can be read;
  /// `next_steps` may still find steps in that last case. It reads less of the cache than
  /// `next_steps` does.
  bool has_work_left(Node source, Node target, const Answer& answer, std::uint32_t slack);

  /// Call before `raise_bound`, and before the first `next_steps` of an inquiry. `reuse` holds the
  /// factors by which a list near the source (index 0) and near the target (index 1) is worth more
  /// because later inquiries will use it too. A factor of 1 means no reuse.
  void restart(const std::array<double, 2>& reuse);
  /// For an answer that the search has given up on, returns the list of the boundary node that
  /// would take the most requests to read to its end.
  std::optional<Query> longest_list(Node source, Node target, const Answer& answer);
  /// Returns no steps if none is worth taking. `known_length` is the length of the best known path,
  /// or `infinite_length` if there is none.
  std::vector<Step> next_steps(Node source, Node target, std::uint32_t known_length, Goal goal,
                               std::uint32_t slack);
  /// The proven lower bound at the time when steps were last chosen.
  std::uint32_t proven_bound() const { return proven_bound_; }

 private:
  /// Whether the cache turned out to answer part of a test that was about to be requested.
  enum class CachedTests : std::uint8_t { none, found };

  std::vector<Step> choose(Node source, Node target, std::uint32_t known_length, Goal goal,
                           std::uint32_t slack);
  /// Loads the cached facts of the steps' nodes, and reports whether they answer part of a test
  /// already.
  CachedTests load_facts_for(std::span<const Step> steps);
  bool is_done(std::uint32_t known_length, std::uint32_t slack) const;
  /// Returns a step that shows whether the source and the target exist, if that is still needed. A
  /// link test cannot show it, since a test may report the links of an inactive account.
  std::optional<Step> step_to_confirm_ends(Node source, Node target);
  std::vector<Step> towards_proof(std::uint32_t known_length, std::uint32_t slack,
                                  BoundSearch::StopAt stop_at);
  std::vector<Step> towards_path(std::uint32_t known_length);
  StepChoice explore(const FrontierCandidates& candidates, const ProofPlan* plan, StepScope scope);
  /// Returns the step. If it is a read and one request can read several nodes' lists, further reads
  /// follow it to fill that request.
  std::vector<Step> fill_request(const FrontierCandidates& candidates, Step step);
  bool should_give_up(const ProofPlan& plan, BoundSearch::StopAt stop_at,
                      std::uint32_t known_length) const;
  /// Estimates the requests that have been spent, in any run, on the lists of the nodes in the two
  /// boundary layers.
  double spent_at_boundaries() const;
  std::size_t requests_for(std::span<const Step> steps) const;

  Knowledge& knowledge_;
  BoundSearch bound_search_;
  BoundaryShortlists shortlists_;
  /// The requests for the steps chosen so far in this inquiry. The more there have been, the more
  /// steps are chosen at once.
  std::size_t taken_ = 0;
  std::uint32_t level_ = 0;  ///< The bound that the search is trying to raise.
  /// The requests spent on steps that are not in the plan, since the bound reached `level_`.
  std::size_t off_plan_ = 0;
  std::uint32_t proven_bound_ = 0;
};

}  // namespace wormpath
