// Says why a question has no proven answer yet, and what the page's buttons can do about it.
#pragma once

#include <cstdint>
#include <string>

#include "web/http/json.hpp"
#include "web/person_keys.hpp"
#include "web/questions/job.hpp"

namespace wormpath::web {

/// The most requests that a question makes before it stops, unless the user chooses another cap.
inline constexpr std::uint64_t default_cap = 1000;

/// Says what a job is waiting for, or why it has stopped or failed. Otherwise it returns "".
std::string message_of(const JobState& job);

/// Returns the buttons for a job that is not active, the most useful first. `avoided` describes the
/// people whom its question avoids.
Json next_steps(const JobState& job, const SourceAbilities& source, const Json& avoided,
                PersonKeys& keys);

}  // namespace wormpath::web
