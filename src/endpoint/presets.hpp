#pragma once

#include <span>
#include <string_view>

namespace wormpath {

/// A built-in configuration for a well-known API, which users select by name.
struct Preset {
  std::string_view name;
  std::string_view toml;
};

/// Returns the files of config/, which are compiled into the library.
std::span<const Preset> presets();

}  // namespace wormpath
