#pragma once

#include <span>

#include "wormpath/oracle.hpp"
#include "wormpath/provenance.hpp"

namespace wormpath {

/// Returns the dates of the cached lists of some nodes, for the provenance of a result that rests
/// on those lists. It makes no request. An oracle that does not date its facts gives no dates.
FactDates dates_of_lists(NodeOracle& oracle, std::span<const Node> nodes);

}  // namespace wormpath
