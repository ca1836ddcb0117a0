#include "store/lock_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "wormpath/types.hpp"

namespace wormpath {
namespace {

// These are open-file-description locks, because classic POSIX locks do not exclude each other
// within one process.
int control(int descriptor, int command, int& type, std::uint64_t number) {
  struct flock range {};
  range.l_type = static_cast<short>(type);
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(number);
  range.l_len = 1;
  const int result = fcntl(descriptor, command, &range);
  type = range.l_type;
  return result;
}

[[noreturn]] void fail(const std::string& path) {
  throw Error(ErrorKind::store,
              fmt::format("cannot lock {}: {}; keep the store in a writable folder on a local disk",
                          path, std::generic_category().message(errno)));
}

}  // namespace

LockFile::Lock::~Lock() {
  if (file_ == nullptr) return;
  file_->held_.erase(number_);
  int type = F_UNLCK;
  if (file_->descriptor_ >= 0) control(file_->descriptor_, F_OFD_SETLK, type, number_);
}

LockFile::~LockFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void LockFile::open() {
  if (descriptor_ < 0) descriptor_ = ::open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (descriptor_ < 0) fail(path_);
}

std::optional<LockFile::Lock> LockFile::try_lock(std::uint64_t number, Mode mode) {
  if (held_.contains(number)) return std::nullopt;
  if (path_.empty()) return Lock(*this, number);
  open();
  int type = mode == Mode::shared ? F_RDLCK : F_WRLCK;
  if (control(descriptor_, F_OFD_SETLK, type, number) == 0) return Lock(*this, number);
  if (errno != EAGAIN && errno != EACCES) fail(path_);
  return std::nullopt;
}

bool LockFile::held_elsewhere(std::uint64_t number) {
  if (path_.empty()) return false;
  open();
  int type = F_WRLCK;
  if (control(descriptor_, F_OFD_GETLK, type, number) != 0) fail(path_);
  return type != F_UNLCK;
}

}  // namespace wormpath
