#pragma once

#include <string>

#include "cli/run.hpp"
#include "cli/settings.hpp"

namespace wormpath::cli {

/// What comes before the first answer: CSV's header, or nothing.
std::string answers_header(const Run& run);

/// One line with its newline; with --all, as text or CSV, one for each path too.
std::string format_answer(Run& run, const Inquiry& inquiry, const Answer& answer);

/// For an answer with paths, such as "2 shortest paths of 3 hops, and no others".
std::string describe_paths(const Answer& answer);

}  // namespace wormpath::cli
