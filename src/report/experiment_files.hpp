// An experiment's results as files for other programs. docs/experiments.md describes them.
#pragma once

#include "experiment/measures.hpp"

namespace wormpath {

/// One row for each trial.
std::string results_csv(const Results& results, const Plan& plan);
/// One row for each trial and sampled number of inquiries.
std::string curves_csv(const Results& results);
std::string results_json(const Subject& subject, const Plan& plan, const Results& results);
/// As `batch` reads it.
std::string pairs_csv(const std::vector<Inquiry>& pairs);

}  // namespace wormpath
