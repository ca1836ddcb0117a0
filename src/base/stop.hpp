// How reasons to stop compare. Nothing else may rely on the order of the enumeration.
#pragma once

#include "wormpath/oracle.hpp"

namespace wormpath {

constexpr int severity(Stop stop) {
  switch (stop) {
    case Stop::none: return 0;
    // What is stored can still answer other inquiries.
    case Stop::budget: return 1;
    case Stop::offline: return 2;
    // The run ends. A fault of the source outranks Ctrl-C, since it will be there next time too.
    case Stop::interrupted: return 3;
    case Stop::refused: return 4;
    case Stop::unavailable: return 5;
  }
  return 0;
}

constexpr Stop graver(Stop a, Stop b) {
  return severity(a) < severity(b) ? b : a;
}

/// Whether nothing more should be tried after this stop, not even from the cache.
constexpr bool ends_run(Stop stop) {
  return severity(stop) >= severity(Stop::interrupted);
}

}  // namespace wormpath
