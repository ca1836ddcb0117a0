#pragma once

#include "base/monitor.hpp"
#include "routing/knowledge/gateway.hpp"
#include "wormpath/network.hpp"

namespace wormpath {

/// Implements Network::around, except that it leaves each member's `ring` for the caller to set.
Neighborhood crawl_around(Gateway& gateway, const Monitor& monitor, const AroundOptions& options);

}  // namespace wormpath
