#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/byte_stream.hpp"

namespace wormpath {

/// Lists and unpacks the files in a zip archive, for ByteReader and the reader of xlsx workbooks.
/// Nothing is written to disk. Throws Error if the archive is truncated, damaged or encrypted.
class ZipArchive {
 public:
  /// Opens the archive whose bytes `content` yields. A zip archive has its directory at the end, so
  /// it is copied into memory unless `path` names a regular file with those same bytes.
  ZipArchive(ByteStream& content, const std::optional<std::string>& path,
             std::shared_ptr<const StoredFile> file);

  /// Whether the first bytes of a file are those of a zip archive.
  static bool begins(std::string_view head);

  const std::shared_ptr<const StoredFile>& file() const { return file_; }
  /// Returns the paths of the archive's entries. That of a folder ends in "/".
  const std::vector<std::string>& entries() const { return entries_; }
  /// Returns the position of a path in `entries`, ignoring the case of ASCII letters.
  std::optional<std::size_t> find(std::string_view path) const;
  /// Returns the content of an entry. The stream may outlive the archive.
  std::unique_ptr<ByteStream> open(std::size_t entry) const;

 private:
  class EntryStream;

  std::shared_ptr<const StoredFile> file_;
  std::string path_;
  std::shared_ptr<const std::string> bytes_;  ///< It is null if the archive is read from `path_`.
  std::string_view packing_;                  ///< What messages call the archive.
  std::vector<std::string> entries_;
  /// The streams of all entries count together against the limit on expansion.
  std::shared_ptr<std::uint64_t> unpacked_bytes_ = std::make_shared<std::uint64_t>();
};

}  // namespace wormpath
