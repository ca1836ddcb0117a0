// What the fuzzers of the file readers share. Any file must give either ids or a short Error, and
// both must be valid UTF-8 without control characters.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "formats/edge_list.hpp"
#include "formats/name_list.hpp"
#include "text/characters.hpp"

namespace wormpath::fuzz {

inline void require(bool condition) {
  if (!condition) std::abort();
}

inline void require_clean(std::string_view text, std::size_t max_bytes) {
  require(!text.empty() && text.size() <= max_bytes);
  require(valid_utf8_prefix(text) == text.size() && !has_control_character(text));
}

inline void require_clean_message(const std::string& message) {
  require_clean(message, 800);
}

/// Returns the path of a file in memory that holds `bytes`, until the next call.
inline std::string write_memory_file(std::string_view bytes) {
  static const int file = memfd_create("input", 0);
  require(ftruncate(file, 0) == 0 &&
          pwrite(file, bytes.data(), bytes.size(), 0) == static_cast<ssize_t>(bytes.size()));
  return "/proc/self/fd/" + std::to_string(file);
}

/// Reads a file as a graph or as a list of names, as the size of the file decides.
inline void check_file(std::string_view bytes) {
  const std::string path = write_memory_file(bytes);
  const ReadOptions options{.notice = require_clean_message, .warning = require_clean_message};
  try {
    if (bytes.size() % 4 == 3) {
      for (const std::string& name : read_names(path, options)) require_clean(name, max_id_bytes);
      return;
    }
    const Graph graph = read_graph(path, static_cast<Edges>(bytes.size() % 4), options);
    for (Node node = 0; node < graph.node_count(); ++node) {
      require_clean(graph.ids.text(node), max_id_bytes);
      if (!graph.names.shown(node).empty()) require_clean(graph.names.shown(node), max_id_bytes);
    }
  } catch (const Error& error) {
    require_clean_message(error.what());
  }
}

}  // namespace wormpath::fuzz
