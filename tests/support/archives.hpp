// Packs bytes as compression programs and spreadsheets do, for the tests of the file readers.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace wormpath::test {

/// `filter` is libarchive's name for the compression: "gzip", "xz", "bzip2" or "zstd".
std::string compressed(std::string_view bytes, const char* filter);

/// Paths with their contents. A path that ends in "/" is a folder.
using ArchiveEntries = std::vector<std::pair<std::string, std::string>>;

/// `options` are those of libarchive's writer, such as "compression=store".
std::string zip_of(const ArchiveEntries& entries, const char* options = "");

}  // namespace wormpath::test
