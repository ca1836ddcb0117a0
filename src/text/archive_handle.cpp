#include "text/archive_handle.hpp"

#include <archive.h>

#include <new>

#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

void FreeArchive::operator()(archive* reader) const {
  archive_read_free(reader);
}

ArchiveHandle new_archive_reader() {
  ArchiveHandle reader(archive_read_new());
  if (!reader) throw std::bad_alloc();
  return reader;
}

std::string archive_problem(const ArchiveHandle& reader) {
  const char* problem = archive_error_string(reader.get());
  return printable(trim(problem != nullptr ? problem : "unreadable").substr(0, 80));
}

}  // namespace wormpath
