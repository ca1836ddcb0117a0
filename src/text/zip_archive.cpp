#include "text/zip_archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <clocale>
#include <utility>

#include "text/archive_handle.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

constexpr std::size_t max_zip_bytes_in_memory = 1 << 30;
constexpr std::size_t max_zip_entries = 10'000;

/// Gives the calling thread a UTF-8 locale while it exists. libarchive converts the paths in an
/// archive to the locale's encoding, and drops those that do not fit it.
class Utf8Locale {
 public:
  Utf8Locale() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), previous_(uselocale(utf8_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(previous_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_;
  locale_t previous_;
};

}  // namespace

/// Moves through the entries of an archive, and yields the content of the current one.
class ZipArchive::EntryStream final : public ByteStream {
 public:
  explicit EntryStream(const ZipArchive& zip)
      : file_(zip.file_),
        bytes_(zip.bytes_),
        packing_(zip.packing_),
        unpacked_bytes_(zip.unpacked_bytes_) {
    // The seeking reader needs the directory at the end, so it notices a truncated archive.
    archive_read_support_format_zip_seekable(reader_.get());
    archive_read_set_format_option(reader_.get(), "zip", "mac-ext", nullptr);
    constexpr std::size_t read_bytes = 64 << 10;
    const int status =
        bytes_ ? archive_read_open_memory(reader_.get(), bytes_->data(), bytes_->size())
               : archive_read_open_filename(reader_.get(), zip.path_.c_str(), read_bytes);
    if (status != ARCHIVE_OK) fail("its directory is missing");
  }

  /// Moves to the next entry and returns its path, or nothing after the last.
  std::optional<std::string> next_entry() {
    const Utf8Locale locale;
    const int status = archive_read_next_header(reader_.get(), &entry_);
    if (status == ARCHIVE_EOF) return std::nullopt;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail(archive_problem(reader_));
    const char* path = archive_entry_pathname(entry_);
    return path != nullptr ? path : "?";
  }

  [[noreturn]] void fail(std::string_view cause) const {
    file_->fail(fmt::format("the {} is truncated or damaged ({}); download or copy it again",
                            packing_, cause));
  }

 private:
  std::size_t produce(std::span<char> space) override {
    if (archive_entry_is_encrypted(entry_) != 0) {
      file_->fail(fmt::format("the {} is encrypted; unpack it first", packing_));
    }
    const la_ssize_t size = archive_read_data(reader_.get(), space.data(), space.size());
    if (size < 0) {
      const std::string problem = archive_problem(reader_);
      if (!problem.starts_with("Unsupported")) fail(problem);
      file_->fail(fmt::format("the {} cannot be read ({}); unpack it first", packing_, problem));
    }
    file_->check_expansion(packing_, *unpacked_bytes_ += size);
    return size;
  }

  std::shared_ptr<const StoredFile> file_;
  std::shared_ptr<const std::string> bytes_;
  std::string_view packing_;
  std::shared_ptr<std::uint64_t> unpacked_bytes_;
  ArchiveHandle reader_ = new_archive_reader();
  archive_entry* entry_ = nullptr;  ///< `reader_` owns it.
};

ZipArchive::ZipArchive(ByteStream& content, const std::optional<std::string>& path,
                       std::shared_ptr<const StoredFile> file)
    : file_(std::move(file)),
      path_(path.value_or("")),
      packing_(content.peek().find("xl/workbook") != std::string_view::npos
                   ? "zip archive of this xlsx workbook"
                   : "zip archive") {
  if (!path) {
    std::string bytes;
    while (!content.peek().empty()) {
      if (bytes.size() >= max_zip_bytes_in_memory) {
        file_->fail(
            "a zip archive that is piped or packed again is limited to 1 GiB; give it as a file");
      }
      bytes += content.read();
    }
    bytes_ = std::make_shared<const std::string>(std::move(bytes));
  }
  EntryStream listing(*this);
  while (std::optional<std::string> entry = listing.next_entry()) {
    if (entries_.size() == max_zip_entries) {
      file_->fail(fmt::format("the {} has more than {} entries; unpack the one to read", packing_,
                              with_commas(max_zip_entries)));
    }
    entries_.push_back(std::move(*entry));
  }
}

bool ZipArchive::begins(std::string_view head) {
  return head.starts_with("PK\3\4") || head.starts_with("PK\5\6");
}

std::optional<std::size_t> ZipArchive::find(std::string_view path) const {
  const std::string wanted = ascii_lowercase(path);
  const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const std::string& entry) {
    return entry.size() == wanted.size() && ascii_lowercase(entry) == wanted;
  });
  if (found == entries_.end()) return std::nullopt;
  return found - entries_.begin();
}

std::unique_ptr<ByteStream> ZipArchive::open(std::size_t entry) const {
  auto stream = std::make_unique<EntryStream>(*this);
  for (std::size_t passed = 0; passed <= entry; ++passed) {
    if (stream->next_entry() != entries_[passed]) stream->fail("it changed while it was read");
  }
  return stream;
}

}  // namespace wormpath
