// Reads GEXF, the format of Gephi. A dynamic graph is read as the union of all its times.
#include <fmt/format.h>

#include <map>
#include <string>
#include <vector>

#include "formats/graphs/xml_graph_handler.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

class GexfHandler final : public XmlGraphHandler {
 public:
  GexfHandler(GraphFileBuilder& builder, const TextPosition& position)
      : builder_(builder), position_(position) {}

  void open(const XmlTag& tag) override {
    if (tag.name == "edge") {
      builder_.add_edge(tag["source"], tag["target"], direction_in(tag, "type"));
    } else if (tag.name == "node") {
      open_nodes_.push_back(builder_.add_node(tag["id"]));
      builder_.set_label(open_nodes_.back(), LabelKey::label, tag["label"]);
    } else if (tag.name == "attvalue" && !open_nodes_.empty()) {
      const auto key = label_keys_.find(tag.find("for").value_or(tag["id"]));
      if (key != label_keys_.end())
        builder_.set_label(open_nodes_.back(), key->second, tag["value"]);
    } else if (tag.name == "attributes") {
      describes_nodes_ = tag["class"] == "node";
    } else if (tag.name == "attribute" && describes_nodes_) {
      if (const auto key = label_key_for(tag["title"])) label_keys_.emplace(tag["id"], *key);
    } else if (tag.name == "graph") {
      open_graph(tag);
    }
  }

  void close(std::string_view name) override {
    if (name == "node") open_nodes_.pop_back();
  }

  GraphFileBuilder::Rules rules() const override { return {.default_direction = edge_default_}; }

 private:
  void open_graph(const XmlTag& tag) {
    if (++graph_count_ > 1) {
      position_.fail("the file holds a second graph; save each graph in a file of its own");
    }
    // Old versions of Gephi write "mixed", and then give each directed edge its type.
    if (tag["defaultedgetype"] == "mixed") return;
    edge_default_ = direction_in(tag, "defaultedgetype").value_or(edge_default_);
  }

  std::optional<EdgeDirection> direction_in(const XmlTag& tag, std::string_view attribute) const {
    const std::string word = ascii_lowercase(trim(tag[attribute]));
    if (word.empty()) return std::nullopt;
    if (word == "directed") return EdgeDirection::one_way;
    if (word == "undirected" || word == "mutual") return EdgeDirection::both_ways;
    position_.fail(fmt::format("the {} of this {} is {}; write directed, undirected or mutual",
                               attribute, tag.name, excerpt(tag[attribute])));
  }

  GraphFileBuilder& builder_;
  const TextPosition& position_;
  std::vector<Node> open_nodes_;  ///< In a hierarchy, one node's element holds those of others.
  std::map<std::string, LabelKey, std::less<>> label_keys_;  ///< By the id of the attribute.
  EdgeDirection edge_default_ = EdgeDirection::both_ways;
  bool describes_nodes_ = false;  ///< Whether the latest `attributes` element is about nodes.
  int graph_count_ = 0;
};

}  // namespace

std::unique_ptr<XmlGraphHandler> make_gexf_handler(GraphFileBuilder& builder,
                                                   const TextPosition& position) {
  return std::make_unique<GexfHandler>(builder, position);
}

}  // namespace wormpath
