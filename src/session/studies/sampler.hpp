#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "session/studies/pair_prover.hpp"
#include "session/studies/strata.hpp"
#include "studies/accuracy.hpp"

namespace wormpath {

/// What a Sampler needs from the kind of study that it works for.
class SampleObserver {
 public:
  virtual ~SampleObserver() = default;

  /// Is called after a pair has joined the end of the stratum's sample.
  virtual void pair_added(const Stratum& stratum, const Answer& answer) = 0;
  /// Is called when the sampler is about to decide whether the stratum needs more pairs.
  virtual SampleAccuracy accuracy_of(const Stratum& stratum) = 0;
};

/// Grows the samples of a study's strata in turn, until each has reached its goal.
class Sampler {
 public:
  /// Returns the most pairs in one sample of such people.
  static std::uint64_t max_pairs_of(StudyPeople people);

  /// The arguments must outlive the sampler.
  Sampler(StudyContext& context, StudyKind kind, Strata& strata)
      : context_(context), kind_(kind), strata_(strata) {}

  /// Throws Error if every pair is asked for, and there are too many.
  Stop run(SampleObserver& observer);

  /// Returns the most pairs in one sample of this study, whatever the call asks for.
  std::uint64_t max_pairs() const { return max_pairs_of(context_.people()); }
  /// Returns what the call asks for, with the defaults filled in.
  StudyGoal goal() const;
  /// Estimates the pairs of all strata together at the end of the call, or at the end of one with
  /// the `other` goal. Returns nothing if too little is known, or the goal cannot be reached.
  std::optional<std::uint64_t> pairs_for(const std::optional<StudyGoal>& other = {}) const;

 private:
  /// Returns the goal of one stratum, which can differ from the call's.
  StudyGoal goal_of(const Stratum& stratum) const;
  Stratum* next_stratum();
  /// Whether one stratum could use up a budget that others need.
  bool strata_share_a_budget() const;
  Stop draw_pairs(Stratum& stratum, const StudyGoal& goal);
  Stop extend(Stratum& stratum, SampleObserver& observer);

  StudyContext& context_;
  StudyKind kind_;
  Strata& strata_;
};

}  // namespace wormpath
