#include "session/call_queue.hpp"

#include <chrono>

#include "wormpath/types.hpp"

namespace wormpath {

void CallQueue::EndTurn::operator()(CallQueue* queue) const {
  const std::lock_guard lock(queue->mutex_);
  queue->holder_ = {};
  queue->turn_ended_.notify_all();
}

CallQueue::Turn CallQueue::wait_for_turn(const std::function<bool()>& give_up) {
  constexpr std::chrono::milliseconds poll_interval(20);
  if (is_turn_of_this_thread())
    throw Error(ErrorKind::usage, "a session cannot be used from within its own callbacks");
  do {
    std::unique_lock lock(mutex_);
    if (turn_ended_.wait_for(lock, poll_interval, [&] { return holder_ == std::thread::id(); })) {
      holder_ = std::this_thread::get_id();
      return Turn(this);
    }
  } while (!give_up());
  return nullptr;
}

bool CallQueue::is_turn_of_this_thread() const {
  const std::lock_guard lock(mutex_);
  return holder_ == std::this_thread::get_id();
}

}  // namespace wormpath
