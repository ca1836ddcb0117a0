// An owner of libarchive's reader, for the decompressors and for ZipArchive.
#pragma once

#include <memory>
#include <string>

struct archive;

namespace wormpath {

struct FreeArchive {
  void operator()(archive* reader) const;
};
using ArchiveHandle = std::unique_ptr<archive, FreeArchive>;

ArchiveHandle new_archive_reader();

/// Returns libarchive's description of its last error as one short line of printable text.
std::string archive_problem(const ArchiveHandle& reader);

}  // namespace wormpath
