#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace wormpath {

/// Reads a file in blocks for TextReader, and decompresses it if its content is gzip. The path "-"
/// means standard input. Throws Error if the file is unreadable, or if its gzip data is truncated,
/// is damaged or expands as much as a gzip bomb.
class ByteReader {
 public:
  explicit ByteReader(const std::string& path);

  /// Returns the next block, which is valid until the next call. Only the last block of the file
  /// can be short. At the end of the file, the result is empty.
  std::string_view read();
  /// Returns the name to use in messages: the path, or "standard input".
  const std::string& name() const { return name_; }

 private:
  struct Close {
    void operator()(std::FILE* file) const;
    void operator()(z_stream_s* stream) const;
  };

  /// Reads another block if `unread_` is empty. Returns false at the end of the file.
  bool refill();
  std::string_view unpack();

  std::string name_;
  std::unique_ptr<std::FILE, Close> file_;
  std::string stored_;                       ///< The latest block as it is in the file.
  std::string_view unread_;                  ///< The part of `stored_` that has not been consumed.
  std::unique_ptr<z_stream_s, Close> gzip_;  ///< It is null if the file is not compressed.
  std::string unpacked_;
  /// Whether a gzip member has just ended. A file may consist of several concatenated members.
  bool member_ended_ = false;
  std::uint64_t stored_total_ = 0;
  std::uint64_t unpacked_total_ = 0;
};

}  // namespace wormpath
