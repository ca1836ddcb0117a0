// Scratch files and the optional real graphs.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace wormpath::test {

/// A new folder, removed with its contents on destruction.
class TempDir {
 public:
  TempDir();
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  std::string path(const std::string& name = "") const { return (root_ / name).string(); }
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path root_;
};

std::string read_file(const std::string& path);

/// The path of a file in $WORMPATH_GRAPHS, or else ../shared/graphs. Tests skip themselves when it
/// is absent.
std::optional<std::string> shared_graph(const std::string& name);

/// The message of the wormpath::Error that `action` throws, or "" if it throws none.
std::string error_from(const std::function<void()>& action);

}  // namespace wormpath::test
