#include "base/fork.hpp"

#include <pthread.h>

#include <thread>

#include "wormpath/types.hpp"

namespace wormpath {
namespace {

/// The hooks form a list that is never freed, because a program may fork while it is exiting.
struct HookNode {
  ForkHooks hooks;
  const HookNode* next;
};

constexpr int fork_in_progress = -1;

std::atomic<std::uint32_t> current_depth = 0;
/// This is the number of scopes that block a fork, or `fork_in_progress`. A real lock would not do,
/// because the child could not unlock it.
std::atomic<int> blockers = 0;
ForkSafeMutex fork_state_mutex;  ///< Guards `first_hook` and the adoption of a ForkAwareMutex.
const HookNode* first_hook = nullptr;

void block_forks() {
  for (int count = blockers;
       count == fork_in_progress || !blockers.compare_exchange_weak(count, count + 1);
       count = blockers) {
    std::this_thread::yield();
  }
}

void run_hooks(void (*ForkHooks::*which)()) {
  for (const HookNode* node = first_hook; node != nullptr; node = node->next) {
    if (const auto hook = node->hooks.*which) hook();
  }
}

void before_fork() {
  for (int none = 0; !blockers.compare_exchange_weak(none, fork_in_progress); none = 0)
    std::this_thread::yield();
  run_hooks(&ForkHooks::before);
}

void after_fork_in_parent() {
  run_hooks(&ForkHooks::in_parent);
  blockers = 0;
}

void after_fork_in_child() {
  ++current_depth;
  run_hooks(&ForkHooks::in_child);
  blockers = 0;
}

// The handlers are registered when the library is loaded, so that no fork can overlap with that.
[[maybe_unused]] const int fork_handlers_status =
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);

}  // namespace

std::uint32_t fork_depth() {
  return current_depth.load(std::memory_order_relaxed);
}

void fail_inherited() {
  throw Error(ErrorKind::usage,
              "this network was opened before the process forked, and only the parent process can "
              "use it. Open a network in each worker process; they can all use the same store");
}

ForkBlocker::ForkBlocker() {
  block_forks();
}

ForkBlocker::~ForkBlocker() {
  --blockers;
}

void add_fork_hooks(const ForkHooks& hooks) {
  const std::lock_guard lock(fork_state_mutex);
  first_hook = new HookNode{hooks, first_hook};
}

void ForkSafeMutex::lock() {
  block_forks();
  mutex_.lock();
}

void ForkSafeMutex::unlock() {
  mutex_.unlock();
  --blockers;
}

bool ForkAwareMutex::try_adopt() {
  const std::lock_guard lock(fork_state_mutex);
  if (usable_at_depth_ == fork_depth()) return true;
  if (!mutex_.try_lock()) return false;
  mutex_.unlock();
  usable_at_depth_ = fork_depth();
  return true;
}

}  // namespace wormpath
