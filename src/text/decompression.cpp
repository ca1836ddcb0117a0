#include "text/decompression.hpp"

#define ZLIB_CONST
#include <archive.h>
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <exception>
#include <new>
#include <utility>

#include "text/archive_handle.hpp"

namespace wormpath {
namespace {

/// Reads gzip with zlib, because libarchive does not verify gzip's checksums.
class GzipStream final : public ByteStream {
 public:
  GzipStream(std::unique_ptr<ByteStream> packed, std::shared_ptr<const StoredFile> file)
      : packed_(std::move(packed)), file_(std::move(file)) {
    constexpr int gzip_window_bits = MAX_WBITS + 16;
    if (inflateInit2(&zlib_, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~GzipStream() override { inflateEnd(&zlib_); }

 private:
  std::size_t produce(std::span<char> space) override {
    zlib_.next_out = reinterpret_cast<Bytef*>(space.data());
    zlib_.avail_out = static_cast<uInt>(space.size());
    while (zlib_.avail_out > 0) {
      if (input_.empty()) input_ = packed_->read();
      if (input_.empty()) {
        if (member_ended_) break;
        file_->fail("the gzip data is truncated; download or copy it again");
      }
      if (member_ended_) {
        // Zeros may pad the end. Anything else must be another member.
        input_.remove_prefix(std::min(input_.find_first_not_of('\0'), input_.size()));
        if (input_.empty()) continue;
        inflateReset(&zlib_);
      }
      inflate_input();
    }
    const std::size_t size = space.size() - zlib_.avail_out;
    file_->check_expansion("gzip data", unpacked_bytes_ += size);
    return size;
  }

  void inflate_input() {
    zlib_.next_in = reinterpret_cast<const Bytef*>(input_.data());
    zlib_.avail_in = static_cast<uInt>(input_.size());
    const int status = inflate(&zlib_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      file_->fail(fmt::format("the gzip data is damaged ({}); download or copy it again",
                              zlib_.msg != nullptr ? zlib_.msg : zError(status)));
    }
    input_.remove_prefix(input_.size() - zlib_.avail_in);
    member_ended_ = status == Z_STREAM_END;
  }

  std::unique_ptr<ByteStream> packed_;
  std::shared_ptr<const StoredFile> file_;
  std::string_view input_;  ///< The part of the latest packed block that has not been consumed.
  z_stream zlib_{};
  bool member_ended_ = false;
  std::uint64_t unpacked_bytes_ = 0;
};

/// Reads data that one of libarchive's filters decompresses.
class FilteredStream final : public ByteStream {
 public:
  FilteredStream(std::unique_ptr<ByteStream> packed, std::shared_ptr<const StoredFile> file,
                 std::string_view packing, int (*enable_filter)(archive*))
      : packed_(std::move(packed)), file_(std::move(file)), packing_(packing) {
    // A libarchive that was built without the filter warns, and would run an external program.
    if (enable_filter(reader_.get()) != ARCHIVE_OK) {
      file_->fail(fmt::format("this system's libarchive cannot read {}; unpack it first", packing));
    }
    archive_read_support_format_raw(reader_.get());
    archive_read_support_format_empty(reader_.get());
    if (archive_read_open(reader_.get(), this, nullptr, supply, nullptr) != ARCHIVE_OK) fail();
    // The count includes the reader of the packed bytes.
    const int filters = archive_filter_count(reader_.get()) - 1;
    if (filters == 0) fail("its header is incomplete");
    if (filters > 1) file_->fail(fmt::format("this is {0} inside {0}; unpack it first", packing));
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(reader_.get(), &entry);
    is_empty_ = status == ARCHIVE_EOF;
    if (status != ARCHIVE_OK && !is_empty_) fail();
  }

 private:
  static la_ssize_t supply(archive*, void* self, const void** bytes) noexcept {
    auto& stream = *static_cast<FilteredStream*>(self);
    try {
      const std::string_view block = stream.packed_->read();
      *bytes = block.data();
      stream.supplied_bytes_ += static_cast<la_int64_t>(block.size());
      return static_cast<la_ssize_t>(block.size());
    } catch (...) {
      stream.supply_error_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  std::size_t produce(std::span<char> space) override {
    const la_ssize_t size =
        is_empty_ ? 0 : archive_read_data(reader_.get(), space.data(), space.size());
    if (size < 0 || supply_error_) fail();
    // The bzip2 filter stops without an error at a part whose header is damaged.
    if (size == 0 &&
        (archive_filter_bytes(reader_.get(), -1) < supplied_bytes_ || !packed_->peek().empty())) {
      fail("other bytes follow its end");
    }
    file_->check_expansion(packing_, unpacked_bytes_ += size);
    return size;
  }

  [[noreturn]] void fail(std::string_view cause = "") const {
    if (supply_error_) std::rethrow_exception(supply_error_);
    file_->fail(fmt::format("the {} is truncated or damaged ({}); download or copy it again",
                            packing_, cause.empty() ? archive_problem(reader_) : cause));
  }

  std::unique_ptr<ByteStream> packed_;
  std::shared_ptr<const StoredFile> file_;
  std::string_view packing_;
  std::exception_ptr supply_error_;  ///< An exception must not pass through libarchive's C code.
  la_int64_t supplied_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  bool is_empty_ = false;
  ArchiveHandle reader_ = new_archive_reader();
};

}  // namespace

std::optional<Compression> compression_of(std::string_view head) {
  if (head.starts_with("\x1f\x8b")) return Compression::gzip;
  if (head.starts_with("\3757zXZ")) return Compression::xz;
  // "BZh" could begin a name, so the mark of the first block or of the end must follow it.
  if (head.starts_with("BZh") && head.size() > 4 &&
      (head.substr(4).starts_with("1AY&SY") || head.substr(4).starts_with("\x17rE8P\x90"))) {
    return Compression::bzip2;
  }
  // pzstd begins its output with a skippable frame.
  if (head.starts_with("\x28\xb5\x2f\xfd") || head.starts_with("\x50\x2a\x4d\x18")) {
    return Compression::zstandard;
  }
  return std::nullopt;
}

std::unique_ptr<ByteStream> decompress(std::unique_ptr<ByteStream> packed, Compression compression,
                                       std::shared_ptr<const StoredFile> file) {
  const auto filtered = [&](std::string_view packing, int (*enable_filter)(archive*)) {
    return std::make_unique<FilteredStream>(std::move(packed), std::move(file), packing,
                                            enable_filter);
  };
  switch (compression) {
    case Compression::xz: return filtered("xz data", archive_read_support_filter_xz);
    case Compression::bzip2: return filtered("bzip2 data", archive_read_support_filter_bzip2);
    case Compression::zstandard:
      return filtered("Zstandard data", archive_read_support_filter_zstd);
    case Compression::gzip: break;
  }
  return std::make_unique<GzipStream>(std::move(packed), std::move(file));
}

}  // namespace wormpath
