#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "session/forecasts.hpp"
#include "session/studies/sampler.hpp"

namespace wormpath {

/// Follows what a study's pairs cost, and tells the user what the rest of it, or a narrower
/// interval, would cost. It lasts through all passes over the study.
class StudyCost {
 public:
  StudyCost(Call& call, StudyKind kind);

  /// Takes the number of pairs that the current pass has in all. Returns false if an earlier pass
  /// had got as far.
  bool note_pairs(std::uint64_t pairs);
  /// Announces the cost of the whole study, once there is enough to go by.
  void forecast(std::uint64_t expected_pairs, const StudyGoal& goal);

  /// Returns what some narrower intervals would take, after a study that has `pairs` in all.
  std::vector<PrecisionCost> narrower(const Sampler& sampler, std::uint64_t pairs,
                                      double precision_reached) const;
  /// Says in a notice how many requests the first of the design's costs takes, if that is known.
  void announce(const StudyDesign& design, const StudyCall& options) const;

 private:
  std::uint64_t spent() const;
  /// Later pairs find more of their lists stored, so this goes by the later half of those paid for.
  std::optional<double> requests_a_pair() const;

  Call& call_;
  StudyKind kind_;
  std::uint64_t spent_before_;
  std::uint64_t pairs_ = 0;
  /// The call's requests after each pair, from the first pair that cost any.
  std::vector<std::uint64_t> spent_after_;
  ForecastSchedule schedule_;
};

}  // namespace wormpath
