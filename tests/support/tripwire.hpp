#pragma once

#include <condition_variable>
#include <mutex>

#include "support/program.hpp"

namespace wormpath::test {

/// Signals a program in the middle of its job, however fast the machine is: a few requests past
/// the chosen one, the mock answers no more until the signal is sent. Must outlive the mock.
class Tripwire {
 public:
  /// For `mock::Options::intercept`.
  auto intercept() {
    return [this](const mock::Request&) -> std::optional<mock::Reply> {
      pass();
      return std::nullopt;
    };
  }
  /// Starts a program, and returns when it has made that many requests. Throws if it never does.
  std::unique_ptr<Process> start_until(const Launch& launch, int requests);
  /// Sends the signal, lets the mock answer again, and waits for the program to end.
  Ended signal(Process& process, int number);

 private:
  void pass();
  void release();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<int> countdown_;
};

}  // namespace wormpath::test
