#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "wormpath/sources.hpp"

namespace wormpath {

/// Holds back calls of the application's callbacks until no transaction is open. A callback may
/// block, as on a full pipe, and must not keep other processes out of the store meanwhile.
class CallbackQueue {
 public:
  explicit CallbackQueue(const ApiOptions& options) : options_(options) {}

  /// Queues a message for ApiOptions::on_notice.
  void notice(std::string text) {
    if (options_.on_notice) defer([this, said = std::move(text)] { options_.on_notice(said); });
  }
  void defer(std::function<void()> call) { calls_.push_back(std::move(call)); }
  bool empty() const { return calls_.empty(); }
  /// Makes the queued calls, in order. No transaction may be open.
  void flush() {
    for (const auto& call : std::exchange(calls_, {})) call();
  }

 private:
  const ApiOptions& options_;
  std::vector<std::function<void()>> calls_;
};

}  // namespace wormpath
