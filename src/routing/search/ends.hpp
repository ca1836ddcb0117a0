#pragma once

#include <functional>

#include "routing/knowledge/gateway.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// The two ends of an inquiry, as the oracle resolved them.
struct Ends {
  Resolved source;
  Resolved target;
  std::uint64_t requests = 0;  ///< Spent for this inquiry ahead of routing it.

  bool known() const { return source.node && target.node; }
};

using RoutedSink = std::function<void(std::size_t, const Ends&, const Answer&)>;

std::vector<Ends> resolve_ends(Gateway& gateway, std::span<const Inquiry> inquiries);

/// The answer to an inquiry of which an end is not known.
Answer unresolved_answer(const Ends& ends);

/// Adds what resolving the ends cost, and how old their names are.
void add_ends(const Ends& ends, Answer& answer);

}  // namespace wormpath
