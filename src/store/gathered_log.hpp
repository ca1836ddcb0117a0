#pragma once

#include <sqlite3.h>

#include <string>

namespace wormpath {

/// While it lives, the frames of one commit reach the write-ahead log in a few large writes.
/// SQLite makes two for each page, and a reply changes a hundred pages.
///
/// Nothing is held back past the header of the commit frame, so no reader can miss a byte and an
/// error still fails the commit. Frames that no commit frame follows are dropped, as SQLite would
/// ignore them.
class GatheredLog {
 public:
  /// `connection` must be in WAL mode, and do nothing but commit meanwhile.
  GatheredLog(sqlite3* connection, std::string& buffer);
  ~GatheredLog();
  GatheredLog(const GatheredLog&) = delete;
  GatheredLog& operator=(const GatheredLog&) = delete;

 private:
  struct Methods {
    sqlite3_io_methods table;  ///< First, so that the file's pointer to it leads here.
    GatheredLog* owner;
  };

  static int on_write(sqlite3_file* file, const void* data, int size, sqlite3_int64 offset);
  int write(std::string_view bytes, sqlite3_int64 offset);
  int flush();

  sqlite3_file* file_ = nullptr;
  const sqlite3_io_methods* original_ = nullptr;
  Methods methods_{};
  std::string& held_;
  sqlite3_int64 held_at_ = 0;
  bool page_is_next_ = false;
};

}  // namespace wormpath
