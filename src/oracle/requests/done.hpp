#pragma once

#include "http/task.hpp"

namespace wormpath {

/// The result of a Task that returns no value, because all that it learns goes into the cache.
struct Done {};

}  // namespace wormpath
