// Reads HTTP responses for Endpoint, except whole batches of lists, which batch_reply.hpp splits
// up. The main rule is that no failure may be mistaken for a list, least of all for an empty one.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "endpoint/endpoint.hpp"

namespace wormpath {

/// Returns a Reply for each question. `url` is the one that answered, after any redirect.
std::vector<Reply> read_reply(const Endpoint& endpoint, std::span<const Question> questions,
                              const Response& response, const std::string& url);

/// Reads a page of a list by the pointers and rules of `config`, in place of the endpoint's own.
Reply read_page_reply(const Endpoint& endpoint, const EndpointConfig& config,
                      const Question& question, const Response& response, const std::string& url);

/// Reads one node's part of a batch reply as a page of its list, by the pointers and rules of
/// `part_config`. The caller works out whether the list has more pages.
Reply read_batch_part(const Endpoint& endpoint, const EndpointConfig& part_config,
                      Direction direction, std::string part);

}  // namespace wormpath
