#include "measures/experiment_record.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "text/characters.hpp"

namespace wormpath {
namespace {

constexpr std::array<std::string_view, 8> contender_names{"exact", "balanced", "e",   "h",
                                                          "m",     "auto",     "pll", "mll"};

}  // namespace

std::string_view name_of(Contender contender) {
  return contender_names[static_cast<std::size_t>(contender)];
}

Contender parse_contender(const std::string& name) {
  const auto* const found = std::ranges::find(contender_names, ascii_lowercase(name));
  if (found == contender_names.end()) {
    throw Error(ErrorKind::usage, fmt::format("{} is not a method; choose from {}", excerpt(name),
                                              fmt::join(contender_names, ", ")));
  }
  return static_cast<Contender>(found - contender_names.begin());
}

std::string Entry::label() const {
  if (!setting) return std::string(name_of(contender));
  return fmt::format("{}, {} {}", name_of(contender), uses_core(contender) ? "core" : "budget",
                     setting->text());
}

}  // namespace wormpath
