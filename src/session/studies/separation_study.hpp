#pragma once

#include "session/studies/study.hpp"
#include "studies/separation_estimator.hpp"

namespace wormpath {

/// One pass over the study of Session::separation.
class SeparationStudy final : public Study {
 public:
  static constexpr StudyKind kind = StudyKind::separation;

  SeparationStudy(StudyContext& context, const SeparationCall& options, StudyCost& cost)
      : Study(context, kind, cost), options_(options) {}

  SampleAccuracy accuracy_of(const Stratum& stratum) override {
    return SeparationEstimator(stratum.sample()).accuracy();
  }
  /// Fills in all of the result but its summary, and returns whether it has any estimate.
  bool finish(SeparationResult& result);

 private:
  void publish() override;
  void compute_figures(SeparationResult& result) const;

  const SeparationCall& options_;
};

}  // namespace wormpath
