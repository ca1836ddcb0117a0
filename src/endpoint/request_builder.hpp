#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "endpoint/config.hpp"
#include "endpoint/reply.hpp"
#include "http/url.hpp"

namespace wormpath {

/// Turns Questions into an HTTP request for Endpoint, by filling in the configuration's templates.
class RequestBuilder {
 public:
  /// The arguments must outlive the builder.
  RequestBuilder(const EndpointConfig& config, const Url& base, const Credentials& credentials)
      : config_(config), base_(base), credentials_(credentials) {}

  /// Builds the one request that asks all of the questions, which must be of one kind.
  Request request_for(std::span<const Question> questions) const;
  /// Extracts the node's id from the URL of a list. Returns nothing if the URL does not match the
  /// configured template.
  std::optional<std::string> id_in(const std::string& url, Direction direction) const;

 private:
  std::string expand(const std::string& url_template, const Question& question) const;
  Request page_request(const Question& question) const;
  Parameters paging_parameters(const std::string& cursor) const;
  Request list_batch_request(std::span<const Question> questions) const;
  Request batch_request(const BatchConfig& batch, const Question& about,
                        const std::vector<std::string>& ids) const;

  const EndpointConfig& config_;
  const Url& base_;
  const Credentials& credentials_;
};

}  // namespace wormpath
