// One function for each command, each in a file of its own. They throw Error for bad input.
#pragma once

#include "cli/run.hpp"

namespace wormpath::cli {

Exit core_command(Run& run);
Exit path_command(Run& run);
Exit batch_command(Run& run);
Exit around_command(Run& run);
Exit status_command(Run& run);
Exit probe_command(Run& run);
Exit forget_command(Run& run);
Exit export_command(Run& run);
Exit experiment_command(Run& run);

}  // namespace wormpath::cli
