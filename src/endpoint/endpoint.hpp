#pragma once

#include <optional>
#include <span>
#include <string>

#include "endpoint/config.hpp"
#include "endpoint/names.hpp"
#include "endpoint/reply.hpp"
#include "http/url.hpp"

namespace wormpath {

/// A configured API: makes its requests and reads its replies.
class Endpoint {
 public:
  /// Throws Error if the base URL or the token is unusable.
  Endpoint(EndpointConfig config, std::string_view token);

  const EndpointConfig& config() const { return config_; }
  const Credentials& credentials() const { return credentials_; }
  const NameParser& names() const { return names_; }
  const Url& base() const { return base_; }
  /// Equal for two endpoints only if their lists can share a store.
  std::string identity() const;

  /// Whether list URLs take the name, which can change, and not the id.
  bool lists_go_by_name() const;
  /// Whether that question's reply could be another node's list, with no sign of it.
  bool may_mistake_owner(const Question& question) const;
  bool can_look_up(const Profile& node) const;
  /// An http or https address; empty if there is none.
  std::string profile_url(const Profile& node) const;

  /// The one request that asks all of the questions. They must be of one kind, and no more than
  /// the configuration allows.
  Request request_for(std::span<const Question> questions) const;
  /// A reply to each question. `url` is the one that answered, after any redirect. Pure.
  std::vector<Reply> read(std::span<const Question> questions, const Response& response,
                          const std::string& url) const;
  /// Reads one node's part of a batch reply, given as JSON text, as a page of that node's list.
  Reply read_part(const Question& question, std::string part) const;

 private:
  EndpointConfig config_;
  EndpointConfig part_config_;  ///< As a part of a batch is read.
  Url base_;
  Credentials credentials_;
  NameParser names_;
};

}  // namespace wormpath
