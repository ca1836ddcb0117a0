#include "session/studies/separation_study.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace wormpath {

void SeparationStudy::compute_figures(SeparationResult& result) const {
  std::vector<std::optional<BoundedMean>> within;
  std::vector<std::optional<BoundedMean>> across;
  StudyDesign& design = result.design;
  for (const Stratum& stratum : strata()) {
    const SeparationEstimator estimator(stratum.sample());
    SeparationFigures figures = estimator.figures();
    figures.from_group = stratum.from_group;
    figures.to_group = stratum.to_group;
    // A group of one, or one without any path, has no mean and so no part in an average.
    if (figures.mean_hops || !figures.census)
      (stratum.from_group == stratum.to_group ? within : across).push_back(estimator.mean());
    (stratum.role == Stratum::Role::asked_for ? result.figures : result.within_groups)
        .push_back(std::move(figures));
    design.assumed_longest = std::max(design.assumed_longest, estimator.assumed_longest());
    if (estimator.is_adjusted())
      design.adjusted_by = std::max(design.adjusted_by, stratum.sequence.people_in_pools());
  }
  if (strata().size() > 1) result.contrast = contrast_of(within, across);
}

void SeparationStudy::publish() {
  if (!options_.on_estimate) return;
  SeparationResult so_far;
  describe(so_far, Detail::so_far, {});
  compute_figures(so_far);
  options_.on_estimate(so_far);
}

bool SeparationStudy::finish(SeparationResult& result) {
  describe(result, Detail::whole, {});
  compute_figures(result);
  return std::ranges::any_of(result.figures, [](const SeparationFigures& figures) {
    return figures.connected.has_value();
  });
}

}  // namespace wormpath
