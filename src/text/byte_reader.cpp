#include "text/byte_reader.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <new>
#include <system_error>
#include <utility>

#include "wormpath/types.hpp"

namespace wormpath {
namespace {

constexpr std::size_t block_bytes = 64 << 10;
constexpr int gzip_window_bits = MAX_WBITS + 16;

// These limits stop a gzip bomb, which expands about 1,000 times. Edge lists expand 3 to 30 times.
// The first `free_expansion_bytes` of output are allowed at any ratio.
constexpr std::uint64_t max_expansion = 200;
constexpr std::uint64_t free_expansion_bytes = 16 << 20;

[[noreturn]] void throw_system_error(std::string_view action, const std::string& name) {
  throw Error(ErrorKind::input_file, fmt::format("cannot {} {}: {}", action, name,
                                                 std::generic_category().message(errno)));
}

}  // namespace

void ByteReader::Close::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

void ByteReader::Close::operator()(z_stream_s* stream) const {
  inflateEnd(stream);
  delete stream;
}

ByteReader::ByteReader(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb")) {
  if (!file_) throw_system_error("open", name_);
  stored_.resize(block_bytes);
  refill();
  if (unread_.starts_with("\x1f\x8b")) {
    gzip_.reset(new z_stream{});
    if (inflateInit2(gzip_.get(), gzip_window_bits) != Z_OK) throw std::bad_alloc();
    unpacked_.resize(block_bytes);
  }
}

std::string_view ByteReader::read() {
  if (gzip_) return unpack();
  refill();
  return std::exchange(unread_, {});
}

bool ByteReader::refill() {
  if (unread_.empty() && std::feof(file_.get()) == 0) {
    unread_ = {stored_.data(), std::fread(stored_.data(), 1, stored_.size(), file_.get())};
    if (std::ferror(file_.get()) != 0) throw_system_error("read", name_);
    stored_total_ += unread_.size();
  }
  return !unread_.empty();
}

std::string_view ByteReader::unpack() {
  gzip_->next_out = reinterpret_cast<Bytef*>(unpacked_.data());
  gzip_->avail_out = block_bytes;
  while (gzip_->avail_out > 0) {
    if (!refill()) {
      if (member_ended_) break;
      throw Error(ErrorKind::input_file,
                  fmt::format("{}: the gzip data is truncated; download or copy it again", name_));
    }
    if (member_ended_) {
      // Zeros may pad the end. Anything else must be another member.
      unread_.remove_prefix(std::min(unread_.find_first_not_of('\0'), unread_.size()));
      if (unread_.empty()) continue;
      inflateReset(gzip_.get());
    }
    gzip_->next_in = reinterpret_cast<const Bytef*>(unread_.data());
    gzip_->avail_in = static_cast<uInt>(unread_.size());
    const int status = inflate(gzip_.get(), Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw Error(ErrorKind::input_file,
                  fmt::format("{}: the gzip data is damaged ({}); download or copy it again", name_,
                              gzip_->msg != nullptr ? gzip_->msg : zError(status)));
    }
    unread_.remove_prefix(unread_.size() - gzip_->avail_in);
    member_ended_ = status == Z_STREAM_END;
  }
  const std::size_t size = block_bytes - gzip_->avail_out;
  unpacked_total_ += size;
  if (unpacked_total_ > free_expansion_bytes + max_expansion * (stored_total_ - unread_.size())) {
    throw Error(
        ErrorKind::input_file,
        fmt::format(
            "{}: the gzip data expands more than {} times; if you trust it, unpack it with gunzip",
            name_, max_expansion));
  }
  return {unpacked_.data(), size};
}

}  // namespace wormpath
