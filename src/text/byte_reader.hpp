#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "text/byte_stream.hpp"
#include "text/zip_archive.hpp"

namespace wormpath {

/// Reads a file in blocks for TextReader. It unpacks gzip, xz, bzip2, Zstandard and a zip archive
/// of one file, which it recognizes by their content. Throws Error if the file is unreadable, or if
/// its packed data is truncated, is damaged or expands as much as a bomb.
class ByteReader {
 public:
  /// The path "-" means standard input.
  explicit ByteReader(const std::string& path);
  /// Reads one entry of an archive, such as a sheet of a workbook, as it is stored there.
  ByteReader(const ZipArchive& archive, std::size_t entry);

  /// Returns the next block, which is valid until the next call. Only the last block of the file
  /// can be short. At the end of the file, the result is empty. A workbook has no bytes to read.
  std::string_view read();
  /// Returns the archive if the file is an xlsx workbook.
  const std::optional<ZipArchive>& workbook() const { return workbook_; }
  /// Returns the name to use in messages: the path, or "standard input".
  const std::string& name() const { return file_->name(); }

 private:
  std::shared_ptr<const StoredFile> file_;
  std::unique_ptr<ByteStream> stream_;  ///< It is null if the file is a workbook.
  std::optional<ZipArchive> workbook_;
};

}  // namespace wormpath
