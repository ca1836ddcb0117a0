// The files that a question's result can be saved as. Each may be published, so even the CSV leaves
// out the names and ids of people who may not be shown, which the command line's CSV includes.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "web/http/message.hpp"
#include "web/questions/job.hpp"

namespace wormpath::web {

/// Returns the names of the files that the job has now.
std::vector<std::string> download_names(const JobState& job);

/// Makes one file, without a request. Graphviz is stopped once `interrupted` returns true. Throws
/// Refusal if the job has no such file.
Reply download(const JobState& job, const std::string& name,
               const std::function<bool()>& interrupted);

}  // namespace wormpath::web
