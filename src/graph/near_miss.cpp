#include "graph/near_miss.hpp"

#include "text/nearest.hpp"
#include "text/pasted.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

std::string folded(std::string_view name) {
  std::string text = ascii_lowercase(as_meant(name));
  if (text.ends_with(".0")) text.resize(text.size() - 2);
  return text.erase(0, std::min(text.find_first_not_of("@0 "), text.size()));
}

}  // namespace

std::optional<Node> near_miss(const Graph& graph, std::string_view typed) {
  const std::string wanted = folded(typed);
  // Any number is a slip or two away from many others.
  const bool is_number = wanted.find_first_not_of("0123456789") == std::string::npos;
  std::size_t least = is_number ? 1 : wanted.size() < 4 ? 2 : 3;
  std::optional<Node> nearest;
  for (Node node = 0; node < graph.node_count() && least > 0; ++node) {
    const std::string id = folded(graph.ids.text(node));
    if (id.size() >= wanted.size() + least || wanted.size() >= id.size() + least) continue;
    const std::size_t distance = edit_distance(wanted, id);
    if (distance >= least || distance >= std::max<std::size_t>(1, wanted.size())) continue;
    least = distance;
    nearest = node;
  }
  return nearest;
}

}  // namespace wormpath
