#pragma once

#include <optional>
#include <span>
#include <string>

#include "endpoint/config.hpp"
#include "endpoint/names.hpp"
#include "endpoint/reply.hpp"
#include "http/url.hpp"

namespace wormpath {

/// Parses the address that a server's paths are appended to. Throws Error if it is unusable.
Url parse_base_url(const std::string& text);

/// One configured API, as the oracle sees it. It turns Questions into HTTP requests, and HTTP
/// responses into Replies. It does no I/O.
class Endpoint {
 public:
  /// Throws Error if the base URL or the token is unusable.
  Endpoint(EndpointConfig config, std::string_view token);

  const EndpointConfig& config() const { return config_; }
  const Credentials& credentials() const { return credentials_; }
  const NameParser& names() const { return names_; }
  const Url& base() const { return base_; }
  /// Returns the address and the settings that determine what the lists contain. A store belongs to
  /// one identity.
  std::string identity() const;

  /// Whether list URLs contain the name, which can change, and not the id.
  bool lists_go_by_name() const;
  /// Whether the question requests a list by name. If the name has passed to another node, the
  /// reply is that node's list, and nothing in the reply reveals the mix-up.
  bool may_mistake_owner(const Question& question) const;
  /// Whether the API can look the node up by its name or, if it has none, by its id.
  bool can_look_up(const Profile& node) const;
  /// Returns the http or https address of the node's web page, or "" if there is none.
  std::string profile_url(const Profile& node) const;

  /// Builds the one request that asks all of the questions. They must be of one kind, and no more
  /// than the configuration allows in a request.
  Request request_for(std::span<const Question> questions) const;
  /// Returns a Reply for each question. `url` is the one that answered, after any redirect.
  std::vector<Reply> read(std::span<const Question> questions, const Response& response,
                          const std::string& url) const;
  /// Reads one node's part of a batch reply, given as JSON text, as a page of that node's list.
  Reply read_part(const Question& question, std::string part) const;

 private:
  EndpointConfig config_;
  /// `config_`, with the pointers and rules for one node's part of a batch reply.
  EndpointConfig part_config_;
  Url base_;
  Credentials credentials_;
  NameParser names_;
};

}  // namespace wormpath
