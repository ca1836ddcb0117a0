// Reads the files of pairs and of names that users give to a batch. docs/input-files.md describes
// the layouts that are understood.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/router.hpp"

namespace wormpath {

/// What the user can say about a file whose layout is ambiguous. All that is unset is detected.
struct FileLayout {
  std::optional<bool> header{};  ///< Whether the first row names the columns.
  std::string delimiter{};       ///< One of comma, semicolon, tab, space and pipe.
  std::string encoding{};        ///< An iconv name, for a file that is not Unicode.
  /// Receives a sentence about each title or header that is skipped.
  std::function<void(const std::string&)> on_notice{};
};

/// Reads two names a line, keeping their order and any repeats. The path "-" is standard input.
/// Throws Error, naming the file and the line.
std::vector<Inquiry> read_pair_file(const std::string& path, const FileLayout& layout = {});

/// Reads one name a line, or the column of names in a table such as an account export. The path "-"
/// is standard input. Throws Error, naming the file and the line, also for more than
/// Session::max_names names.
std::vector<std::string> read_name_file(const std::string& path, const FileLayout& layout = {});

}  // namespace wormpath
