// The HTTP requests and responses that pass between the endpoint and the transport.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "http/rate.hpp"
#include "text/strings.hpp"

namespace wormpath {

/// The header fields of a response, with their names in lower case.
class Headers {
 public:
  using Field = std::pair<std::string, std::string>;

  Headers() = default;
  Headers(std::initializer_list<Field> fields) {
    for (const auto& [name, value] : fields) add(name, value);
  }

  void add(std::string_view name, std::string_view value) {
    fields_.emplace_back(ascii_lowercase(trim(name)), trim(value));
  }
  /// Appends a folded line to the previous field's value (RFC 9112, section 5.2).
  void continue_last(std::string_view more) {
    if (!fields_.empty()) fields_.back().second.append(" ").append(trim(more));
  }
  /// `name` must be in lower case. Repeated fields are joined with commas, as RFC 9110 allows.
  std::optional<std::string> find(std::string_view name) const {
    std::optional<std::string> joined;
    for (const auto& [field, value] : fields_) {
      if (field == name) joined = joined ? *joined + ", " + value : value;
    }
    return joined;
  }
  const std::vector<Field>& fields() const { return fields_; }

 private:
  std::vector<Field> fields_;
};

/// A GET request or, if it has a body, a POST of JSON. The token is added only as it is sent, so a
/// Request is safe to log.
struct Request {
  std::string url;
  std::string body;
  std::string etag;  ///< If not empty, it is sent as If-None-Match.
  PagePosition page = PagePosition::first;
  Charge charge{};
  /// Whether it goes to another server than the API's own, and so is sent without the token.
  bool is_for_other_host = false;

  std::string_view method() const { return body.empty() ? "GET" : "POST"; }
};

/// Why no complete response arrived.
enum class TransportFault {
  none,
  unreachable,  ///< No connection was made, so the server saw nothing.
  untrusted,    ///< The server's certificate could not be verified, so nothing was sent.
  broken,       ///< The connection was reset or timed out, or the body was cut off.
  too_large,
};

struct Response {
  TransportFault fault = TransportFault::none;
  std::string fault_text;
  int status = 0;
  Headers headers;
  std::string body;

  bool reached_server() const {
    return fault != TransportFault::unreachable && fault != TransportFault::untrusted;
  }
};

}  // namespace wormpath
