// Finds out why lists are known only in part. Routing does not tell the causes apart, but the
// advice for the user depends on them.
#pragma once

#include "session/open_source.hpp"

namespace wormpath {

/// Returns why a list that routing sees as ListState::partial is so. It makes no request.
PartialCause cause_of_partial_list(OpenSource& source, Query list);

/// Returns why a partial list or an unknown account is in the way of the answer, or `unknown` if
/// neither is. It makes no request.
PartialCause cause_of_obstacle(OpenSource& source, const InquiryResult& result);

}  // namespace wormpath
