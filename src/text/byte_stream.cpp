#include "text/byte_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "wormpath/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

std::string_view ByteStream::peek() {
  constexpr std::size_t block_bytes = 64 << 10;
  if (unread_ == 0) {
    block_.resize(block_bytes);
    while (!ended_ && unread_ < block_bytes) {
      const std::size_t produced = produce(std::span(block_).subspan(unread_));
      ended_ = produced == 0;
      unread_ += produced;
    }
  }
  return {block_.data(), unread_};
}

std::string_view ByteStream::read() {
  const std::string_view block = peek();
  unread_ = 0;
  return block;
}

void StoredFile::note_size(std::uint64_t bytes) {
  size_ = std::max(size_, bytes);
}

void StoredFile::check_expansion(std::string_view packing, std::uint64_t unpacked_bytes) const {
  if (unpacked_bytes > max_unpacked_bytes_) {
    fail(fmt::format("the {} unpacks to more than the limit of {} bytes; save a smaller file",
                     packing, with_commas(max_unpacked_bytes_)));
  }
  // A bomb expands 1,000 times or more, and a graph file 3 to 50 times. The first `free_bytes` of
  // output are allowed at any ratio.
  constexpr std::uint64_t max_expansion = 200;
  constexpr std::uint64_t free_bytes = 16 << 20;
  if (unpacked_bytes <= free_bytes + max_expansion * size_) return;
  fail(fmt::format("the {} expands more than {} times; if you trust it, unpack it first", packing,
                   max_expansion));
}

void StoredFile::fail(std::string_view message) const {
  throw Error(ErrorKind::input_file, fmt::format("{}: {}", name_, message));
}

}  // namespace wormpath
