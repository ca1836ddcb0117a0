#pragma once

#include "endpoint/listing.hpp"
#include "oracle/requests/request_stack.hpp"

namespace wormpath {

/// Makes the request of a Question that has a `listing`, for a draw of accounts or for a group. A
/// study cannot do without such a request, so one that keeps failing stops the run. Throws Error if
/// the reply does not fit the configuration. The arguments must outlive the task.
Task<Reply> ask_for_listing(RequestStack& requests, const Question& question,
                            RequestTracker& tracker);

}  // namespace wormpath
