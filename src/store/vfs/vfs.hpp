// The SQLite VFS through which Database opens files. It leaves reading and writing to SQLite's own
// VFS, and replaces only the locking.
//
// SQLite uses classic POSIX locks, which belong to the process. It loses them when any code in the
// process closes the file, and it keeps a table of them that is wrong in a forked child. In this
// VFS each connection has its own locks, which only the kernel records.
#pragma once

namespace wormpath {

/// Returns the name to open a database with, and registers the VFS on the first call. The default
/// VFS stays as it is.
const char* store_vfs_name();

}  // namespace wormpath
