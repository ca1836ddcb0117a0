// What a request about several nodes' lists asks for, and the cursors that lead on from its reply.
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

struct BatchLayout {
  struct Entry {
    Profile node;
    std::string key;  ///< Its id or its name, as the request has it.
    /// By Direction: set if that list is asked for, and empty for its first page.
    std::array<std::optional<std::string>, 2> cursors;
  };
  std::vector<Entry> nodes;
  std::vector<std::size_t> node_indexes;  ///< Of each question, in `nodes`.
  std::string token;                      ///< With shared paging.
  std::vector<std::string> in_progress;
  bool typed = false;
};

/// With shared paging, the first question's cursor decides on the nodes, and the other questions
/// must be about some of those.
BatchLayout order_of(const ListBatchConfig& batch, std::span<const Question> questions);

/// Writes `batch.each` out for every node, in place of {nodes} in a JSON body.
std::string fill_batch_body(const EndpointConfig& config, const BatchLayout& layout,
                            const std::string& body);

/// The name of a node's part in the reply, or else its key.
std::string part_name(const ListBatchConfig& batch, const BatchLayout& layout, std::size_t index);

}  // namespace wormpath
