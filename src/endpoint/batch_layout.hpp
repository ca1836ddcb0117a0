// Lays out a batch, which is one request for pages of several nodes' lists. Building the request
// and reading its reply use the same layout.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "endpoint/batch_cursor.hpp"
#include "endpoint/config.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

/// The nodes that a batch asks about, in the order in which the request names them.
struct BatchLayout {
  struct Entry {
    Profile node;
    std::string key;  ///< The node's id or name, whichever the request uses.
    /// The server's cursor for each list, indexed by Direction. It is unset if that list is not
    /// requested, and an empty string for the first page.
    std::array<std::optional<std::string>, 2> cursors;
  };
  std::vector<Entry> nodes;
  /// For each question, the index of its node in `nodes`. It is `nodes.size()` if a shared cursor
  /// fixed the nodes, and the question's node is not among them under that key.
  std::vector<std::size_t> node_indexes;
  std::string token;  ///< With shared paging, the continuation token, if any.
  /// With shared paging, the nodes whose lists `token` may continue.
  std::vector<std::string> in_progress;
  bool typed = false;  ///< Whether the nodes are names that a user typed.
};

/// Groups the questions by node. With shared paging, a cursor in the first question fixes the set
/// of nodes, and the other questions must be about nodes in that set.
BatchLayout layout_of(const ListBatchConfig& batch, std::span<const Question> questions);

/// Replaces {nodes} in a JSON body with the template `batch.each`, filled in for every node.
std::string fill_batch_body(const EndpointConfig& config, const BatchLayout& layout,
                            const std::string& body);

/// Returns the name of the reply's member that holds the node's part or, if parts are not named,
/// the node's key.
std::string part_name(const ListBatchConfig& batch, const BatchLayout& layout, std::size_t index);

}  // namespace wormpath
