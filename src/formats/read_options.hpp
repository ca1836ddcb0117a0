// The user's settings for reading an input file, which every reader in this folder takes.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

struct FileBytes;
struct FileLayout;
struct GraphOptions;
struct MemoryTable;

/// The members mean what those of FileLayout do. All that is unset is detected.
struct ReadOptions {
  std::optional<bool> header{};
  std::string delimiter{};
  std::string encoding{};
  /// Receives a message for each title or header that is skipped.
  std::function<void(const std::string&)> notice{};
  /// Receives the number of links read so far, at intervals. Only `read_graph` calls it.
  std::function<void(const Progress&)> on_progress{};
  std::vector<std::string> columns{};
  std::string sheet{};
  std::vector<std::string> real_names{};
  /// Receives what can change the answers, such as that rows were left out.
  std::function<void(const std::string&)> warning{};
  /// If this is set, it is read in place of the file, and the path only names it in messages.
  const MemoryTable* table = nullptr;
  /// If this is set and `table` is not, it is read in place of the file.
  const FileBytes* bytes = nullptr;
  /// In a roster, this is the column of group labels, by its heading or its number from 1.
  std::string group_by{};
};

/// Takes the count after each link, and passes it to `on_progress` at intervals.
inline void report_links_read(std::uint64_t count, const ReadOptions& options) {
  constexpr std::uint64_t links_between_reports = 65'536;
  if (count % links_between_reports == 0 && options.on_progress)
    options.on_progress({"reading", count});
}

/// The result may point into `options`.
ReadOptions read_options_for(const GraphOptions& options);
/// The result may point into `layout`.
ReadOptions read_options_for(const FileLayout& layout);

}  // namespace wormpath
