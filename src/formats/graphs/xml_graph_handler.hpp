// The handlers that `read_xml_graph` chooses between.
#pragma once

#include <memory>

#include "formats/graphs/graph_file_builder.hpp"
#include "formats/syntax/xml_parser.hpp"

namespace wormpath {

/// Passes the nodes and edges of an XML document to a GraphFileBuilder. It receives the whole
/// document, from the root's start tag on.
class XmlGraphHandler : public XmlHandler {
 public:
  /// Returns the rules for the builder, once the document has ended.
  virtual GraphFileBuilder::Rules rules() const = 0;
};

std::unique_ptr<XmlGraphHandler> make_graphml_handler(GraphFileBuilder& builder,
                                                      const TextPosition& position);
std::unique_ptr<XmlGraphHandler> make_gexf_handler(GraphFileBuilder& builder,
                                                   const TextPosition& position);

}  // namespace wormpath
