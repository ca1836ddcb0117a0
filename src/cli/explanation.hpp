#pragma once

#include <functional>
#include <string>

#include "cli/run.hpp"
#include "wormpath/router.hpp"

namespace wormpath::cli {

/// Why an answer is not a proven path, or with --all not proven to be all of them, and what to try.
/// Empty if it is. `inquiry` and `name_of` say what to call the ends and the other nodes.
std::string explain(Run& run, const Inquiry& inquiry, const Answer& answer,
                    const std::function<std::string(Node)>& name_of);

}  // namespace wormpath::cli
