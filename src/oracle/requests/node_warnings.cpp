#include "oracle/requests/node_warnings.hpp"

#include <fmt/format.h>

#include "wormpath/text.hpp"

namespace wormpath {

void NodeWarnings::warn(std::string_view opening, const Profile& node, std::string_view problem) {
  constexpr int most_warnings = 5;
  if (++warnings_ > most_warnings) return;
  callbacks_.notice(
      fmt::format("{} {}: {}{}", opening, excerpt(node.name.empty() ? node.id : node.name), problem,
                  warnings_ == most_warnings ? " (--verbose shows further failures)" : ""));
}

}  // namespace wormpath
