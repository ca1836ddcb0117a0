#pragma once

#include <optional>

#include "routing/labels/label_index.hpp"

namespace wormpath {

/// Builds the label index of an undirected graph, from which shortest paths can be read without a
/// search. Returns nothing if `options.keep_going` cancelled the build. Throws an Error of the kind
/// `index_limit` if the index would be too large.
std::optional<LabelIndex> build_label_index(const Adjacency& graph,
                                            const LabelIndex::BuildOptions& options);

}  // namespace wormpath
