#pragma once

#include "routing/router_state.hpp"

namespace wormpath {

/// Spends what is left under the cache's request ceiling so that the batch's answers are as short
/// as possible, then answers every pair from all that is known. Holds back enough to solve
/// `audited` pairs afterwards.
Stop run_planned_batch(RouterState& router, std::span<const Inquiry> inquiries, std::size_t audited,
                       const RoutedSink& sink);

}  // namespace wormpath
