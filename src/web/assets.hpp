// The files of src/web/assets, which are compiled into the program. They are the only files that
// the server can send.
#pragma once

#include <span>
#include <string_view>

namespace wormpath::web {

struct Asset {
  std::string_view name;
  std::string_view content;
};

std::span<const Asset> assets();

}  // namespace wormpath::web
