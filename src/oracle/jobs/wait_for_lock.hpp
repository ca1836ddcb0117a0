#pragma once

#include "http/dispatcher.hpp"
#include "http/task.hpp"
#include "store/store.hpp"

namespace wormpath {

/// Waits for the lock on a list or a name. Another process may hold it while it fetches the same
/// thing. That one lets go just before it commits, so taking the write lock once makes its result
/// visible.
inline Task<LockFile::Lock> wait_for_lock(Store& store, Dispatcher& dispatcher, std::uint64_t key) {
  for (;;) {
    if (auto lock = store.locks().try_lock(key)) {
      Transaction(store.database(), Transaction::Nested::join).commit();
      co_return std::move(*lock);
    }
    Dispatcher::Turn pause(dispatcher, std::chrono::milliseconds(10));
    co_await pause;
  }
}

}  // namespace wormpath
