#include "archives.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <functional>
#include <memory>
#include <stdexcept>

namespace wormpath::test {
namespace {

std::string write_archive(const ArchiveEntries& entries,
                          const std::function<int(archive*)>& choose_format) {
  std::string bytes;
  const std::unique_ptr<archive, int (*)(archive*)> writer(archive_write_new(), archive_write_free);
  if (choose_format(writer.get()) != ARCHIVE_OK) {
    throw std::runtime_error(archive_error_string(writer.get()));
  }
  archive_write_set_bytes_in_last_block(writer.get(), 1);
  const auto append = [](archive*, void* output, const void* data, std::size_t size) {
    static_cast<std::string*>(output)->append(static_cast<const char*>(data), size);
    return static_cast<la_ssize_t>(size);
  };
  archive_write_open(writer.get(), &bytes, nullptr, append, nullptr);
  for (const auto& [path, content] : entries) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    archive_entry_set_pathname(entry.get(), path.c_str());
    archive_entry_set_filetype(entry.get(), path.ends_with('/') ? AE_IFDIR : AE_IFREG);
    archive_entry_set_size(entry.get(), static_cast<la_int64_t>(content.size()));
    archive_write_header(writer.get(), entry.get());
    archive_write_data(writer.get(), content.data(), content.size());
  }
  archive_write_close(writer.get());
  return bytes;
}

}  // namespace

std::string compressed(std::string_view bytes, const char* filter) {
  return write_archive({{"data", std::string(bytes)}}, [&](archive* writer) {
    archive_write_set_format_raw(writer);
    const int status = archive_write_add_filter_by_name(writer, filter);
    archive_write_set_options(writer, "compression-level=1");
    return status;
  });
}

std::string zip_of(const ArchiveEntries& entries, const char* options) {
  return write_archive(entries, [&](archive* writer) {
    archive_write_set_format_zip(writer);
    archive_write_set_passphrase(writer, "used only if the options ask for encryption");
    return archive_write_set_options(writer, options);
  });
}

}  // namespace wormpath::test
