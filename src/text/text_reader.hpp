#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "text/byte_reader.hpp"

namespace wormpath {

/// Reads a file in blocks of UTF-8, with "\n" line ends and no byte-order mark, for RowReader and
/// read_text_file. It converts other encodings. A file that is taken to be UTF-8 already is not
/// validated, so the caller must do that. Throws Error for a binary file.
class TextReader {
 public:
  /// `encoding` is an iconv name, or "" to detect UTF-8 or UTF-16. A byte-order mark overrides it.
  TextReader(const std::string& path, const std::string& encoding);

  /// Appends the next block, which may end inside a character. Returns false at the end of the
  /// file.
  bool append_to(std::string& text);
  const std::string& name() const { return bytes_.name(); }

 private:
  struct CloseConverter {
    void operator()(void* converter) const;
  };

  void open_converter();
  /// Appends `block` to `text` as UTF-8. At an invalid sequence, it stops and returns false.
  bool convert(std::string_view block, std::string& text);
  void unify_line_ends(std::string& text, std::size_t from);
  [[noreturn]] void fail_to_decode() const;

  ByteReader bytes_;
  std::string_view head_;  ///< The first block, until `append_to` has consumed it.
  std::string encoding_;
  std::unique_ptr<void, CloseConverter> converter_;  ///< It is null if the file is UTF-8.
  std::string unconverted_;  ///< The first bytes of a character that continues in the next block.
  std::size_t converted_lines_ = 0;
  bool after_carriage_return_ = false;
};

}  // namespace wormpath
