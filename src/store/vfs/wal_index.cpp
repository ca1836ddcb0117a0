#include "store/vfs/wal_index.hpp"

#include <fcntl.h>
#include <sqlite3.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <tuple>

namespace wormpath {
namespace {

constexpr std::uint64_t first_lock_byte = 120;
/// Lock 0 is the write lock, and lock 1 is the checkpoint lock.
constexpr unsigned writer_lock_count = 2;
/// Every connection holds this byte shared, so a newcomer can tell whether the index is in use.
constexpr ByteRange in_use_byte{first_lock_byte + SQLITE_SHM_NLOCK};

}  // namespace

void WalIndex::Unmap::operator()(void* start) const {
  munmap(start, length);
}

int WalIndex::map(std::size_t region, std::size_t size, Growth growth, void volatile*& address) {
  address = nullptr;
  int code = backing_ == Backing::unopened ? open() : SQLITE_OK;
  while (code == SQLITE_OK && regions_.size() <= region) code = add_region(size, growth);
  if (code != SQLITE_OK && code != SQLITE_NOTFOUND) return code;
  if (code == SQLITE_OK) address = regions_[region].start;
  return backing_ == Backing::read_only_file ? SQLITE_READONLY : SQLITE_OK;
}

int WalIndex::open() {
  if (open_writable_file()) return join_other_connections();
  if (access_ == FileAccess::read_write) return SQLITE_CANTOPEN;
  const auto others = file_.open(path(), O_RDONLY | O_NOFOLLOW)
                          ? file_.lock_held_elsewhere(in_use_byte)
                          : LockType::none;
  if (others.value_or(LockType::none) == LockType::none) {
    file_.close();
    backing_ = Backing::private_memory;
    return SQLITE_OK;
  }
  const LockResult result = file_.set_lock(LockType::shared, in_use_byte);
  if (result == LockResult::granted) backing_ = Backing::read_only_file;
  return sqlite_result(result, SQLITE_IOERR_SHMLOCK);
}

// A new file gets the database's permissions and, if root creates it, the database's owner.
// Whoever can use the database can then use the index.
bool WalIndex::open_writable_file() {
  struct stat database {};
  if (stat(database_path_.c_str(), &database) != 0) return false;
  const mode_t permissions = database.st_mode & 0777;
  if (!file_.open(path(), O_RDWR | O_CREAT | O_NOFOLLOW, permissions)) return false;
  if (lseek(file_.descriptor(), 0, SEEK_END) == 0) {
    fchmod(file_.descriptor(), permissions);
    if (geteuid() == 0) std::ignore = fchown(file_.descriptor(), database.st_uid, database.st_gid);
  }
  return true;
}

// An index that nobody is using may be left from a crash, so the first connection empties it, and
// SQLite then rebuilds it from the log.
int WalIndex::join_other_connections() {
  const auto others = file_.lock_held_elsewhere(in_use_byte);
  if (!others) return SQLITE_IOERR_SHMLOCK;
  if (*others == LockType::exclusive) return SQLITE_BUSY;
  if (*others == LockType::none) {
    const LockResult result = file_.set_lock(LockType::exclusive, in_use_byte);
    if (result != LockResult::granted) return sqlite_result(result, SQLITE_IOERR_SHMLOCK);
    if (ftruncate(file_.descriptor(), 0) != 0) {
      file_.close();
      return SQLITE_IOERR_SHMOPEN;
    }
  }
  const LockResult result = file_.set_lock(LockType::shared, in_use_byte);
  if (result == LockResult::granted) backing_ = Backing::writable_file;
  return sqlite_result(result, SQLITE_IOERR_SHMLOCK);
}

// Returns SQLITE_NOTFOUND if the file is too short and may not grow.
int WalIndex::add_region(std::size_t size, Growth growth) {
  const bool is_private = backing_ == Backing::private_memory;
  const std::size_t offset = is_private ? 0 : regions_.size() * size;
  if (!is_private) {
    const off_t length = lseek(file_.descriptor(), 0, SEEK_END);
    if (length < 0) return SQLITE_IOERR_SHMSIZE;
    if (const off_t missing = static_cast<off_t>(offset + size) - length; missing > 0) {
      if (growth == Growth::forbidden) return SQLITE_NOTFOUND;
      // The blocks are allocated now, because a full disk would raise SIGBUS on a later access.
      int error = EINTR;
      while (error == EINTR) error = posix_fallocate(file_.descriptor(), length, missing);
      if (error != 0) return SQLITE_IOERR_SHMSIZE;
    }
  }
  // A mapping must start on a page, and pages can be larger than regions.
  const std::size_t padding = offset % static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const ForkBlocker blocker;
  void* start = mmap(nullptr, padding + size,
                     backing_ == Backing::read_only_file ? PROT_READ : PROT_READ | PROT_WRITE,
                     is_private ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED, file_.descriptor(),
                     static_cast<off_t>(offset - padding));
  if (start == MAP_FAILED) return SQLITE_IOERR_SHMMAP;
  // A child's copy of the mapping would keep the file's locks alive after this process has died.
  madvise(start, padding + size, MADV_DONTFORK);
  regions_.push_back({{start, Unmap{padding + size}}, static_cast<char*>(start) + padding});
  return SQLITE_OK;
}

int WalIndex::set_lock(LockType type, unsigned first, unsigned count) {
  if (backing_ == Backing::private_memory) return SQLITE_OK;
  const unsigned named = (((1U << count) - 1) << first) & ((1U << writer_lock_count) - 1);
  const unsigned held =
      type == LockType::none ? held_writer_locks_ & ~named : held_writer_locks_ | named;
  unsigned end = first + count;
  if (named != 0) {
    // Both locks are taken with the first of them, and released with the last.
    first = type == LockType::none && held != 0 ? writer_lock_count : 0;
    end = std::max(end, writer_lock_count);
  }
  const LockResult result = first == end
                                ? LockResult::granted
                                : file_.set_lock(type, {first_lock_byte + first, end - first});
  if (result == LockResult::granted) held_writer_locks_ = held;
  return sqlite_result(result, SQLITE_IOERR_SHMLOCK);
}

void WalIndex::remove_file() const {
  if (backing_ == Backing::writable_file) unlink(path().c_str());
}

}  // namespace wormpath
