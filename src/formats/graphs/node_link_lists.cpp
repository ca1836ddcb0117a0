#include "formats/graphs/node_link_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

constexpr Node several_owners = ~Node{0};

/// Returns the first of `keys` that a node or link has, in any case. Cytoscape keeps these keys
/// under "data", and graphology keeps some under "attributes".
const JsonField* find_member(const JsonRecord& record,
                             std::initializer_list<std::string_view> keys) {
  for (const std::string_view wanted : keys) {
    if (const JsonField* exact = record.find(wanted)) return exact;
    for (const JsonField& field : record.fields) {
      if (field.kind == JsonField::Kind::null || field.key.size() < wanted.size()) continue;
      const std::string key = ascii_lowercase(field.key);
      const std::string_view prefix = std::string_view(key).substr(0, key.size() - wanted.size());
      if (key.ends_with(wanted) &&
          (prefix.empty() || prefix == "data." || prefix == "attributes.")) {
        return &field;
      }
    }
  }
  return nullptr;
}

/// NetworkX writes the node (0, 'a') as a list. It gets the id that it has in GraphML and GEXF.
std::string id_from(const JsonField& field) {
  std::string id = field.text;
  if (field.kind != JsonField::Kind::list || !id.starts_with('[')) return id;
  for (char& byte : id) byte = byte == '[' ? '(' : byte == ']' ? ')' : byte == '"' ? '\'' : byte;
  return id;
}

std::optional<EdgeDirection> own_direction(const JsonRecord& link) {
  if (link.fields.size() == 2) return std::nullopt;
  const auto has = [&](std::string_view key, std::string_view value) {
    const JsonField* field = find_member(link, {key});
    return field != nullptr && ascii_lowercase(field->text) == value;
  };
  if (has("directed", "false") || has("undirected", "true") || has("type", "undirected")) {
    return EdgeDirection::both_ways;
  }
  return has("directed", "true") ? std::optional(EdgeDirection::one_way) : std::nullopt;
}

}  // namespace

void NodeLinkLists::add_node(const JsonRecord& node, std::string_view key) {
  if (node.shape == JsonRecord::Shape::array) {
    position_.fail("a node is a list; write each node as an object with an \"id\"");
  }
  const JsonField* id =
      node.shape == JsonRecord::Shape::scalar ? &node.fields[0] : find_member(node, {"id", "key"});
  if (id != nullptr && id->kind == JsonField::Kind::null)
    position_.fail("a node is null; remove it");
  const bool has_id = id != nullptr || !key.empty();
  if (nodes_with_ids_ != (has_id ? listed_.size() : 0)) {
    position_.fail("some nodes have an \"id\" and others have none; give one to each");
  }
  nodes_with_ids_ += has_id ? 1 : 0;
  const Node added = builder_.add_node(!key.empty()    ? std::string(key)
                                       : id != nullptr ? id_from(*id)
                                                       : std::to_string(listed_.size()));
  listed_.push_back(added);
  const bool is_string = id != nullptr && id->kind == JsonField::Kind::string;
  if (added == id_is_string_.size()) id_is_string_.push_back(is_string);
  if (id_is_string_[added] != is_string) {
    position_.fail(
        fmt::format("one node has the id {} as a string and another as a number; give "
                    "them different ids",
                    excerpt(builder_.ids().text(added))));
  }

  const JsonField* label = find_member(node, {"label"});
  const JsonField* name = find_member(node, {"name"});
  if (label != nullptr) builder_.set_label(added, LabelKey::label, id_from(*label));
  if (name != nullptr) builder_.set_label(added, LabelKey::name, id_from(*name));
  if (name == nullptr) name = label;
  if (name == nullptr) return;
  names_are_integers_ &= name->kind == JsonField::Kind::integer;
  const Node number = names_.intern(id_from(*name));
  if (number == owner_of_name_.size()) owner_of_name_.push_back(added);
  if (owner_of_name_[number] != added) owner_of_name_[number] = several_owners;
}

void NodeLinkLists::add_link(const JsonRecord& link) {
  if (link.shape == JsonRecord::Shape::array) {
    links_.push_back({add_end(link, {"0"}), add_end(link, {"1"})});
  } else {
    // Once d3 has laid a graph out, each end is a copy of its node.
    links_.push_back({add_end(link, {"source", "source.id", "source.index", "source.name", "from"}),
                      add_end(link, {"target", "target.id", "target.index", "target.name", "to"})});
  }
  directions_.push_back(own_direction(link));
}

Node NodeLinkLists::add_end(const JsonRecord& link, std::initializer_list<std::string_view> keys) {
  const JsonField* end = find_member(link, keys);
  if (end == nullptr) {
    position_.fail("a link lacks its \"source\" or its \"target\"; give each link both");
  }
  ends_are_integers_ &= end->kind == JsonField::Kind::integer;
  return ends_.intern(id_from(*end));
}

GraphFile NodeLinkLists::finish(EdgeDirection default_direction) && {
  const Match nodes = match_ends();
  for (std::size_t at = 0; at < links_.size(); ++at) {
    builder_.add_edge({nodes[links_[at].source], nodes[links_[at].target]}, directions_[at]);
  }
  return std::move(builder_).finish(
      {default_direction, nodes_with_ids_ > 0 ? IdOrigin::unknown : IdOrigin::writer});
}

NodeLinkLists::Match NodeLinkLists::match_ends() {
  std::size_t known_ids = 0;
  for (Node end = 0; nodes_with_ids_ > 0 && end < ends_.size(); ++end) {
    known_ids += builder_.ids().find(ends_.text(end)) ? 1 : 0;
  }
  if (!listed_.empty() && known_ids < ends_.size()) {
    const std::optional<Match> by_position = match_by_position();
    const std::optional<Match> by_name = match_by_name();
    if (by_position && by_name && names_are_integers_ && by_position != by_name) {
      position_.fail_whole_file(
          "the links' numbers could be the nodes' names or their positions; give each node an "
          "\"id\", and use that in the links");
    }
    // If some of the numbers are ids as well, the file may only lack a node.
    const auto& report = known_ids > 0 && options_.warning ? options_.warning : options_.notice;
    if (by_position && nodes_with_ids_ > 0 && report) {
      report(position_.file_name() +
             ": the links' numbers are not all ids, so they are read as positions in the list "
             "of nodes, counted from 0");
    }
    if (by_position) return *by_position;
    if (by_name) return *by_name;
    if (known_ids == 0) {
      position_.fail_whole_file(
          "some links refer to no node by its id, its position or a name that it alone has; give "
          "each node an \"id\", and use that in the links");
    }
  }
  Match by_id;
  for (Node end = 0; end < ends_.size(); ++end) by_id.push_back(builder_.mention(ends_.text(end)));
  return by_id;
}

std::optional<NodeLinkLists::Match> NodeLinkLists::match_by_position() const {
  if (!ends_are_integers_) return std::nullopt;
  Match nodes;
  for (Node end = 0; end < ends_.size(); ++end) {
    const auto position = parse_number<std::size_t>(ends_.text(end));
    if (!position || *position >= listed_.size()) return std::nullopt;
    nodes.push_back(listed_[*position]);
  }
  return nodes;
}

std::optional<NodeLinkLists::Match> NodeLinkLists::match_by_name() const {
  Match nodes;
  for (Node end = 0; end < ends_.size(); ++end) {
    const std::optional<Node> name = names_.find(ends_.text(end));
    if (!name || owner_of_name_[*name] == several_owners) return std::nullopt;
    nodes.push_back(owner_of_name_[*name]);
  }
  return nodes;
}

}  // namespace wormpath
