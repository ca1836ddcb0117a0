// Words for why a list is known only in part, for the explanation of an answer.
#pragma once

#include <string>

#include "wormpath/present.hpp"

namespace wormpath {

/// Explains `how.partial_cause`, with the advice that fits it. `list` names the list in the way.
std::string explain_partial(const Inquiry& inquiry, const std::string& list,
                            const Circumstances& how);

}  // namespace wormpath
