// Builds and checks the data that the store derives from its lists: the MentionIndex, which records
// the lists that contain each node, and the running totals of lists and entries. Together they are
// called the store's index. Either can be rebuilt at any time.
#pragma once

#include <cstdint>
#include <functional>

#include "store/tables.hpp"

namespace wormpath {

/// Whether the index has been built to the end. It reads only a few rows, so it can miss damage.
bool is_indexed(Tables& tables);
/// Whether the index is complete and agrees with the lists. It reads all of both, and throws
/// CorruptDatabaseError if SQLite finds either corrupt.
bool is_index_intact(Tables& tables);

/// How far `complete_index` checks an index that has been built to the end.
enum class IndexCheck {
  quick,  ///< Accept the index as it is.
  full,   ///< Compare the index with the lists, and rebuild it if they disagree.
};

/// Receives the number of list entries that have been indexed, and the number in the store.
using IndexProgress = std::function<void(std::uint64_t done, std::uint64_t total)>;

/// Builds whatever is missing of the index, in many transactions, so that a later run can resume
/// after a crash. If another process is building it, this call waits.
void complete_index(Tables& tables, IndexCheck check, const IndexProgress& on_progress);

}  // namespace wormpath
