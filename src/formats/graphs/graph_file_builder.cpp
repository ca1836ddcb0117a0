#include "formats/graphs/graph_file_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "text/characters.hpp"

namespace wormpath {

Node GraphFileBuilder::add_node(std::string_view id) {
  const Node node = mention(id);
  declared_[node] = declared_[node] == Declared::never ? Declared::once : Declared::repeatedly;
  return node;
}

Node GraphFileBuilder::mention(std::string_view id) {
  check_id(id);
  number_queued_edges();
  const Node node = file_.ids.intern(id);
  if (node == declared_.size()) declared_.push_back(Declared::never);
  return node;
}

void GraphFileBuilder::number_queued_edges() {
  numberer_.flush();
  declared_.resize(file_.ids.size(), Declared::never);
}

void GraphFileBuilder::check_id(std::string_view id) const {
  const auto is_printable_ascii = [](char byte) { return byte >= ' ' && byte <= '~'; };
  if (!id.empty() && id.size() <= max_id_bytes &&
      std::all_of(id.begin(), id.end(), is_printable_ascii))
    return;
  if (id.empty())
    position_.fail("a node or an end of an edge has no id; give it one, or remove it");
  if (id.size() > max_id_bytes) {
    position_.fail(fmt::format("the id {} is longer than the limit of {} bytes; shorten it",
                               excerpt(id), max_id_bytes));
  }
  check_encoding(id);
  if (has_control_character(id)) {
    position_.fail(
        fmt::format("the id {} holds a control character or a line break; remove it", excerpt(id)));
  }
}

void GraphFileBuilder::set_label(Node node, LabelKey key, std::string_view text) {
  check_encoding(text);
  if (!labels_.set(node, key, text) && declared_[node] == Declared::repeatedly) {
    position_.fail(fmt::format("two nodes have the id {}; give the one labelled {} its own id",
                               excerpt(file_.ids.text(node)), excerpt(text)));
  }
}

void GraphFileBuilder::add_edge(Link link, std::optional<EdgeDirection> direction) {
  number_queued_edges();
  file_.links.push_back(link);
  note_edge(direction);
}

void GraphFileBuilder::add_edge(std::string_view source, std::string_view target,
                                std::optional<EdgeDirection> direction) {
  check_id(source);
  check_id(target);
  numberer_.add(source, target);
  note_edge(direction);
}

void GraphFileBuilder::note_edge(std::optional<EdgeDirection> direction) {
  file_.both_ways.push_back(direction == EdgeDirection::both_ways);
  has_own_direction_.push_back(direction.has_value());
  report_links_read(file_.both_ways.size(), options_);
}

GraphFile GraphFileBuilder::finish(const Rules& rules) && {
  number_queued_edges();
  check_undeclared_nodes(rules.undeclared);
  if (rules.default_direction == EdgeDirection::both_ways) {
    for (std::size_t edge = 0; edge < file_.both_ways.size(); ++edge) {
      if (!has_own_direction_[edge]) file_.both_ways[edge] = true;
    }
  }
  labels_.apply_to(file_, rules.id_origin);
  return std::move(file_);
}

void GraphFileBuilder::check_encoding(std::string_view text) const {
  if (valid_utf8_prefix(text) == text.size()) return;
  position_.fail(fmt::format(
      "{} is not valid UTF-8; save the file as UTF-8, or pass $(encoding) (such as CP1252)",
      excerpt(text)));
}

void GraphFileBuilder::check_undeclared_nodes(UndeclaredNodes rule) const {
  const auto first = std::find(declared_.begin(), declared_.end(), Declared::never);
  if (first == declared_.end()) return;
  const auto count = static_cast<std::size_t>(std::count(first, declared_.end(), Declared::never));
  const std::string problem = fmt::format(
      "the edges name {} that the file does not declare, such as {}", counted(count, "node"),
      excerpt(file_.ids.text(static_cast<Node>(first - declared_.begin()))));
  if (rule == UndeclaredNodes::refused) {
    position_.fail_whole_file(problem + "; declare every node, or save the file again");
  }
  const auto& report = options_.warning ? options_.warning : options_.notice;
  if (report && count < declared_.size()) {
    report(fmt::format("{}: {}; they were added", position_.file_name(), problem));
  }
}

}  // namespace wormpath
