#include "graph/node_finder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>
#include <vector>

#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {
namespace {

constexpr std::string_view id_prefix = "id:";
constexpr std::string_view name_prefix = "name:";

/// Lists the first few ids of the nodes, for a message.
std::string listed_ids(const Graph& graph, std::span<const Node> nodes) {
  constexpr std::size_t max_listed = 20;
  std::vector<std::string> ids;
  for (const Node node : nodes.first(std::min(nodes.size(), max_listed)))
    ids.push_back(excerpt(graph.ids.text(node), max_id_bytes));
  if (nodes.size() > max_listed)
    ids.push_back("and " + counted(nodes.size() - max_listed, "other"));
  return fmt::format("{}", fmt::join(ids, ", "));
}

/// Returns a warning if the text that was read as the id of `node` is the name of other nodes.
std::string warning_of_namesakes(const Graph& graph, Node node, std::string_view typed) {
  std::vector<Node> namesakes = graph.names.nodes_named(typed);
  std::erase(namesakes, node);
  if (namesakes.empty()) return "";
  const std::string_view own_name = graph.names.shown(node);
  return fmt::format(
      "{} is read as an id{}, but is also the name of the {} {}. Type {} for the name, or {} for "
      "the id.",
      excerpt(typed), own_name.empty() ? "" : ", that of " + excerpt(own_name),
      namesakes.size() == 1 ? "node with the id" : "nodes with the ids",
      listed_ids(graph, namesakes), excerpt(std::string(name_prefix).append(typed)),
      excerpt(std::string(id_prefix).append(typed)));
}

}  // namespace

NodeFinder::Match NodeFinder::find(std::string_view typed) {
  if (const std::optional<Node> node = find_id(typed))
    return {.node = node, .warning = warning_of_namesakes(graph_, *node, typed)};
  if (typed.starts_with(id_prefix)) {
    if (const std::optional<Node> node = find_id(typed.substr(id_prefix.size()))) return {node};
  }
  Match match = find_name(typed);
  const bool is_unmatched = !match.node && match.refusal.empty();
  return is_unmatched && typed.starts_with(name_prefix)
             ? find_name(typed.substr(name_prefix.size()))
             : match;
}

std::optional<Node> NodeFinder::find_id(std::string_view typed) {
  if (const auto node = graph_.ids.find(typed)) return node;
  const std::string meant = normalize_pasted_name(trim_blanks(typed));
  if (const auto node = graph_.ids.find(meant)) return node;
  if (!by_normalized_id_) {
    by_normalized_id_.emplace();
    for (Node node = 0; node < graph_.node_count(); ++node) {
      const std::string_view id = graph_.ids.text(node);
      if (std::string normalized = normalize_pasted_name(id); normalized != id)
        by_normalized_id_->emplace(std::move(normalized), node);
    }
  }
  const auto found = by_normalized_id_->find(meant);
  return found == by_normalized_id_->end() ? std::nullopt : std::optional(found->second);
}

NodeFinder::Match NodeFinder::find_name(std::string_view name) const {
  const std::vector<Node> nodes = graph_.names.nodes_named(name);
  if (nodes.empty()) return {};
  if (nodes.size() == 1) return {nodes.front()};
  return {.refusal = fmt::format("{} is the name of {}; type one of their ids: {}", excerpt(name),
                                 counted(nodes.size(), "node"), listed_ids(graph_, nodes))};
}

std::string text_for_id(const Graph& graph, const std::string& id) {
  std::string marked = std::string(id_prefix) + id;
  return graph.names.nodes_named(id).empty() || graph.ids.find(marked) ? id : marked;
}

}  // namespace wormpath
