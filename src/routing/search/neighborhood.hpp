#pragma once

#include "base/monitor.hpp"
#include "routing/knowledge/gateway.hpp"
#include "wormpath/network.hpp"

namespace wormpath {

/// Network::around, but for the rings.
Neighborhood crawl_around(Gateway& gateway, const Monitor& monitor, const AroundOptions& options);

}  // namespace wormpath
