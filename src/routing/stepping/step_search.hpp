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

/// Exact search on a source that sells single pages, counts and tests. It says what to buy, and
/// spends nothing itself.
class StepSearch {
 public:
  enum class Goal {
    prove,    ///< To bring the bound within a slack of the best path.
    shorten,  ///< To find any path that is shorter than the best, whatever the bound.
  };

  explicit StepSearch(Knowledge& knowledge) : knowledge_(knowledge), bound_search_(knowledge_) {}

  /// Raises the bound of an answer that was read from the known edges. Spends nothing.
  void raise_bound(Node source, Node target, Answer& answer);
  /// A quick look: if true, `next_steps` would have something to buy for a proof.
  bool has_work_left(Node source, Node target, const Answer& answer, std::uint32_t slack);

  /// Call before the first `next_steps` of an inquiry.
  void restart(const std::array<double, 2>& reuse);
  /// For an answer that it has given up on: the longest list that holds the bound down.
  std::optional<Query> longest_list(Node source, Node target, const Answer& answer);
  /// Empty if nothing more is worth buying. `known_length` is `infinite_length` without a path.
  std::vector<Step> next_steps(Node source, Node target, std::uint32_t known_length, Goal goal,
                               std::uint32_t slack);
  /// Of the steps last chosen to shorten a path, in units that all inquiries on a network share.
  double gain() const { return gain_; }
  /// When steps were last chosen.
  std::uint32_t proven_bound() const { return proven_bound_; }

 private:
  enum class CachedTests : std::uint8_t { none, found };

  std::vector<Step> choose(Node source, Node target, std::uint32_t known_length, Goal goal,
                           std::uint32_t slack);
  /// Loads what is known of the steps' nodes. Returns whether that answers part of a test.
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
  std::uint32_t level_ = 0;   ///< The bound that is being worked on,
  std::size_t off_plan_ = 0;  ///< and the steps taken at it that do not raise it.
  std::uint32_t proven_bound_ = 0;
  double gain_ = 0;
};

}  // namespace wormpath
