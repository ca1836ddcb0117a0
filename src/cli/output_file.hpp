#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "cli/settings.hpp"

namespace wormpath::cli {

/// A file that appears whole or not at all. Construct it before any fetching, so that a bad path is
/// rejected before requests are spent. The constructor only checks the path, and creates nothing.
class OutputFile {
 public:
  /// Throws Error, naming `flag`, if the path cannot be written or is one of the run's inputs.
  OutputFile(std::string path, std::string_view flag, const Settings& settings);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Appends to a temporary file beside the real one.
  void write(std::string_view text);
  /// Renames the temporary file to the real one.
  void commit();
  void write_whole(std::string_view text) {
    write(text);
    commit();
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  [[noreturn]] void fail() const;

  std::string path_;
  std::string temporary_path_;  ///< For a device or a pipe, this equals `path_`.
  std::unique_ptr<std::FILE, Close> file_;
};

/// Throws Error unless `path` is a folder that can be written to, or could be made as one. It
/// creates nothing.
void check_output_folder(const std::string& path);

/// Makes a folder and those above it, unless they exist. Throws Error if that fails.
void make_output_folder(const std::string& path);

}  // namespace wormpath::cli
