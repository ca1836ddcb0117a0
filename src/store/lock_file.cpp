#include "store/lock_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <cerrno>
#include <system_error>

#include "wormpath/types.hpp"

namespace wormpath {
namespace {

[[noreturn]] void fail(const std::string& path) {
  throw Error(ErrorKind::store,
              fmt::format("cannot lock {}: {}; keep the store in a writable folder on a local disk",
                          path, std::generic_category().message(errno)));
}

}  // namespace

LockFile::Lock::~Lock() {
  if (file_ == nullptr) return;
  file_->held_.erase(number_);
  if (file_->file_.descriptor() >= 0) file_->file_.set_lock(LockType::none, {number_});
}

void LockFile::open() {
  if (file_.descriptor() < 0 && !file_.open(path_, O_RDWR | O_CREAT, 0600)) fail(path_);
}

std::optional<LockFile::Lock> LockFile::try_lock(std::uint64_t number, Mode mode) {
  if (held_.contains(number)) return std::nullopt;
  if (path_.empty()) return Lock(*this, number);
  open();
  const LockResult result =
      file_.set_lock(mode == Mode::shared ? LockType::shared : LockType::exclusive, {number});
  if (result == LockResult::failed) fail(path_);
  if (result == LockResult::granted) return Lock(*this, number);
  return std::nullopt;
}

bool LockFile::held_elsewhere(std::uint64_t number) {
  if (path_.empty()) return false;
  open();
  const std::optional<LockType> other = file_.lock_held_elsewhere({number});
  if (!other) fail(path_);
  return *other != LockType::none;
}

}  // namespace wormpath
