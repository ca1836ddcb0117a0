#include "graph/node_names.hpp"

#include <algorithm>
#include <string>

#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {

void NodeNames::add(Node node, std::string_view id, std::string_view name) {
  if (name == id) return;
  name = trim_blanks(name);
  if (name.empty()) return;
  if (shown(node).empty()) show(node, name);
  add_owner(normalize_pasted_name(name), node);
}

void NodeNames::override_with(const NodeNames& other) {
  for (Node node = 0; node < other.shown_.size(); ++node) {
    if (const std::string_view name = other.shown(node); !name.empty()) show(node, name);
  }
  for (TextNumber text = 0; text < other.first_owner_.size(); ++text) {
    if (other.first_owner_[text] != none)
      add_owner(other.texts_.text(text), other.first_owner_[text]);
  }
  for (const auto& [text, node] : other.other_owners_) add_owner(other.texts_.text(text), node);
}

void NodeNames::show(Node node, std::string_view name) {
  if (node >= shown_.size()) shown_.resize(std::size_t{node} + 1, none);
  shown_[node] = texts_.intern(name);
}

void NodeNames::add_owner(std::string_view normalized_name, Node node) {
  const TextNumber text = texts_.intern(normalized_name);
  first_owner_.resize(texts_.size(), none);
  if (first_owner_[text] == none) first_owner_[text] = node;
  if (first_owner_[text] != node) other_owners_.emplace(text, node);
}

void NodeNames::set_discreet(Node node, std::string_view value) {
  // A spreadsheet saves "true" as "TRUE", and pandas as "True".
  const std::string word = ascii_lowercase(value);
  const Wish wish = word == "true"    ? Wish::discreet
                    : word == "false" ? Wish::may_be_shown
                                      : Wish::unknown;
  if (node >= wishes_.size()) wishes_.resize(std::size_t{node} + 1, Wish::may_be_shown);
  wishes_[node] = std::max(wishes_[node], wish);
}

std::string_view NodeNames::shown(Node node) const {
  return node < shown_.size() && shown_[node] != none ? texts_.text(shown_[node]) : "";
}

std::vector<Node> NodeNames::nodes_named(std::string_view name) const {
  if (empty()) return {};
  const std::optional<TextNumber> text = texts_.find(normalize_pasted_name(trim_blanks(name)));
  if (!text || *text >= first_owner_.size() || first_owner_[*text] == none) return {};
  std::vector<Node> nodes{first_owner_[*text]};
  for (auto other = other_owners_.lower_bound({*text, 0});
       other != other_owners_.end() && other->first == *text; ++other)
    nodes.push_back(other->second);
  std::ranges::sort(nodes);
  return nodes;
}

std::optional<bool> NodeNames::is_discreet(Node node) const {
  const Wish wish = node < wishes_.size() ? wishes_[node] : Wish::may_be_shown;
  return wish == Wish::unknown ? std::nullopt : std::optional(wish == Wish::discreet);
}

}  // namespace wormpath
