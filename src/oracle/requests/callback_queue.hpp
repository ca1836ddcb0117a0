#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "wormpath/sources.hpp"

namespace wormpath {

/// Holds back what the caller is to be told until no transaction is open, since telling may block.
class CallbackQueue {
 public:
  explicit CallbackQueue(const ApiOptions& options) : options_(options) {}

  void notice(std::string text) {
    if (options_.on_notice) defer([this, said = std::move(text)] { options_.on_notice(said); });
  }
  void defer(std::function<void()> call) { calls_.push_back(std::move(call)); }
  bool empty() const { return calls_.empty(); }
  void send() {
    for (const auto& call : std::exchange(calls_, {})) call();
  }

 private:
  const ApiOptions& options_;
  std::vector<std::function<void()>> calls_;
};

}  // namespace wormpath
