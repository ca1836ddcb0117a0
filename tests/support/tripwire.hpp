#pragma once

#include <condition_variable>
#include <mutex>

#include "support/program.hpp"

namespace wormpath::test {

/// Lets a test send a signal to a program in the middle of its work, however fast the machine is. A
/// few requests after the chosen one, the mock stops answering until the signal has been sent. This
/// object must outlive the mock.
class Tripwire {
 public:
  /// Returns the function to set as `mock::Options::intercept`.
  auto intercept() {
    return [this](const mock::Request&) -> std::optional<mock::Reply> {
      count_request();
      return std::nullopt;
    };
  }
  /// Starts a program, and returns when it has made `requests` requests. Throws if it never does.
  std::unique_ptr<Process> start_until(const Launch& launch, int requests);
  /// Sends the signal, lets the mock answer again, and waits for the program to end.
  Ended signal(Process& process, int number);

 private:
  /// Counts one request, and blocks the mock's thread if it is too far past the chosen one.
  void count_request();
  void release();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<int> countdown_;
};

}  // namespace wormpath::test
