#include "store/lockable_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <mutex>
#include <vector>

namespace wormpath {
namespace {

constexpr ByteRange whole_file{0, 0};

struct flock lock_request(LockType type, ByteRange range) {
  struct flock request {};
  request.l_type = static_cast<short>(type == LockType::none     ? F_UNLCK
                                      : type == LockType::shared ? F_RDLCK
                                                                 : F_WRLCK);
  request.l_whence = SEEK_SET;
  request.l_start = static_cast<off_t>(range.start);
  request.l_len = static_cast<off_t>(range.length);
  return request;
}

std::optional<LockType> conflicting_lock(int descriptor, ByteRange range) {
  struct flock request = lock_request(LockType::exclusive, range);
  if (fcntl(descriptor, F_OFD_GETLK, &request) != 0) return std::nullopt;
  if (request.l_type == F_UNLCK) return LockType::none;
  return request.l_type == F_RDLCK ? LockType::shared : LockType::exclusive;
}

/// Owns the descriptors of every LockableFile in the process.
///
/// Closing any descriptor of a file cancels the process's classic POSIX locks on it, which the
/// application's own SQLite connection to the store relies on. A descriptor therefore stays open
/// while anybody has a lock on its file, and is reused if that file is opened again.
class DescriptorPool {
 public:
  /// The pool is never destroyed, because a store may be closed while the program exits.
  static DescriptorPool& instance() {
    const ForkBlocker blocker;
    static DescriptorPool* const pool = [] {
      auto* created = new DescriptorPool;
      only_pool = created;
      add_fork_hooks({.in_child = [] { only_pool->close_all(); }});
      return created;
    }();
    return *pool;
  }

  int acquire(const std::string& path, int flags, mode_t permissions) {
    const std::lock_guard lock(mutex_);
    const auto reusable = std::ranges::find_if(entries_, [&](const Entry& entry) {
      return entry.is_idle && entry.flags == flags && is_same_file(entry.descriptor, path);
    });
    if (reusable != entries_.end()) {
      reusable->is_idle = false;
      return reusable->descriptor;
    }
    entries_.reserve(entries_.size() + 1);
    const int descriptor = ::open(path.c_str(), flags | O_CLOEXEC, permissions);
    if (descriptor >= 0) entries_.push_back({descriptor, flags});
    return descriptor;
  }

  /// The descriptor must hold no lock.
  void release(int descriptor) {
    const std::lock_guard lock(mutex_);
    std::ranges::find(entries_, descriptor, &Entry::descriptor)->is_idle = true;
    std::erase_if(entries_, [](const Entry& entry) {
      if (!entry.is_idle ||
          conflicting_lock(entry.descriptor, whole_file).value_or(LockType::none) != LockType::none)
        return false;
      ::close(entry.descriptor);
      return true;
    });
  }

 private:
  struct Entry {
    int descriptor;
    int flags;
    bool is_idle = false;
  };

  static bool is_same_file(int descriptor, const std::string& path) {
    struct stat opened {};
    struct stat named {};
    return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
  }

  void close_all() {
    for (const Entry& entry : entries_) ::close(entry.descriptor);
    entries_.clear();
  }

  /// The fork hook uses this pointer, because `instance` waits for a fork to end.
  static inline DescriptorPool* only_pool = nullptr;

  ForkSafeMutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace

bool LockableFile::open(const std::string& path, int flags, mode_t permissions) {
  close();
  opened_in_ = {};
  descriptor_ = DescriptorPool::instance().acquire(path, flags, permissions);
  return descriptor_ >= 0;
}

void LockableFile::close() {
  if (descriptor() < 0) return;
  set_lock(LockType::none, whole_file);
  DescriptorPool::instance().release(descriptor_);
  descriptor_ = -1;
}

LockResult LockableFile::set_lock(LockType type, ByteRange range) const {
  struct flock request = lock_request(type, range);
  if (fcntl(descriptor(), F_OFD_SETLK, &request) == 0) return LockResult::granted;
  return errno == EAGAIN || errno == EACCES ? LockResult::busy : LockResult::failed;
}

std::optional<LockType> LockableFile::lock_held_elsewhere(ByteRange range) const {
  return conflicting_lock(descriptor(), range);
}

}  // namespace wormpath
