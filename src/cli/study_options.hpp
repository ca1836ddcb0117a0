// Translates the arguments and flags that `separation` and `brokers` share into a StudyCall.
#pragma once

#include "cli/console.hpp"
#include "cli/settings.hpp"
#include "wormpath/session.hpp"

namespace wormpath::cli {

/// Reads the files of the groups and of --avoid-file. Throws Error for a bad file, or for flags
/// that do not go together.
StudyCall study_call(const Settings& settings, Console& console);

}  // namespace wormpath::cli
