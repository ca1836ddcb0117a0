#pragma once

#include "experiment/workload.hpp"

namespace wormpath {

/// Runs one method with one setting on one set of pairs, as `trial` describes, and writes the
/// measurements into `trial`. Returns why the whole experiment has to stop, if it does.
Stop run_trial(const Subject& subject, const Workload& workload, const NetworkOptions& options,
               Trial& trial);

}  // namespace wormpath
