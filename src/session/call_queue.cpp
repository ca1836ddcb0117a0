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
  const std::thread::id self = std::this_thread::get_id();
  const auto leave_queue = [&] {
    const std::lock_guard lock(mutex_);
    waiting_.remove(self);
    turn_ended_.notify_all();
  };
  std::unique_lock lock(mutex_);
  waiting_.push_back(self);
  while (!turn_ended_.wait_for(lock, poll_interval, [&] {
    return holder_ == std::thread::id() && waiting_.front() == self;
  })) {
    lock.unlock();
    try {
      if (give_up()) {
        leave_queue();
        return nullptr;
      }
    } catch (...) {
      leave_queue();
      throw;
    }
    lock.lock();
  }
  waiting_.pop_front();
  holder_ = self;
  return Turn(this);
}

CallQueue::Turn CallQueue::try_turn() {
  const std::lock_guard lock(mutex_);
  if (holder_ != std::thread::id() || !waiting_.empty()) return nullptr;
  holder_ = std::this_thread::get_id();
  return Turn(this);
}

bool CallQueue::is_turn_of_this_thread() const {
  const std::lock_guard lock(mutex_);
  return holder_ == std::this_thread::get_id();
}

}  // namespace wormpath
