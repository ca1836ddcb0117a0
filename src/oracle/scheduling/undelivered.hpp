#pragma once

#include <vector>

#include "wormpath/oracle.hpp"

namespace wormpath {

/// What is left when PipelineScheduler or RoundScheduler has worked on a Demand.
struct Undelivered {
  std::vector<Query> queries;  ///< The wanted queries whose lists have not ended.
  Stop stop = Stop::none;      ///< Why fetching stopped. It matters only if queries are left.
};

}  // namespace wormpath
