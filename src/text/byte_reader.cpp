#include "text/byte_reader.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <system_error>
#include <utility>
#include <vector>

#include "text/characters.hpp"
#include "text/decompression.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

/// A workbook inside a gzip file inside a zip archive has three layers of packing.
constexpr int max_packing_layers = 3;

/// The bytes of a file or of standard input, as they are stored.
class FileStream final : public ByteStream {
 public:
  FileStream(const std::string& path, std::shared_ptr<StoredFile> file)
      : file_(std::move(file)), handle_(path == "-" ? stdin : std::fopen(path.c_str(), "rb")) {
    if (!handle_) fail_to("open");
  }

  /// Returns the size of a regular file that was opened by its path, and nothing for a pipe.
  std::optional<std::uint64_t> size() const {
    struct stat status {};
    if (handle_.get() == stdin || fstat(fileno(handle_.get()), &status) != 0 ||
        !S_ISREG(status.st_mode)) {
      return std::nullopt;
    }
    return status.st_size;
  }

 private:
  struct Close {
    void operator()(std::FILE* handle) const {
      if (handle != stdin) std::fclose(handle);
    }
  };

  std::size_t produce(std::span<char> space) override {
    if (std::feof(handle_.get()) != 0) return 0;
    const std::size_t size = std::fread(space.data(), 1, space.size(), handle_.get());
    if (std::ferror(handle_.get()) != 0) fail_to("read");
    file_->note_size(read_bytes_ += size);
    return size;
  }

  [[noreturn]] void fail_to(std::string_view action) const {
    throw Error(ErrorKind::input_file, fmt::format("cannot {} {}: {}", action, file_->name(),
                                                   std::generic_category().message(errno)));
  }

  std::shared_ptr<StoredFile> file_;
  std::unique_ptr<std::FILE, Close> handle_;
  std::uint64_t read_bytes_ = 0;
};

/// The bytes of a file that the caller holds in memory.
class MemoryStream final : public ByteStream {
 public:
  explicit MemoryStream(std::string_view content) : unread_content_(content) {}

 private:
  std::size_t produce(std::span<char> space) override {
    const std::size_t size = unread_content_.copy(space.data(), space.size());
    unread_content_.remove_prefix(size);
    return size;
  }

  std::string_view unread_content_;
};

/// Whether an archive's entry is a folder, a hidden file, a README or a license, and so not data.
bool is_auxiliary_entry(std::string_view path) {
  const std::string name = ascii_lowercase(path.substr(path.find_last_of('/') + 1));
  const std::string stem = name.substr(0, name.find('.'));
  return stem.empty() || path.starts_with("__MACOSX/") || stem == "readme" || stem == "license" ||
         stem == "licence" || name == "thumbs.db" || name == "desktop.ini";
}

/// Returns the one entry of an archive that holds data. Throws Error if there is not exactly one.
std::size_t only_data_entry(const ZipArchive& archive) {
  const StoredFile& file = *archive.file();
  if (archive.find("content.xml") && archive.find("mimetype")) {
    file.fail("this is an OpenDocument file; save the sheet as xlsx or CSV");
  }
  if (archive.find("xl/workbook.bin")) {
    file.fail("this is a binary Excel workbook (xlsb); save the sheet as xlsx or CSV");
  }
  std::vector<std::size_t> data;
  std::string listed;
  constexpr std::size_t most_listed = 4;
  for (std::size_t entry = 0; entry < archive.entries().size(); ++entry) {
    if (is_auxiliary_entry(archive.entries()[entry])) continue;
    data.push_back(entry);
    if (data.size() > most_listed) continue;
    listed += (listed.empty() ? "" : ", ") + excerpt(archive.entries()[entry], 40);
  }
  if (data.empty()) file.fail("the zip archive holds no file of data");
  if (data.size() > 1) {
    file.fail(fmt::format("the zip archive holds {} files ({}{}); unpack it, and give one of them",
                          data.size(), listed, data.size() > most_listed ? ", ..." : ""));
  }
  return data[0];
}

}  // namespace

ByteReader::ByteReader(const std::string& path) {
  const auto file = std::make_shared<StoredFile>(path == "-" ? "standard input" : path);
  auto stored = std::make_unique<FileStream>(path, file);
  const std::optional<std::uint64_t> size = stored->size();
  file_ = file;
  stream_ = std::move(stored);
  if (size && ZipArchive::begins(stream_->peek())) file->note_size(*size);
  unpack(file, size ? std::optional(path) : std::nullopt);
}

ByteReader::ByteReader(const std::string& name, std::string_view content,
                       std::uint64_t max_unpacked_bytes)
    : stream_(std::make_unique<MemoryStream>(content)) {
  const auto file = std::make_shared<StoredFile>(name, max_unpacked_bytes);
  file->note_size(content.size());
  file_ = file;
  unpack(file, std::nullopt);
}

void ByteReader::unpack(const std::shared_ptr<StoredFile>& file,
                        const std::optional<std::string>& regular_file) {
  for (int layers = 0;; ++layers) {
    const std::optional<Compression> compression = compression_of(stream_->peek());
    if (!compression && !ZipArchive::begins(stream_->peek())) return;
    if (layers == max_packing_layers) {
      file->fail(fmt::format("the data is packed more than {} times over; unpack it first",
                             max_packing_layers));
    }
    if (compression) {
      stream_ = decompress(std::move(stream_), *compression, file);
      continue;
    }
    ZipArchive archive(*stream_, layers == 0 ? regular_file : std::nullopt, file);
    if (archive.find("xl/workbook.xml")) {
      workbook_ = std::move(archive);
      stream_.reset();
      return;
    }
    stream_ = archive.open(only_data_entry(archive));
  }
}

ByteReader::ByteReader(const ZipArchive& archive, std::size_t entry)
    : file_(archive.file()), stream_(archive.open(entry)) {}

std::string_view ByteReader::read() {
  if (!stream_) file_->fail("this is not text but an Excel workbook (xlsx)");
  return stream_->read();
}

}  // namespace wormpath
