// Finds the lists of nodes and links in a JSON object. NetworkX and d3 have them at the top,
// Cytoscape under "elements", and the JSON Graph Format under "graph".
#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>

#include "formats/graphs/graph_readers.hpp"
#include "formats/graphs/node_link_lists.hpp"
#include "formats/syntax/json_reader.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

class NodeLinkReader {
 public:
  NodeLinkReader(TextReader text, const ReadOptions& options)
      : json_(std::move(text)), lists_(json_.position(), options) {}

  GraphFile read() && {
    read_members(Level::top);
    json_.expect_end();
    if (!has_link_list_ && (!has_node_list_ || has_other_list_)) {
      json_.position().fail_whole_file(
          "this JSON object has no list called \"links\" or \"edges\"; save a graph with "
          "NetworkX's "
          "node_link_data, or a table with one object for each row (orient=\"records\" in pandas)");
    }
    return std::move(lists_).finish(direction_.value_or(EdgeDirection::one_way));
  }

 private:
  enum class Level : std::uint8_t { top, wrapped };

  void read_members(Level level) {
    json_.enter();
    while (const std::optional<std::string> written_key = json_.next_key()) {
      const std::string key = ascii_lowercase(*written_key);
      const char start = json_.peek();
      if ((key == "nodes" || key == "vertices") && (start == '[' || start == '{')) {
        read_nodes();
      } else if ((key == "links" || key == "edges") && start == '[') {
        read_links();
      } else if (key == "directed") {
        read_direction(level);
      } else if (key == "options" && start == '{') {
        const JsonField* type = json_.read_record().find("type");  // graphology writes this.
        if (type != nullptr && type->text == "undirected") direction_ = EdgeDirection::both_ways;
      } else if ((key == "graph" || key == "elements") && start == '{' && level == Level::top) {
        read_members(Level::wrapped);
      } else {
        has_other_list_ |= start == '[' || start == '{';
        json_.skip_value();
      }
    }
  }

  void read_nodes() {
    if (std::exchange(has_node_list_, true)) fail_on_second_list("nodes");
    const bool is_keyed = json_.peek() == '{';
    json_.enter();
    if (is_keyed) {
      while (const auto key = json_.next_key()) lists_.add_node(json_.read_record(), *key);
    } else {
      while (json_.next_item()) lists_.add_node(json_.read_record(), "");
    }
  }

  void read_links() {
    has_link_list_ = true;
    const bool had_links = has_links_;
    for (json_.enter(); json_.next_item(); has_links_ = true) {
      if (had_links) fail_on_second_list("links or edges");
      lists_.add_link(json_.read_record());
    }
  }

  /// NetworkX keeps its user's attributes under "graph", so the value at the top overrides theirs.
  void read_direction(Level level) {
    const JsonRecord& value = json_.read_record();
    if (level == Level::wrapped && direction_) return;
    const std::string word = ascii_lowercase(value.fields.empty() ? "" : value.fields[0].text);
    if (word == "true" || word == "1") {
      direction_ = EdgeDirection::one_way;
    } else if (word == "false" || word == "0") {
      direction_ = EdgeDirection::both_ways;
    } else if (word != "null") {
      json_.position().fail(fmt::format("\"directed\" is {}; write true or false", excerpt(word)));
    }
  }

  [[noreturn]] void fail_on_second_list(std::string_view items) const {
    json_.position().fail(fmt::format("this is a second list of {}; keep only one", items));
  }

  JsonReader json_;
  NodeLinkLists lists_;
  std::optional<EdgeDirection> direction_;
  bool has_node_list_ = false;
  bool has_link_list_ = false;
  bool has_links_ = false;
  bool has_other_list_ = false;  ///< Whether a skipped member could hold links in another form.
};

}  // namespace

GraphFile read_node_link(TextReader text, const ReadOptions& options) {
  return NodeLinkReader(std::move(text), options).read();
}

}  // namespace wormpath
