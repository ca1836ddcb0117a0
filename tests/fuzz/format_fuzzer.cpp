// Fuzzes the reader of one format. CMake builds this file once for each, and names the format in
// WORMPATH_FORMAT.
#include "file_checks.hpp"

namespace {

/// The text in front of each input, which makes the file be taken for the format.
struct FileStart {
  const char* graphml = "<graphml ";
  const char* gexf = "<gexf ";
  const char* gml = "graph [ ";
  const char* pajek = "*Vertices 3";
  const char* node_link = "{\"nodes\": ";
  const char* json_rows = "{\"source\": ";
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  wormpath::fuzz::check_file(FileStart().WORMPATH_FORMAT + std::string(data, data + size));
  return 0;
}
