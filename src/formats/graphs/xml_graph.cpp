#include <fmt/format.h>

#include <memory>
#include <utility>

#include "formats/graphs/graph_readers.hpp"
#include "formats/graphs/xml_graph_handler.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Chooses a handler by the root element, and forwards the document to it.
class RootDispatcher final : public XmlHandler {
 public:
  RootDispatcher(XmlParser& parser, GraphFileBuilder& builder)
      : parser_(parser), builder_(builder) {}

  void open(const XmlTag& tag) override {
    if (!chosen_) choose(tag.name);
    chosen_->open(tag);
  }
  void close(std::string_view name) override { chosen_->close(name); }
  void text(std::string_view piece) override { chosen_->text(piece); }
  GraphFileBuilder::Rules rules() const { return chosen_->rules(); }

 private:
  void choose(std::string_view root) {
    if (root == "graphml") {
      parser_.name_format("GraphML");
      chosen_ = make_graphml_handler(builder_, parser_);
    } else if (root == "gexf") {
      parser_.name_format("GEXF");
      chosen_ = make_gexf_handler(builder_, parser_);
    } else {
      parser_.fail(fmt::format(
          "this is {}, which is not read; export it as GraphML, GEXF or CSV",
          ascii_lowercase(root) == "html" ? "HTML" : "XML with the root element " + excerpt(root)));
    }
  }

  XmlParser& parser_;
  GraphFileBuilder& builder_;
  std::unique_ptr<XmlGraphHandler> chosen_;
};

}  // namespace

GraphFile read_xml_graph(TextReader text, const ReadOptions& options) {
  XmlParser parser(std::move(text));
  GraphFileBuilder builder(parser, options);
  RootDispatcher dispatcher(parser, builder);
  parser.parse_all(dispatcher);
  return std::move(builder).finish(dispatcher.rules());
}

}  // namespace wormpath
