#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "routing/stepping/step_builder.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// The gain of a step that should be taken before all others.
inline constexpr double infinite_gain = std::numeric_limits<double>::infinity();

/// Exact search for a source that offers single pages, counts and link tests (see StepSource). It
/// only chooses the steps: Prover takes them through the Gateway, and then asks for the next ones.
class StepSearch {
 public:
  enum class Goal {
    prove,    ///< Bring the bound to within `slack` hops of the best known path.
    shorten,  ///< Find any path that is shorter than the best known one, whatever the bound.
  };

  explicit StepSearch(Knowledge& knowledge) : knowledge_(knowledge), bound_search_(knowledge_) {}

  /// Improves the lower bound of an answer from KnownSearch, using link tests and one-way lists. It
  /// may also prove that there is no path.
  void raise_bound(Node source, Node target, Answer& answer);
  /// A fast check that loads little. If it returns true, `next_steps` would find steps towards a
  /// proof.
  bool has_work_left(Node source, Node target, const Answer& answer, std::uint32_t slack);

  /// Call before the first `next_steps` of an inquiry.
  void restart(const std::array<double, 2>& reuse);
  /// For an answer that the search has given up on, returns the boundary list that would cost the
  /// most to complete.
  std::optional<Query> longest_list(Node source, Node target, const Answer& answer);
  /// Returns no steps if none is worth taking. `known_length` is the length of the best known path,
  /// or `infinite_length` if there is none.
  std::vector<Step> next_steps(Node source, Node target, std::uint32_t known_length, Goal goal,
                               std::uint32_t slack);
  /// The expected gain of the steps last chosen for Goal::shorten. It can be compared between
  /// inquiries on one network.
  double gain() const { return gain_; }
  /// The proven lower bound at the time when steps were last chosen.
  std::uint32_t proven_bound() const { return proven_bound_; }

 private:
  enum class CachedTests : std::uint8_t { none, found };

  std::vector<Step> choose(Node source, Node target, std::uint32_t known_length, Goal goal,
                           std::uint32_t slack);
  /// Loads the cached facts of the steps' nodes, and reports whether they answer part of a test
  /// already.
  CachedTests load_facts_for(std::span<const Step> steps);
  bool is_done(std::uint32_t known_length, std::uint32_t slack) const;
  std::optional<Step> step_to_confirm_ends(Node source, Node target);
  std::vector<Step> towards_proof(std::uint32_t known_length, std::uint32_t slack,
                                  BoundSearch::StopAt stop_at);
  std::vector<Step> towards_path(std::uint32_t known_length);
  StepChoice explore(const FrontierCandidates& candidates, const ProofPlan* plan, StepScope scope);
  /// Returns the step and, where lists share a request, further reads that fill that request.
  std::vector<Step> fill_request(const FrontierCandidates& candidates, Step step);
  bool should_give_up(const ProofPlan& plan, BoundSearch::StopAt stop_at,
                      std::uint32_t known_length) const;
  double spent_at_boundaries() const;
  std::size_t requests_for(std::span<const Step> steps) const;

  Knowledge& knowledge_;
  BoundSearch bound_search_;
  std::size_t taken_ = 0;
  std::uint32_t level_ = 0;   ///< The bound that the search is trying to raise.
  std::size_t off_plan_ = 0;  ///< The requests spent outside the plan at that bound.
  std::uint32_t proven_bound_ = 0;
  double gain_ = 0;
};

}  // namespace wormpath
