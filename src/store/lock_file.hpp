#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>

namespace wormpath {

/// Numbered locks shared between the processes on one store: byte ranges of an empty file beside
/// it. The kernel frees them when their holder dies, so a crash leaves nothing to clean up.
class LockFile {
 public:
  enum class Mode { exclusive, shared };

  /// Must not outlive its file.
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

  /// The file is created when first needed. With an empty path, every lock is free.
  explicit LockFile(std::string path) : path_(std::move(path)) {}
  ~LockFile();
  LockFile(const LockFile&) = delete;
  LockFile& operator=(const LockFile&) = delete;

  /// Empty if it is held, through this LockFile or another. `number` must be below 2^62.
  std::optional<Lock> try_lock(std::uint64_t number, Mode mode = Mode::exclusive);
  bool held_elsewhere(std::uint64_t number);

 private:
  void open();

  std::string path_;
  int descriptor_ = -1;
  std::set<std::uint64_t> held_;  ///< The kernel would grant these again.
};

/// The numbering of a store's locks.
namespace lock_number {
inline constexpr std::uint64_t crawling = 0;  ///< Shared by crawls, exclusive for `forget`.
inline constexpr std::uint64_t indexing = 1ULL << 39;
constexpr std::uint64_t of_run(std::uint64_t run) {
  return run;
}
constexpr std::uint64_t of_list(std::uint64_t node, std::uint64_t direction) {
  return (1ULL << 40) + 2 * node + direction;
}
constexpr std::uint64_t of_name(std::uint64_t hash) {
  return (1ULL << 60) + (hash >> 8);
}
}  // namespace lock_number

}  // namespace wormpath
