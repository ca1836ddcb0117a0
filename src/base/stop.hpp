// Ranks the reasons why work can stop, so that code that meets several can report the most severe.
// Compare Stop values with these functions, never by their order in the enumeration.
#pragma once

#include "wormpath/oracle.hpp"

namespace wormpath {

constexpr int severity(Stop stop) {
  switch (stop) {
    case Stop::none: return 0;
    // After these two, other inquiries can still be answered from the cache.
    case Stop::budget: return 1;
    case Stop::offline: return 2;
    // These three end the run. A failure of the API outranks Ctrl-C, because the next run will meet
    // the failure too.
    case Stop::interrupted: return 3;
    case Stop::refused: return 4;
    case Stop::unavailable: return 5;
  }
  return 0;
}

constexpr Stop more_severe(Stop a, Stop b) {
  return severity(a) < severity(b) ? b : a;
}

/// Whether the run must end after this stop, without answering further inquiries from the cache.
constexpr bool ends_run(Stop stop) {
  return severity(stop) >= severity(Stop::interrupted);
}

}  // namespace wormpath
