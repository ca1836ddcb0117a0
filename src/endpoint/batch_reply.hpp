#pragma once

#include <span>
#include <vector>

#include "endpoint/endpoint.hpp"

namespace wormpath {

/// Splits the reply to a request about several nodes' lists into a Reply for each question. A node
/// whose part is missing, or in any way doubtful, is `rejected`: it has to be asked about alone.
std::vector<Reply> read_batch_reply(const Endpoint& endpoint, std::span<const Question> questions,
                                    const Response& response);

}  // namespace wormpath
