#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "store/lockable_file.hpp"

namespace wormpath {

/// Numbered locks that are shared by the processes which use one store. Each is a byte range of an
/// empty file beside the store. The kernel releases them when their holder dies, so a crash leaves
/// nothing to clean up.
class LockFile {
 public:
  enum class Mode { exclusive, shared };

  /// Holds one lock until it is destroyed. It must not outlive its LockFile.
  class Lock {
   public:
    Lock(Lock&& other) noexcept
        : file_(std::exchange(other.file_, nullptr)), number_(other.number_) {}
    Lock& operator=(Lock&& other) noexcept {
      std::swap(file_, other.file_);
      std::swap(number_, other.number_);
      return *this;
    }
    ~Lock();

   private:
    friend class LockFile;
    Lock(LockFile& file, std::uint64_t number) : file_(&file), number_(number) {
      file.held_.insert(number);
    }
    LockFile* file_;
    std::uint64_t number_;
  };

  /// The file is created when it is first needed. With an empty path there is no file, and locks
  /// exclude only other users of this object.
  explicit LockFile(std::string path) : path_(std::move(path)) {}
  LockFile(const LockFile&) = delete;
  LockFile& operator=(const LockFile&) = delete;

  /// Returns nothing if this LockFile already holds the lock, or another holds it in a conflicting
  /// mode. It never waits. `number` must be below 2^62.
  std::optional<Lock> try_lock(std::uint64_t number, Mode mode = Mode::exclusive);
  /// Whether another LockFile holds the lock, in either mode.
  bool held_elsewhere(std::uint64_t number);

 private:
  void open();

  std::string path_;
  LockableFile file_;
  /// The locks that this object holds, which the kernel would grant to it a second time.
  std::set<std::uint64_t> held_;
};

/// The numbers of a store's locks.
namespace lock_number {
/// Every process that may fetch holds this lock shared, and `forget` holds it exclusively.
inline constexpr std::uint64_t crawling = 0;
/// Held while the store is being migrated or its index is being built.
inline constexpr std::uint64_t indexing = 1ULL << 39;
/// Held while a run lives, so that others can tell whether its requests are still in flight.
constexpr std::uint64_t of_run(std::uint64_t run) {
  return run;
}
/// Held while a list is being fetched, so that two processes do not both fetch it.
constexpr std::uint64_t of_list(std::uint64_t node, std::uint64_t direction) {
  return (1ULL << 40) + 2 * node + direction;
}
/// Held while the name with this hash is being looked up.
constexpr std::uint64_t of_name(std::uint64_t hash) {
  return (1ULL << 60) + (hash >> 8);
}
}  // namespace lock_number

}  // namespace wormpath
