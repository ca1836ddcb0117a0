#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/stopwatch.hpp"
#include "session/studies/sampler.hpp"
#include "session/studies/study_cost.hpp"

namespace wormpath {

/// One pass over a study, from its first pair to its end. It holds what `separation` and `brokers`
/// have in common, and a subclass computes the figures.
class Study : public SampleObserver {
 public:
  /// The arguments must outlive the study.
  Study(StudyContext& context, StudyKind kind, StudyCost& cost)
      : context_(context), strata_(context, kind), sampler_(context, kind, strata_), cost_(cost) {}

  /// Draws and proves pairs until the study ends, and returns what stopped it early, if anything.
  Stop run();
  /// Records that the study was stopped before it could run.
  void abandon(Stop stop) { stop_ = stop; }

  /// Whether every pair of the sample is proven.
  bool has_proven_every_pair() const;
  /// Whether every interval that the call's precision applies to has reached it.
  bool has_reached_precision() const;

  void pair_added(const Stratum& stratum, const Answer& answer) final;

 protected:
  enum class Detail : std::uint8_t { so_far, whole };

  /// Takes the pair that has just joined the stratum.
  virtual void take(const Stratum& /*stratum*/, const Answer& /*answer*/) {}
  /// Passes the figures so far to the caller, if it wants them.
  virtual void publish() = 0;

  /// Fills in all that is not particular to the kind of study. `shown` are nodes to describe
  /// besides the ends of the pairs.
  void describe(StudyResult& result, Detail detail, std::vector<Node> shown);

  StudyContext& context() const { return context_; }
  std::span<const Stratum> strata() const { return strata_.all(); }

 private:
  /// Whether one estimate can stand for the study, because it has only one line of figures.
  bool has_one_line() const;
  void update_accuracies();
  void report_progress();
  StudyEnd end() const;
  People people_of(std::vector<Node> nodes) const;

  StudyContext& context_;
  Strata strata_;
  Sampler sampler_;
  StudyCost& cost_;
  Stop stop_ = Stop::none;
  std::uint64_t pairs_ = 0;
  Stopwatch elapsed_;
  double next_update_seconds_ = 0;
  std::optional<Estimate> estimate_;
};

}  // namespace wormpath
