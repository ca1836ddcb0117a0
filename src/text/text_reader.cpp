#include "text/text_reader.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "text/characters.hpp"
#include "text/file_kind.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

void TextReader::CloseConverter::operator()(void* converter) const {
  iconv_close(static_cast<iconv_t>(converter));
}

TextReader::TextReader(ByteReader bytes, const std::string& encoding)
    : bytes_(std::move(bytes)), head_(bytes_.read()), encoding_(marked_encoding(head_)) {
  if (const std::string_view format = binary_format(head_); !format.empty()) {
    throw Error(ErrorKind::input_file, fmt::format("{}: this is not text but {}", name(), format));
  }
  if (!encoding_.empty()) {
    head_.remove_prefix(encoding_ == "UTF-8" ? 3 : encoding_.starts_with("UTF-16") ? 2 : 4);
  } else {
    encoding_ = encoding.empty() ? unmarked_utf16(head_) : encoding;
    if (encoding_.empty()) encoding_ = declared_xml_encoding(head_);
  }
  if (!encoding_.empty() && ascii_lowercase(encoding_) != "utf-8") open_converter();
}

void TextReader::open_converter() {
  // A suffix such as //IGNORE would drop characters silently.
  if (encoding_.find('/') == std::string::npos) {
    const iconv_t converter = iconv_open("UTF-8", encoding_.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) != -1) converter_.reset(converter);
  }
  if (!converter_) {
    throw Error(ErrorKind::input_file,
                fmt::format("unknown $(encoding) {}; `iconv -l` lists the names, such as CP1252",
                            excerpt(encoding_)));
  }
}

std::string_view TextReader::peek(std::size_t bytes) {
  while (peeked_.size() < bytes && decode_block(peeked_)) continue;
  return peeked_;
}

bool TextReader::append_to(std::string& text) {
  if (peeked_.empty()) return decode_block(text);
  text += std::exchange(peeked_, {});
  return true;
}

bool TextReader::decode_block(std::string& text) {
  const std::string_view block = head_.empty() ? bytes_.read() : std::exchange(head_, {});
  if (block.empty()) {
    if (!unconverted_.empty()) fail_to_decode();
    return false;
  }
  const std::size_t from = text.size();
  if (converter_) {
    const bool valid = convert(block, text);
    unify_line_ends(text, from);
    converted_lines_ += std::count(text.data() + from, text.data() + text.size(), '\n');
    if (!valid) fail_to_decode();
  } else {
    text.append(block);
    unify_line_ends(text, from);
  }
  if (text.find('\0', from) != std::string::npos) {
    throw Error(
        ErrorKind::input_file,
        fmt::format("{}: this is a binary file (it holds zero bytes); save it as UTF-8 text",
                    name()));
  }
  return true;
}

bool TextReader::convert(std::string_view block, std::string& text) {
  unconverted_.append(block);
  char* input = unconverted_.data();
  std::size_t input_left = unconverted_.size();
  int problem = E2BIG;
  while (problem == E2BIG) {
    std::array<char, 16 << 10> buffer;
    char* output = buffer.data();
    std::size_t output_left = buffer.size();
    const std::size_t result =
        iconv(static_cast<iconv_t>(converter_.get()), &input, &input_left, &output, &output_left);
    problem = result == static_cast<std::size_t>(-1) ? errno : 0;
    text.append(buffer.data(), output);
  }
  unconverted_.erase(0, unconverted_.size() - input_left);
  return problem != EILSEQ;
}

void TextReader::unify_line_ends(std::string& text, std::size_t from) {
  if (!after_carriage_return_ && text.find('\r', from) == std::string::npos) return;
  std::size_t kept = from;
  for (const char byte : std::string_view(text).substr(from)) {
    if (byte != '\n' || !after_carriage_return_) text[kept++] = byte == '\r' ? '\n' : byte;
    after_carriage_return_ = byte == '\r';
  }
  text.resize(kept);
}

void TextReader::fail_to_decode() const {
  throw Error(ErrorKind::input_file,
              fmt::format("{}, line {}: the text is not valid {}; save the file as UTF-8", name(),
                          converted_lines_ + 1, encoding_));
}

}  // namespace wormpath
