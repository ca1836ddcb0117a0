#include "session/limits.hpp"

#include <fmt/format.h>

#include "wormpath/session.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

void check_name_count(std::string_view option, std::size_t count) {
  if (count <= Session::max_names) return;
  throw Error(ErrorKind::usage,
              fmt::format("$({}) takes up to {} names, and was given {}; give fewer at a time",
                          option, with_commas(Session::max_names), with_commas(count)));
}

void check_listed_paths(std::size_t count) {
  if (count <= Session::max_listed_paths) return;
  throw Error(ErrorKind::usage,
              fmt::format("$(max_paths) may be up to {}, not {}; lower it, since all paths are "
                          "counted whether or not they are listed",
                          with_commas(Session::max_listed_paths), with_commas(count)));
}

}  // namespace wormpath
