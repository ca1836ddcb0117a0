#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "wormpath/types.hpp"

namespace wormpath::test {

namespace fs = std::filesystem;

TempDir::TempDir() {
  std::string pattern = (fs::temp_directory_path() / "wormpath-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  root_ = pattern;
}

TempDir::~TempDir() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

std::string TempDir::write(const std::string& name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string read_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::optional<std::string> shared_graph(const std::string& name) {
  const char* folder = std::getenv("WORMPATH_GRAPHS");
  const fs::path file =
      fs::path(folder != nullptr ? folder : WORMPATH_SOURCE_DIR "/../shared/graphs") / name;
  return fs::exists(file) ? std::optional(file.string()) : std::nullopt;
}

std::string error_from(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace wormpath::test
