#include "cli/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>

namespace wormpath::cli {
namespace {

namespace fs = std::filesystem;

bool is_sqlite_file(const std::string& path) {
  std::string head(15, '\0');
  std::ifstream(path, std::ios::binary)
      .read(head.data(), static_cast<std::streamsize>(head.size()));
  return head == "SQLite format 3";
}

}  // namespace

OutputFile::OutputFile(std::string path, std::string_view flag, const Settings& settings)
    : path_(std::move(path)) {
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path_, ignored);
  const auto is_same = [&](const std::string& input) {
    return !input.empty() &&
           fs::weakly_canonical(input, ignored) == fs::weakly_canonical(path_, ignored);
  };
  const bool is_file = !fs::exists(status) || fs::is_regular_file(path_, ignored);
  if (is_file &&
      (std::ranges::any_of(std::array{settings.store, settings.graph, settings.pairs_file,
                                      settings.api, settings.avoid_file, settings.nodes},
                           is_same) ||
       std::ranges::any_of(settings.groups, is_same) || is_sqlite_file(path_))) {
    throw Error(
        ErrorKind::usage,
        fmt::format("{} {} would overwrite an input or a store; name another file", flag, path_));
  }
  if (is_file &&
      std::ranges::count_if(std::array{settings.out, settings.report, settings.matrix,
                                       settings.summary, settings.pairs_out, settings.figures},
                            is_same) > 1)
    throw Error(
        ErrorKind::usage,
        fmt::format("{} {} is also named for another output; name another file", flag, path_));
  const bool replaceable = !fs::exists(status) || fs::is_regular_file(status);
  temporary_path_ = replaceable ? fmt::format("{}.{}.part", path_, getpid()) : path_;
  // The temporary file is made when first written, so that a run that is killed leaves none behind.
  const std::string probed = replaceable ? fs::absolute(path_).parent_path().string() : path_;
  if (fs::is_directory(path_, ignored)) errno = EISDIR;
  if (fs::is_directory(path_, ignored) || access(probed.c_str(), W_OK) != 0) fail();
}

OutputFile::~OutputFile() {
  if (file_ && temporary_path_ != path_) std::remove(temporary_path_.c_str());
}

void OutputFile::write(std::string_view text) {
  if (!file_) file_.reset(std::fopen(temporary_path_.c_str(), "wb"));
  if (!file_ || std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size()) fail();
}

void OutputFile::commit() {
  if (std::fflush(file_.get()) != 0 ||
      (temporary_path_ != path_ && std::rename(temporary_path_.c_str(), path_.c_str()) != 0))
    fail();
  file_.reset();
}

void OutputFile::fail() const {
  throw Error(fmt::format("cannot write {}: {}", path_, std::generic_category().message(errno)));
}

void check_output_folder(const std::string& path) {
  std::error_code ignored;
  fs::path existing = fs::absolute(path);
  while (!fs::exists(fs::symlink_status(existing, ignored))) existing = existing.parent_path();
  if (!fs::is_directory(existing, ignored)) {
    errno = ENOTDIR;
  } else if (access(existing.c_str(), W_OK | X_OK) == 0) {
    return;
  }
  throw Error(ErrorKind::usage, fmt::format("cannot write to the folder {}: {}", path,
                                            std::generic_category().message(errno)));
}

void make_output_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error)
    throw Error(ErrorKind::usage,
                fmt::format("cannot make the folder {}: {}", path, error.message()));
}

}  // namespace wormpath::cli
