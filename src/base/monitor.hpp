#pragma once

#include <string>
#include <utility>

#include "wormpath/network.hpp"

namespace wormpath {

/// Wraps the callbacks `on_progress`, `on_notice` and `interrupted` of NetworkOptions, any of which
/// may be unset. Long routing work uses it to report progress and notices, and to learn whether the
/// caller wants it to stop.
class Monitor {
 public:
  explicit Monitor(NetworkOptions options) : options_(std::move(options)) {}

  /// Reports progress. Returns Stop::interrupted if the caller has asked to stop.
  Stop checkpoint(std::string_view stage, std::uint64_t done, std::uint64_t total) const {
    if (options_.on_progress) options_.on_progress({stage, done, total});
    return interrupted() ? Stop::interrupted : Stop::none;
  }
  bool interrupted() const { return options_.interrupted && options_.interrupted(); }
  void notice(const std::string& text) const {
    if (options_.on_notice) options_.on_notice(text);
  }

 private:
  NetworkOptions options_;
};

}  // namespace wormpath
