#pragma once

#include <string>
#include <vector>

#include "cli/run.hpp"

namespace wormpath::cli {

/// What --avoid and --avoid-file name.
class Avoidance {
 public:
  /// Reads the file, so make it before anything is spent.
  explicit Avoidance(Run& run);

  /// Looks the names up and keeps routing away from them. If that returns a reason to stop, nothing
  /// may be answered. Throws Error if one that was typed is unknown, or is one of `ends`.
  Stop apply(const std::vector<std::string>& ends = {});

 private:
  Run& run_;
  std::vector<std::string> names_;  ///< Those that were typed come first.
};

}  // namespace wormpath::cli
