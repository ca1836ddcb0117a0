// Words for why a list is known only in part, for the explanation of an answer.
#pragma once

#include <string>

#include "wormpath/present.hpp"

namespace wormpath {

/// Why an answer is not a proven path, in two clauses without a final period.
struct Explanation {
  std::string cause{};
  std::string advice{};       ///< What to try. It is empty if nothing would help.
  const char* joiner = "; ";  ///< What goes between the two clauses.
};

/// Explains `how.partial_cause`, with the advice that fits it. `list` names the list in the way.
Explanation explain_partial(const Inquiry& inquiry, const std::string& list,
                            const Circumstances& how);

}  // namespace wormpath
