#include "text/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/characters.hpp"
#include "text/text_reader.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

std::string read_text_file(const std::string& path, std::size_t max_bytes) {
  TextReader reader(path, "");
  std::string text;
  while (reader.append_to(text)) {
    if (text.size() > max_bytes) {
      throw Error(ErrorKind::input_file,
                  fmt::format("{}: the file is longer than the limit of {} bytes", reader.name(),
                              max_bytes));
    }
  }
  if (const std::size_t valid = valid_utf8_prefix(text); valid < text.size()) {
    throw Error(ErrorKind::input_file,
                fmt::format("{}, line {}: the text is not valid UTF-8; save the file as UTF-8",
                            reader.name(), std::count(text.data(), text.data() + valid, '\n') + 1));
  }
  return text;
}

}  // namespace wormpath
