#include "session/reading/graph_reader.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <set>
#include <string_view>
#include <tuple>

#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {
namespace {

/// Whether `text` begins with `prefix`, which is in lower case, ignoring the case of ASCII letters.
bool begins_with_folded(std::string_view text, std::string_view prefix) {
  const auto is_same = [](char lower, char any) {
    return lower == (any >= 'A' && any <= 'Z' ? any - 'A' + 'a' : any);
  };
  return text.size() >= prefix.size() &&
         std::ranges::equal(prefix, text.substr(0, prefix.size()), is_same);
}

bool has_word_beginning_with(std::string_view name, std::string_view prefix) {
  while (!begins_with_folded(name, prefix)) {
    const std::size_t space = name.find(' ');
    if (space == name.npos) return false;
    name.remove_prefix(space + 1);
  }
  return true;
}

bool has_only_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; });
}

}  // namespace

Person describe_graph_node(const Graph& graph, Node node) {
  Person person{node, std::string(graph.ids.text(node)), std::string(graph.name_of(node)),
                graph.names.is_discreet(node)};
  person.follows = graph.out[node].size();
  if (graph.directed) person.followers = graph.in[node].size();
  return person;
}

// An exact match comes first, and the others follow by their number of neighbors.
std::vector<Person> GraphReader::complete(const std::string& typed, std::size_t limit) {
  const std::string prefix = fold_case(normalize_pasted_name(trim_blanks(typed)));
  if (prefix.empty()) return {};
  // Folding all of Unicode is slow, and a prefix in ASCII does not need it.
  const bool folds_unicode = !has_only_ascii(prefix);
  std::string folded;
  std::set<std::tuple<bool, std::size_t, Node>, std::greater<>> best;
  for (Node node = 0; node < graph_.node_count(); ++node) {
    std::string_view name = graph_.name_of(node);
    if (folds_unicode && !has_only_ascii(name)) name = folded = fold_case(name);
    if (!has_word_beginning_with(name, prefix)) continue;
    const std::tuple rank(name.size() == prefix.size(),
                          graph_.neighbors(node, Direction::in).size(), ~node);
    const bool is_outranked = best.size() == limit && (best.empty() || rank < *best.rbegin());
    if (is_outranked || graph_.names.is_discreet(node) != false) continue;
    best.insert(rank);
    if (best.size() > limit) best.erase(std::prev(best.end()));
  }
  std::vector<Person> people;
  people.reserve(best.size());
  for (const auto& [is_exact, neighbors, inverted_node] : best)
    people.push_back(describe_graph_node(graph_, ~inverted_node));
  return people;
}

SourceReader::Found GraphReader::find(const std::string& name) {
  const NodeFinder::Match match = finder_.find(name);
  if (!match.refusal.empty()) throw Error(ErrorKind::usage, match.refusal);
  if (!match.node) return {.is_final = true};
  return {describe_graph_node(graph_, *match.node), true};
}

}  // namespace wormpath
