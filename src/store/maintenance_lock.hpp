#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <utility>

#include "store/lock_file.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// The callbacks through which a store reports to its user. Any of them may be empty.
struct StoreListeners {
  std::function<void(const std::string&)> on_notice{};
  std::function<void(const std::string&)> on_warning{};
  /// Called while the store waits for another process. It may throw to end the wait.
  std::function<void(const Progress&)> on_progress{};
  /// Polled while the store waits for another process. The wait throws Error once this is true.
  std::function<bool()> interrupted{};
};

/// The lock that a process holds while it migrates the store or builds its index. That work can
/// keep others from writing for minutes, so they wait for it without a timeout.
class MaintenanceLock {
 public:
  MaintenanceLock(LockFile& locks, StoreListeners listeners)
      : locks_(locks), listeners_(std::move(listeners)) {}

  /// Waits for the lock, and calls `on_wait`, if it is set, after every failed attempt.
  LockFile::Lock acquire(const std::function<void()>& on_wait = {});
  bool is_held_elsewhere() { return locks_.held_elsewhere(lock_number::indexing); }
  /// Tells the listeners of a wait for maintenance, unless it has only just begun. Throws if they
  /// want it to end.
  void report_wait(std::chrono::milliseconds waited);

 private:
  LockFile& locks_;
  StoreListeners listeners_;
  bool has_announced_ = false;
};

}  // namespace wormpath
