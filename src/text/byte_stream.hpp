// The stages through which ByteReader takes a file's bytes: the file itself, and whatever unpacks
// it. Each stage is a ByteStream that reads from the one before.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace wormpath {

/// A sequence of bytes that is read in blocks. Only its last block can be short.
class ByteStream {
 public:
  ByteStream() = default;
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  virtual ~ByteStream() = default;

  /// Returns the block that `read` will return next.
  std::string_view peek();
  /// Returns the next block, which is valid until the next call, or "" at the end.
  std::string_view read();

 private:
  /// Writes some bytes to the start of `space` and returns their number, which is 0 at the end.
  virtual std::size_t produce(std::span<char> space) = 0;

  std::string block_;
  std::size_t unread_ = 0;  ///< The length of the block that `peek` has read ahead, or 0.
  bool ended_ = false;
};

/// What all stages share about the file on disk: its name for messages, and its packed size, which
/// limits how much each stage may unpack.
class StoredFile {
 public:
  explicit StoredFile(std::string name, std::uint64_t max_unpacked_bytes = UINT64_MAX)
      : name_(std::move(name)), max_unpacked_bytes_(max_unpacked_bytes) {}

  const std::string& name() const { return name_; }
  /// Records that the file has at least `bytes` bytes. The size of a pipe is learned bit by bit.
  void note_size(std::uint64_t bytes);
  /// Throws Error if `unpacked_bytes` is over the file's limit, or so far beyond its size that it
  /// may be a bomb. `packing` names the data, as in "gzip data".
  void check_expansion(std::string_view packing, std::uint64_t unpacked_bytes) const;
  /// Throws an Error that gives the file's name and `message`.
  [[noreturn]] void fail(std::string_view message) const;

 private:
  std::string name_;
  std::uint64_t max_unpacked_bytes_;
  std::uint64_t size_ = 0;
};

}  // namespace wormpath
