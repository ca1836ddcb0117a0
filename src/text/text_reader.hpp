#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "text/byte_reader.hpp"

namespace wormpath {

/// Reads a file in blocks of UTF-8, with "\n" line ends and no byte-order mark, for the readers of
/// all text formats. It converts other encodings. A file that is taken to be UTF-8 already is not
/// validated, so the caller must do that. Throws Error for a binary file.
class TextReader {
 public:
  /// `encoding` is an iconv name, or "" to detect UTF-8, UTF-16 or what an XML declaration names. A
  /// byte-order mark overrides it.
  TextReader(ByteReader bytes, const std::string& encoding);
  TextReader(const std::string& path, const std::string& encoding)
      : TextReader(ByteReader(path), encoding) {}

  /// Returns the text that `append_to` will append next, which is at least `bytes` long unless the
  /// file ends sooner. A file's format can thus be detected even if it is a pipe.
  std::string_view peek(std::size_t bytes);
  /// Appends the next block, which may end inside a character. Returns false at the end of the
  /// file.
  bool append_to(std::string& text);
  const std::string& name() const { return bytes_.name(); }

 private:
  struct CloseConverter {
    void operator()(void* converter) const;
  };

  void open_converter();
  bool decode_block(std::string& text);
  /// Appends `block` to `text` as UTF-8. At an invalid sequence, it stops and returns false.
  bool convert(std::string_view block, std::string& text);
  void unify_line_ends(std::string& text, std::size_t from);
  [[noreturn]] void fail_to_decode() const;

  ByteReader bytes_;
  std::string_view head_;  ///< The first block, until it has been decoded.
  std::string peeked_;
  std::string encoding_;
  std::unique_ptr<void, CloseConverter> converter_;  ///< It is null if the file is UTF-8.
  std::string unconverted_;  ///< The first bytes of a character that continues in the next block.
  std::size_t converted_lines_ = 0;
  bool after_carriage_return_ = false;
};

}  // namespace wormpath
