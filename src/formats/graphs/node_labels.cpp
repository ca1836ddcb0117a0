#include "formats/graphs/node_labels.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Replaces each control character, and the blanks around it, with one space.
std::string label_on_one_line(std::string_view text) {
  std::string line;
  const auto append = [&](std::string_view part) {
    part = trim(part);
    if (!part.empty()) line.append(line.empty() ? "" : " ").append(part);
  };
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t width = text[at] == '\xc2' ? 2 : 1;
    if (has_control_character(text.substr(at, width))) {
      append(text.substr(0, at));
      text.remove_prefix(std::exchange(at, 0) + width);
    } else {
      ++at;
    }
  }
  append(text);
  return line;
}

/// Whether the ids are the numbers from 0 or 1 up to the number of nodes, with or without an "n".
bool ids_count_the_nodes(const IdTable& ids) {
  for (Node node = 0; node < ids.size(); ++node) {
    const std::string_view id = ids.text(node);
    const auto number = parse_number<std::uint64_t>(id.substr(id.starts_with('n') ? 1 : 0));
    if (!number || *number > ids.size()) return false;
  }
  return true;
}

}  // namespace

std::optional<LabelKey> label_key_for(std::string_view attribute) {
  const std::string lower = ascii_lowercase(attribute);
  if (lower == "label") return LabelKey::label;
  if (lower == "name") return LabelKey::name;
  return std::nullopt;
}

std::string_view NodeLabels::Column::operator[](Node node) const {
  if (node >= text_of_node.size() || text_of_node[node] == none) return "";
  return texts.text(text_of_node[node]);
}

std::size_t NodeLabels::Column::count_informative(const IdTable& ids) const {
  std::vector<bool> seen(texts.size());
  for (Node node = 0; node < text_of_node.size(); ++node) {
    const Node text = text_of_node[node];
    if (text != none && texts.text(text) != ids.text(node)) seen[text] = true;
  }
  return std::count(seen.begin(), seen.end(), true);
}

bool NodeLabels::Column::resembles(const IdTable& ids) const {
  for (Node node = 0; node < text_of_node.size(); ++node) {
    const std::string_view label = (*this)[node];
    if (label.empty() || label == ids.text(node)) continue;
    if (ids.find(label) || (is_integer(label) && is_integer(ids.text(node)))) return true;
  }
  return false;
}

std::optional<IdTable> NodeLabels::Column::as_ids(const IdTable& ids) const {
  IdTable renamed;
  for (Node node = 0; node < ids.size(); ++node) {
    const std::string_view label = (*this)[node];
    if (renamed.intern(label.empty() ? ids.text(node) : label) != node) return std::nullopt;
  }
  return renamed;
}

bool NodeLabels::set(Node node, LabelKey key, std::string_view text) {
  std::string line;
  if (has_control_character(text)) text = line = label_on_one_line(text);
  if (text.empty() || text.size() > max_id_bytes) return true;
  Column& column = columns_[static_cast<std::size_t>(key)];
  if (node >= column.text_of_node.size()) column.text_of_node.resize(node + 1, Column::none);
  if (column.text_of_node[node] != Column::none) return column[node] == text;
  column.text_of_node[node] = column.texts.intern(text);
  return true;
}

void NodeLabels::apply_to(GraphFile& file, IdOrigin origin) const {
  if (origin == IdOrigin::wormpath) file.id_kind = GraphFile::IdKind::exported;
  std::vector<const Column*> ranked;
  for (const Column& column : columns_) ranked.push_back(&column);
  if (origin == IdOrigin::igraph) std::swap(ranked[0], ranked[1]);
  std::erase_if(ranked, [](const Column* column) { return column->texts.size() == 0; });
  if (ranked.empty()) return;

  bool is_serial = origin == IdOrigin::writer || origin == IdOrigin::igraph;
  if (is_serial && ranked[0]->resembles(file.ids)) {
    if (std::optional<IdTable> renamed = ranked[0]->as_ids(file.ids))
      file.ids = std::move(*renamed);
  }
  // Labels that are the ids, as NetworkX writes them for the nodes 0, 1, 2, make the ids real.
  if (ranked[0]->count_informative(file.ids) == 0) is_serial = false;

  // An attribute can also hold a category that many nodes share, so the most varied one is shown.
  std::stable_sort(ranked.begin(), ranked.end(), [&](const Column* one, const Column* other) {
    return one->count_informative(file.ids) > other->count_informative(file.ids);
  });
  const Column& shown = *ranked[0];
  if (origin == IdOrigin::unknown) {
    is_serial = ids_count_the_nodes(file.ids) && 2 * shown.texts.size() > file.ids.size();
  }
  if (is_serial && !shown.resembles(file.ids)) file.id_kind = GraphFile::IdKind::serial;
  for (const Column* column : ranked) {
    for (Node node = 0; node < column->text_of_node.size(); ++node) {
      file.names.add(node, file.ids.text(node), (*column)[node]);
    }
  }
}

}  // namespace wormpath
