// Runs part of a test in a forked child process.
#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <exception>
#include <functional>

namespace wormpath::test {

/// Runs `work` in a child, and returns the child's wait status. That is zero unless an expectation
/// failed there, or the child crashed or hung.
inline int run_in_child(const std::function<void()>& work) {
  constexpr unsigned seconds_until_hung = 120;
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    alarm(seconds_until_hung);
    try {
      work();
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
    std::fflush(nullptr);
    _exit(static_cast<int>(testing::Test::HasFailure()));
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

}  // namespace wormpath::test
