// The frames are those of https://sqlite.org/fileformat2.html#walformat.
#include "store/gathered_log.hpp"

#include <utility>

namespace wormpath {
namespace {

constexpr std::size_t frame_header_bytes = 24;
/// SQLite's own files take less than 128 KiB at once.
constexpr std::size_t most_held_bytes = 120'000;

/// Only a commit frame gives the size of the database.
bool is_of_commit_frame(std::string_view header) {
  return header.substr(4, 4).find_first_not_of('\0') != header.npos;
}

}  // namespace

GatheredLog::GatheredLog(sqlite3* connection, std::string& buffer) : held_(buffer) {
  held_.clear();
  held_.reserve(most_held_bytes);  // No exception may pass through SQLite.
  sqlite3_file_control(connection, "main", SQLITE_FCNTL_JOURNAL_POINTER, &file_);
  if (file_ == nullptr || file_->pMethods == nullptr) return;
  original_ = file_->pMethods;
  methods_ = {*original_, this};
  methods_.table.xWrite = on_write;
  file_->pMethods = &methods_.table;
}

GatheredLog::~GatheredLog() {
  if (original_ != nullptr && file_->pMethods == &methods_.table) file_->pMethods = original_;
}

int GatheredLog::on_write(sqlite3_file* file, const void* data, int size, sqlite3_int64 offset) {
  return reinterpret_cast<const Methods*>(file->pMethods)
      ->owner->write({static_cast<const char*>(data), static_cast<std::size_t>(size)}, offset);
}

int GatheredLog::write(std::string_view bytes, sqlite3_int64 offset) {
  const bool is_header = bytes.size() == frame_header_bytes;
  const bool is_of_frame = std::exchange(page_is_next_, is_header) || is_header;
  if (!is_of_frame || offset != held_at_ + std::ssize(held_) ||
      held_.size() + bytes.size() > most_held_bytes) {
    if (const int code = flush(); code != SQLITE_OK) return code;
    held_at_ = offset;
  }
  if (!is_of_frame)
    return original_->xWrite(file_, bytes.data(), static_cast<int>(bytes.size()), offset);
  held_ += bytes;
  if (!is_header || !is_of_commit_frame(bytes)) return SQLITE_OK;
  file_->pMethods = original_;
  return flush();
}

int GatheredLog::flush() {
  if (held_.empty()) return SQLITE_OK;
  const int code = original_->xWrite(file_, held_.data(), static_cast<int>(held_.size()), held_at_);
  held_.clear();
  return code;
}

}  // namespace wormpath
