#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <thread>

namespace wormpath {

/// Lets the calls of a session run one at a time, in the order of their arrival. Unlike with a
/// plain mutex, a waiting call can be cancelled, and a call made from inside another one is an
/// error instead of a deadlock.
class CallQueue {
 public:
  struct EndTurn {
    void operator()(CallQueue* queue) const;
  };
  /// While this is held, no other call runs.
  using Turn = std::unique_ptr<CallQueue, EndTurn>;

  /// Waits until every earlier call has ended or given up. Returns null if `give_up`, which is
  /// polled during the wait, returns true first. Throws Error if this thread has the turn already.
  Turn wait_for_turn(const std::function<bool()>& give_up);
  /// Returns null unless no call is running or waiting.
  Turn try_turn();

  bool is_turn_of_this_thread() const;

 private:
  mutable std::mutex mutex_;
  std::condition_variable turn_ended_;
  std::thread::id holder_;              ///< The default value means that no call is running.
  std::list<std::thread::id> waiting_;  ///< The earliest comes first.
};

}  // namespace wormpath
