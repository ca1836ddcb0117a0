#pragma once

#include <functional>

#include "routing/knowledge/gateway.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// The ends of an inquiry, which are its source and its target, as the oracle resolved their names.
struct Ends {
  Resolved source;
  Resolved target;
  std::uint64_t requests = 0;  ///< The requests spent for this inquiry before routing it.

  bool known() const { return source.node && target.node; }
};

/// Receives an inquiry's position in its batch, its ends and its answer.
using RoutedSink = std::function<void(std::size_t, const Ends&, const Answer&)>;

/// Looks up the names of each inquiry's source and target.
std::vector<Ends> resolve_ends(Gateway& gateway, std::span<const Inquiry> inquiries);

/// Returns the answer to an inquiry whose source or target could not be resolved.
Answer unresolved_answer(const Ends& ends);

/// Adds to the answer the cost of resolving its ends, and the dates of those lookups.
void add_ends(const Ends& ends, Answer& answer);

}  // namespace wormpath
