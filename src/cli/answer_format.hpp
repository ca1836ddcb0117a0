#pragma once

#include <string>
#include <string_view>

#include "cli/run.hpp"
#include "cli/settings.hpp"

namespace wormpath::cli {

/// What comes before the first answer: CSV's header, or nothing.
std::string answers_header(const Run& run);

/// One line with its newline; with --all, as text or CSV, one for each path too.
std::string format_answer(Run& run, const Inquiry& inquiry, const Answer& answer);

/// For an answer with paths, such as "2 shortest paths of 3 hops, and no others".
std::string describe_paths(const Answer& answer);

/// Why an answer is undecided or unproven, as the `reason` field has it; empty if there is no such
/// cause.
std::string_view reason_for(const Answer& answer);

std::string_view word_for(ListState state);

/// The most that any format names.
std::span<const PathSet::Waypoint> shown_waypoints(const PathSet& set);

}  // namespace wormpath::cli
