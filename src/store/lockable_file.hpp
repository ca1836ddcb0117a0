#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>
#include <string>

#include "base/fork.hpp"

namespace wormpath {

enum class LockType { none, shared, exclusive };
enum class LockResult { granted, busy, failed };

struct ByteRange {
  std::uint64_t start = 0;
  std::uint64_t length = 1;
};

/// A descriptor through which byte ranges of a file are locked. All of the store's locks use one.
///
/// The locks are open-file-description locks. They conflict with classic POSIX locks, but unlike
/// those they exclude each other within one process, and they survive when the process closes
/// another descriptor of the file. A forked child closes its copy of the descriptor at once, so
/// that the locks end when their holder dies.
class LockableFile {
 public:
  LockableFile() = default;
  ~LockableFile() { close(); }
  LockableFile(const LockableFile&) = delete;
  LockableFile& operator=(const LockableFile&) = delete;

  /// Takes the arguments of open(2). Returns false, and sets errno, if it fails.
  bool open(const std::string& path, int flags, mode_t permissions = 0);
  /// Releases every lock. The process's classic POSIX locks on the file are not affected.
  void close();
  /// Returns -1 if the file is not open in this process.
  int descriptor() const { return opened_in_.is_inherited() ? -1 : descriptor_; }

  /// Replaces whatever lock this object holds on the range, without waiting. It sets errno if the
  /// result is `failed`.
  LockResult set_lock(LockType type, ByteRange range) const;
  /// Returns the type of a lock that somebody else holds in the range, or nothing after an error.
  std::optional<LockType> lock_held_elsewhere(ByteRange range) const;

 private:
  int descriptor_ = -1;
  ProcessStamp opened_in_;
};

}  // namespace wormpath
