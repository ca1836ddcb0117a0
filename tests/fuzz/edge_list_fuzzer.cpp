// Checks that any file gives either ids or a short Error, and that both are valid UTF-8 without
// control characters. The file is read as names, as pairs and as a graph. The last byte of the
// input picks the ReadOptions.
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "formats/edge_list.hpp"
#include "formats/name_list.hpp"
#include "text/characters.hpp"

namespace {

using namespace wormpath;

void require(bool condition) {
  if (!condition) std::abort();
}

void require_clean(std::string_view text, std::size_t max_bytes) {
  require(!text.empty() && text.size() <= max_bytes);
  require(valid_utf8_prefix(text) == text.size() && !has_control_character(text));
}

void require_clean_message(const std::string& message) {
  require_clean(message, 4'000);
}

std::string write_memory_file(const std::uint8_t* data, std::size_t size) {
  static const int file = memfd_create("edges", 0);
  require(ftruncate(file, 0) == 0 && pwrite(file, data, size, 0) == static_cast<ssize_t>(size));
  return "/proc/self/fd/" + std::to_string(file);
}

ReadOptions options_from(std::uint8_t choice) {
  ReadOptions options{.notice = require_clean_message, .warning = require_clean_message};
  if (choice < 0x80) return options;
  if ((choice & 0x40) != 0) {
    options.columns = {"to", "3"};
    options.real_names = {"NA"};
  }
  options.header = std::array<std::optional<bool>, 4>{{{}, {}, true, false}}[choice & 3];
  options.delimiter = std::array{"", "comma", "tab", "space"}[choice >> 2 & 3];
  options.encoding = std::array{"", "", "CP1252", "UTF-16BE"}[choice >> 4 & 3];
  return options;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const std::string path = write_memory_file(data, size - 1);
  const ReadOptions options = options_from(data[size - 1]);
  try {
    ReadOptions for_names = options;
    if (!for_names.columns.empty()) for_names.columns = {options.columns[size % 2]};
    for (const std::string& name : read_names(path, for_names)) require_clean(name, max_id_bytes);
  } catch (const Error& error) {
    require_clean_message(error.what());
  }
  try {
    const std::vector<NamePair> pairs = read_pairs(path, options);
    for (const auto& [source, target] : pairs) {
      require_clean(source, max_id_bytes);
      require_clean(target, max_id_bytes);
    }
    // The graph of a batch's answers has only their paths, and so can lack the ends of a pair.
    bool is_of_answers = false;
    ReadOptions for_graph = options;
    for_graph.notice = [&](const std::string& message) {
      require_clean_message(message);
      is_of_answers |= message.find("these are answers") != std::string::npos;
    };
    const Graph graph = read_graph(path, static_cast<Edges>(size % 3), for_graph);
    for (const auto& [source, target] : pairs) {
      require(is_of_answers || (graph.ids.find(source) && graph.ids.find(target)));
    }
  } catch (const Error& error) {
    require_clean_message(error.what());
  }
  return 0;
}
