#pragma once

#include "session/call.hpp"

namespace wormpath {

/// Does the work of Session::experiment: checks the options, fills in their defaults, prepares the
/// graph or the API, and runs the trials.
void conduct_experiment(Call& call, const ExperimentCall& options, ExperimentResult& result);

}  // namespace wormpath
