#pragma once

#include <cstddef>
#include <cstdint>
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
  /// Reads `content`, which must outlive the reader, as a file that messages call `name`. Throws
  /// Error once any layer of packing has yielded more than `max_unpacked_bytes`.
  ByteReader(const std::string& name, std::string_view content, std::uint64_t max_unpacked_bytes);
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
  /// Puts a stage that unpacks it behind `stream_`, for each layer of packing. `regular_file` is
  /// the path at which the stored bytes can be read again, if there is one.
  void unpack(const std::shared_ptr<StoredFile>& file,
              const std::optional<std::string>& regular_file);

  std::shared_ptr<const StoredFile> file_;
  std::unique_ptr<ByteStream> stream_;  ///< It is null if the file is a workbook.
  std::optional<ZipArchive> workbook_;
};

}  // namespace wormpath
