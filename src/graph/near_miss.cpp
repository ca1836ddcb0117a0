#include "graph/near_miss.hpp"

#include "text/edit_distance.hpp"
#include "text/pasted.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Removes the differences that pasting or a spreadsheet introduces: case, a leading "@", leading
/// zeros and a trailing ".0".
std::string normalized_id(std::string_view name) {
  std::string text = ascii_lowercase(normalize_pasted_name(name));
  if (text.ends_with(".0")) text.resize(text.size() - 2);
  return text.erase(0, std::min(text.find_first_not_of("@0 "), text.size()));
}

}  // namespace

std::optional<std::string_view> near_miss(const Graph& graph, std::string_view typed) {
  const std::string wanted = normalized_id(typed);
  // A number must match exactly, because every number is an edit or two away from many others.
  const bool is_number = wanted.find_first_not_of("0123456789") == std::string::npos;
  std::size_t distance_to_beat = is_number ? 1 : wanted.size() < 4 ? 2 : 3;
  std::optional<std::string_view> nearest;
  const auto consider = [&](std::string_view candidate) {
    const std::string text = normalized_id(candidate);
    if (candidate.empty() || text.size() >= wanted.size() + distance_to_beat ||
        wanted.size() >= text.size() + distance_to_beat)
      return;
    const std::size_t distance = edit_distance(wanted, text);
    if (distance >= distance_to_beat || distance >= std::max<std::size_t>(1, wanted.size())) return;
    distance_to_beat = distance;
    nearest = candidate;
  };
  for (Node node = 0; node < graph.node_count() && distance_to_beat > 0; ++node) {
    consider(graph.ids.text(node));
    consider(graph.names.shown(node));
  }
  return nearest;
}

}  // namespace wormpath
