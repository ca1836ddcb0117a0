// Reads the reply to a batch, which is one request for pages of several nodes' lists. The piece of
// the reply that is about one node is called that node's part.
#pragma once

#include <span>
#include <vector>

#include "endpoint/endpoint.hpp"

namespace wormpath {

/// Returns a Reply for each question. If a node's part is missing or doubtful in any way, its Reply
/// is `rejected`, and the node must be requested by itself.
std::vector<Reply> read_batch_reply(const Endpoint& endpoint, std::span<const Question> questions,
                                    const Response& response);

}  // namespace wormpath
