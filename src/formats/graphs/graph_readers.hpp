// The readers of the graph formats, for `open_input`. Each streams its file, and throws Error if
// the file is truncated or damaged, or if it holds anything but one graph. docs/input-files.md
// describes what they accept.
#pragma once

#include "formats/graphs/graph_file.hpp"
#include "formats/read_options.hpp"
#include "text/text_reader.hpp"

namespace wormpath {

/// Reads GraphML or GEXF, as the root element says.
GraphFile read_xml_graph(TextReader text, const ReadOptions& options);

GraphFile read_gml(TextReader text, const ReadOptions& options);

GraphFile read_pajek(TextReader text, const ReadOptions& options);

/// Reads a JSON object with a list of nodes and a list of links, as NetworkX and d3 have it.
GraphFile read_node_link(TextReader text, const ReadOptions& options);

}  // namespace wormpath
