// Lets the other layers behave safely when the program forks. A child process gets copies of its
// parent's sockets, database connections and mutexes, but only the thread that called `fork`. It
// must neither use nor close the connections, and it must not wait for a mutex that nobody is left
// to unlock.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <shared_mutex>

namespace wormpath {

/// Returns the number of forks between the program's first process and this one.
std::uint32_t fork_depth();

/// Remembers which process created the object that it is a member of.
class ProcessStamp {
 public:
  /// Whether this process got the object from its parent, through `fork`.
  bool is_inherited() const { return depth_ != fork_depth(); }

 private:
  std::uint32_t depth_ = fork_depth();
};

/// Throws the Error that tells a child process to open a network of its own.
[[noreturn]] void fail_inherited();

/// Makes `fork` wait, on any thread, for as long as it lives. Its scope must be short, and must not
/// run a callback of the application.
class ForkBlocker {
 public:
  ForkBlocker();
  ~ForkBlocker();
  ForkBlocker(const ForkBlocker&) = delete;
  ForkBlocker& operator=(const ForkBlocker&) = delete;
};

/// Functions that run around every `fork`, while no ForkBlocker exists. Any of them may be null.
struct ForkHooks {
  void (*before)() = nullptr;
  void (*in_parent)() = nullptr;
  void (*in_child)() = nullptr;
};

void add_fork_hooks(const ForkHooks& hooks);

/// A mutex that a child process always finds unlocked, because `fork` waits for it. The code that
/// holds it must keep to the rules of a ForkBlocker.
class ForkSafeMutex {
 public:
  void lock();
  void unlock();

 private:
  std::mutex mutex_;
};

/// A shared mutex that may be held for long. If it was held when the process forked, the data that
/// it guards may be half changed in the child, so locking it there throws Error instead of waiting
/// forever.
class ForkAwareMutex {
 public:
  void lock() {
    if (was_held_at_fork()) fail_inherited();
    mutex_.lock();
  }
  void lock_shared() {
    if (was_held_at_fork()) fail_inherited();
    mutex_.lock_shared();
  }
  void unlock() { mutex_.unlock(); }
  void unlock_shared() { mutex_.unlock_shared(); }

  bool was_held_at_fork() {
    return usable_at_depth_.load(std::memory_order_acquire) != fork_depth() && !try_adopt();
  }

 private:
  /// Marks the mutex as usable in this process, and returns true, unless it is locked.
  bool try_adopt();

  std::shared_mutex mutex_;
  std::atomic<std::uint32_t> usable_at_depth_ = fork_depth();
};

}  // namespace wormpath
