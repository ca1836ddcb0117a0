// Decompresses gzip, xz, bzip2 and Zstandard data for ByteReader.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "text/byte_stream.hpp"

namespace wormpath {

enum class Compression : std::uint8_t { gzip, xz, bzip2, zstandard };

/// Recognizes compressed data by its first bytes.
std::optional<Compression> compression_of(std::string_view head);

/// Returns the decompressed content of `packed`, which may consist of several concatenated parts.
/// Reading it throws Error if the data is truncated, is damaged or expands as much as a bomb.
std::unique_ptr<ByteStream> decompress(std::unique_ptr<ByteStream> packed, Compression compression,
                                       std::shared_ptr<const StoredFile> file);

}  // namespace wormpath
