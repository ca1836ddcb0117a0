#include "text/text_position.hpp"

#include <fmt/format.h>

#include "wormpath/types.hpp"

namespace wormpath {

void TextPosition::fail(std::string_view message) const {
  throw Error(ErrorKind::input_file, fmt::format("{}, line {}: {}", file_name(), line(), message));
}

void TextPosition::fail_whole_file(std::string_view message) const {
  throw Error(ErrorKind::input_file, fmt::format("{}: {}", file_name(), message));
}

void TextPosition::fail_as_truncated(std::string_view format) const {
  fail(fmt::format("the {} ends too early, so the file is truncated; download or save it again",
                   format));
}

void TextPosition::check_token_size(std::string_view what, std::size_t bytes) const {
  if (bytes <= max_token_bytes) return;
  fail(fmt::format("{} is longer than the limit of 1 MiB; close its quotes, or shorten it", what));
}

void TextPosition::check_nesting(std::size_t depth) const {
  if (depth <= max_nesting) return;
  fail(
      fmt::format("the nesting is deeper than the limit of {} levels; save the file without its "
                  "nested attributes",
                  max_nesting));
}

}  // namespace wormpath
