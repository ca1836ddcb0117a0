// Reads GraphML as NetworkX, igraph, Gephi, yEd and wormpath write it. The graphs nested in a node
// become part of the one graph.
#include <fmt/format.h>

#include <map>
#include <string>
#include <vector>

#include "formats/graphs/xml_graph_handler.hpp"
#include "text/characters.hpp"
#include "text/escape.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

class GraphmlHandler final : public XmlGraphHandler {
 public:
  GraphmlHandler(GraphFileBuilder& builder, const TextPosition& position)
      : builder_(builder), position_(position) {}

  void open(const XmlTag& tag) override {
    Element element = open_.empty() ? Element{Kind::root} : open_.back();
    if (!open_.empty()) element.kind = open_child(tag, element);
    open_.push_back(element);
  }

  void close(std::string_view) override {
    const Element closed = open_.back();
    open_.pop_back();
    if (closed.kind == Kind::label)
      builder_.set_label(closed.node, closed.label_key, restored(text_));
    if (closed.kind == Kind::discreet) builder_.set_discreet(closed.node, trim(text_));
  }

  void text(std::string_view piece) override {
    if (open_.back().kind != Kind::label && open_.back().kind != Kind::discreet) return;
    position_.check_token_size("a label", text_.append(piece).size());
  }

  GraphFileBuilder::Rules rules() const override {
    return {.id_origin = is_our_export() ? IdOrigin::wormpath : id_origin_};
  }

 private:
  enum class Kind : std::uint8_t { root, graph, node, edge, label, discreet, node_data, ignored };

  /// An open element. It inherits all but its kind from its parent.
  struct Element {
    Kind kind = Kind::ignored;
    EdgeDirection edge_default = EdgeDirection::one_way;
    Node node = 0;
    LabelKey label_key = LabelKey::label;
  };

  bool is_our_export() const { return has_ring_ && has_state_; }

  /// Undoes the escapes that an export gives to direction marks. The result is valid until the next
  /// call.
  std::string_view restored(std::string_view text) {
    if (!is_our_export() || text.find('\\') == text.npos) return text;
    return restored_ = restore_direction_marks(text);
  }

  /// Handles a start tag and returns its kind. `element` is a copy of its parent, to be updated.
  Kind open_child(const XmlTag& tag, Element& element) {
    const Kind parent = element.kind;
    if (parent == Kind::node_data) return open_drawing(tag, element);
    if (parent == Kind::ignored || parent == Kind::label || parent == Kind::discreet) {
      return Kind::ignored;
    }
    if (tag.name == "edge") {
      add_edge(tag, element.edge_default);
      return Kind::edge;
    }
    if (tag.name == "data") return parent == Kind::node ? open_data(tag, element) : Kind::ignored;
    if (tag.name == "node") {
      element.node = builder_.add_node(restored(tag["id"]));
      return Kind::node;
    }
    if (tag.name == "graph") {
      open_graph(tag, element);
      return Kind::graph;
    }
    if (tag.name == "key") declare_key(tag);
    if (tag.name == "hyperedge") {
      position_.fail("hyperedges are not read; replace each with edges between pairs of nodes");
    }
    if (tag.name == "locator") {
      position_.fail("a part of this graph is in another file, which is not read; save it whole");
    }
    // An unknown element may wrap nodes or edges, which must not be lost.
    return tag.name == "key" || tag.name == "desc" ? Kind::ignored : parent;
  }

  void open_graph(const XmlTag& tag, Element& element) {
    if (element.kind == Kind::root && ++graph_count_ > 1) {
      position_.fail("the file holds a second graph; save each graph in a file of its own");
    }
    if (const auto value = tag.find("edgedefault")) {
      element.edge_default = parse_direction(*value, "edgedefault", "directed", "undirected");
    }
  }

  void add_edge(const XmlTag& tag, EdgeDirection direction) {
    if (const auto value = tag.find("directed")) {
      const std::string_view word = *value == "1" ? "true" : *value == "0" ? "false" : *value;
      direction = parse_direction(word, "directed", "true", "false");
    }
    if (!is_our_export()) return builder_.add_edge(tag["source"], tag["target"], direction);
    const std::string source(restored(tag["source"]));
    builder_.add_edge(source, restored(tag["target"]), direction);
  }

  EdgeDirection parse_direction(std::string_view value, std::string_view attribute,
                                std::string_view one_way, std::string_view both_ways) const {
    const std::string word = ascii_lowercase(trim(value));
    if (word == one_way) return EdgeDirection::one_way;
    if (word == both_ways) return EdgeDirection::both_ways;
    position_.fail(
        fmt::format("{} is {}; write {} or {}", attribute, excerpt(value), one_way, both_ways));
  }

  void declare_key(const XmlTag& tag) {
    const std::string_view id = tag["id"];
    const std::string_view domain = tag.find("for").value_or("all");
    if (domain != "node" && domain != "all") return;
    const std::string_view attribute = tag.find("attr.name").value_or(id);
    attributes_.emplace(id, attribute);
    // Other programs give the keys new ids when they save an export again.
    has_ring_ |= attribute == "ring";
    has_state_ |= attribute == "state";
    if (id.starts_with("v_") && id.substr(2) == attribute) id_origin_ = IdOrigin::igraph;
  }

  Kind open_data(const XmlTag& tag, Element& element) {
    const auto declared = attributes_.find(tag["key"]);
    const std::string_view attribute =
        declared != attributes_.end() ? std::string_view(declared->second) : tag["key"];
    text_.clear();
    if (attribute == "discreet") return Kind::discreet;
    std::optional<LabelKey> key = label_key_for(attribute);
    if (attribute == "id" && id_origin_ == IdOrigin::igraph) key = LabelKey::other;
    if (!key) return Kind::node_data;
    element.label_key = *key;
    return Kind::label;
  }

  /// Looks for the text that yEd draws on a node. yEd Live puts it in `Text` or `Label.Text`.
  Kind open_drawing(const XmlTag& tag, Element& element) {
    if (tag.name != "NodeLabel" && tag.name != "Label.Text" &&
        (tag.name != "Label" || !tag.find("Text"))) {
      return Kind::node_data;
    }
    if (id_origin_ == IdOrigin::unknown) id_origin_ = IdOrigin::writer;
    text_ = tag["Text"];
    element.label_key = LabelKey::other;
    return Kind::label;
  }

  GraphFileBuilder& builder_;
  const TextPosition& position_;
  std::vector<Element> open_;
  bool has_ring_ = false;
  bool has_state_ = false;
  std::string restored_;
  /// The name of the attribute that each of the nodes' keys stands for.
  std::map<std::string, std::string, std::less<>> attributes_;
  std::string text_;
  IdOrigin id_origin_ = IdOrigin::unknown;
  int graph_count_ = 0;
};

}  // namespace

std::unique_ptr<XmlGraphHandler> make_graphml_handler(GraphFileBuilder& builder,
                                                      const TextPosition& position) {
  return std::make_unique<GraphmlHandler>(builder, position);
}

}  // namespace wormpath
