// Fuzzes the reader of xlsx. The lines of the input become the parts of a workbook, since a mutated
// zip archive would only fail its checksums.
#include "../support/archives.hpp"
#include "file_checks.hpp"
#include "text/strings.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  const std::vector<std::string_view> lines = wormpath::split(input, '\n');
  wormpath::test::ArchiveEntries entries;
  for (const char* path :
       {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/1", "xl/2", "xl/3", "xl/4"}) {
    if (entries.size() < lines.size()) entries.emplace_back(path, lines[entries.size()]);
  }
  wormpath::fuzz::check_file(wormpath::test::zip_of(entries, "compression=store"));
  return 0;
}
