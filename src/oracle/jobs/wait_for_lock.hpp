#pragma once

#include <cstdint>
#include <utility>

#include "http/dispatcher.hpp"
#include "http/task.hpp"
#include "oracle/cache/lock_key.hpp"
#include "store/store.hpp"

namespace wormpath {

/// Waits for the lock on a list or a name, which another job or process holds while it fetches the
/// same thing. A process releases the lock just before it commits, so this also takes the store's
/// write lock once, which makes that process's result visible.
inline Task<LockFile::Lock> wait_for_lock(Store& store, Dispatcher& dispatcher, std::uint64_t key) {
  for (;;) {
    if (auto lock = store.locks().try_lock(key)) {
      Transaction(store.database(), Transaction::Nested::join).commit();
      co_return std::move(*lock);
    }
    Dispatcher::Turn pause(dispatcher, lock_poll_interval);
    co_await pause;
  }
}

}  // namespace wormpath
