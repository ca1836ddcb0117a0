#include "store/busy_handler.hpp"

#include <algorithm>
#include <thread>
#include <utility>

namespace wormpath {

bool BusyHandler::wait(int attempts) noexcept {
  constexpr std::chrono::milliseconds timeout(10'000);
  constexpr int longest_pause_ms = 50;
  if (attempts == 0) {
    waited_ = {};
    time_left_ = timeout;
  }
  try {
    const Timeout verdict = policy_ ? policy_(waited_) : Timeout::applies;
    if (verdict == Timeout::expired) return false;
    if (verdict == Timeout::suspended) time_left_ = timeout;
  } catch (...) {
    failure_ = std::current_exception();
    return false;
  }
  if (time_left_.count() <= 0) return false;
  const std::chrono::milliseconds pause(std::min(1 + 2 * attempts, longest_pause_ms));
  std::this_thread::sleep_for(pause);
  waited_ += pause;
  time_left_ -= pause;
  return true;
}

void BusyHandler::rethrow_failure() {
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

}  // namespace wormpath
