// Reads the files of pairs and of names that users give to a batch. docs/input-files.md describes
// the layouts that are understood.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/router.hpp"

namespace wormpath {

/// A table that a program holds, such as a DataFrame. It is read by the same rules as a file.
struct MemoryTable {
  struct Column {
    std::string heading{};             ///< It may be empty.
    std::vector<std::string> cells{};  ///< An empty cell is a missing value.
  };
  std::vector<Column> columns{};
};

/// The content of a file that a program holds, such as an upload or pasted text. It may have any
/// format and packing that a file on disk may have.
struct FileBytes {
  std::string content{};
  /// Reading throws Error once packed content, such as a workbook, has expanded to more than this.
  std::uint64_t max_unpacked_bytes = UINT64_MAX;
};

/// What the user can say about a file whose layout is ambiguous. All that is unset is detected.
struct FileLayout {
  std::optional<bool> header{};  ///< Whether the first row names the columns.
  std::string delimiter{};       ///< One of comma, semicolon, tab, space and pipe.
  std::string encoding{};        ///< An iconv name, for a file that is not Unicode.
  /// Receives a sentence about each title or header that is skipped.
  std::function<void(const std::string&)> on_notice{};
  /// The columns that hold the nodes, each by its heading or its number from 1. Pairs need two, and
  /// a list of names needs one.
  std::vector<std::string> columns{};
  std::string sheet{};  ///< The name of the sheet to read from a workbook.
  /// Words such as "NA" that are names in this file, although they usually mean a missing value.
  std::vector<std::string> real_names{};
  /// Receives a sentence about anything that can change the answers, such as rows that were left
  /// out for a missing value. If it is unset, such sentences go to `on_notice`.
  std::function<void(const std::string&)> on_warning{};
  /// If this is set, it is read in place of a file, and the path only names it in messages.
  std::shared_ptr<const MemoryTable> table{};
  /// If this is set and `table` is not, it is read in place of a file, and the path only names it.
  std::shared_ptr<const FileBytes> bytes{};
};

/// Reads two names a line, keeping their order and any repeats. The path "-" is standard input.
/// Throws Error, naming the file and the line.
std::vector<Inquiry> read_pair_file(const std::string& path, const FileLayout& layout = {});

/// Reads one name a line, or the column of names in a table such as an account export. The path "-"
/// is standard input. Throws Error, naming the file and the line, also for more than
/// Session::max_names names.
std::vector<std::string> read_name_file(const std::string& path, const FileLayout& layout = {});

}  // namespace wormpath
