#include "store/maintenance_lock.hpp"

#include <thread>
#include <utility>

namespace wormpath {

LockFile::Lock MaintenanceLock::acquire(const std::function<void()>& on_wait) {
  constexpr std::chrono::milliseconds pause(20);
  for (std::chrono::milliseconds waited{};; waited += pause) {
    if (auto lock = locks_.try_lock(lock_number::indexing)) return std::move(*lock);
    report_wait(waited);
    if (on_wait) on_wait();
    std::this_thread::sleep_for(pause);
  }
}

void MaintenanceLock::report_wait(std::chrono::milliseconds waited) {
  constexpr std::chrono::milliseconds longest_silent_wait(500);
  if (waited < longest_silent_wait) return;
  if (!std::exchange(has_announced_, true) && listeners_.on_notice)
    listeners_.on_notice("Waiting for another process, which is upgrading or indexing the store.");
  if (listeners_.on_progress) listeners_.on_progress({"waiting"});
  if (listeners_.interrupted && listeners_.interrupted()) {
    throw Error(ErrorKind::store,
                "interrupted while another process was upgrading or indexing the store");
  }
}

}  // namespace wormpath
