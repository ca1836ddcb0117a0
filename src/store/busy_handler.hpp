#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <utility>

namespace wormpath {

/// Decides how long a statement of a Database waits for another connection's lock.
class BusyHandler {
 public:
  enum class Timeout { applies, suspended, expired };
  /// Receives the time that the statement has waited, and says whether the wait may time out, or
  /// is to time out now. It
  /// must not use the database, and it may throw to end the wait.
  using Policy = std::function<Timeout(std::chrono::milliseconds)>;

  void set_policy(Policy policy) { policy_ = std::move(policy); }
  /// Sleeps briefly and returns true, or returns false if the statement should fail. `attempts`
  /// counts the earlier calls for this lock.
  bool wait(int attempts) noexcept;
  /// Throws the exception with which the policy has ended a wait, if there is one.
  void rethrow_failure();

 private:
  Policy policy_;
  std::chrono::milliseconds waited_{};
  std::chrono::milliseconds time_left_{};
  std::exception_ptr failure_;
};

}  // namespace wormpath
