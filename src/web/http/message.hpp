// The requests and replies that pass between HttpServer and the routes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace wormpath::web {

/// A request whose headers have been read. Its functions work only while it is being handled.
struct Request {
  std::string method{};
  std::string path{};
  std::multimap<std::string, std::string> query{};
  /// Returns every value of a header. The case of its name does not matter.
  std::function<std::vector<std::string>(const std::string&)> header{};
  /// Reads the body of a POST, once. Throws Refusal if it is malformed, or if it has more than the
  /// given number of bytes after any chunking and compression are undone.
  std::function<std::string(std::size_t)> read_body{};
  /// Whether the client has hung up, or the server is stopping.
  std::function<bool()> is_abandoned{};

  /// Returns the first value of a parameter of the query, or "" if it has none.
  std::string parameter(const std::string& name) const {
    const auto [first, last] = query.equal_range(name);
    return first == last ? "" : first->second;
  }
};

struct Reply {
  int status = 200;
  std::string content_type{};
  std::string body{};
  std::map<std::string, std::string> headers{};
};

/// Why a request is refused. Each value has an HTTP status, and a word for the page's scripts.
enum class Ground : std::uint8_t {
  bad_request,
  token,
  origin,
  not_found,
  question_gone,
  group_gone,
  handle_gone,
  too_large,
  internal,
  api_failed,
  busy,
};

/// Ends the handling of a request. Its text is one or more sentences that the user may be shown.
class Refusal : public std::runtime_error {
 public:
  Refusal(Ground ground, const std::string& text) : std::runtime_error(text), ground_(ground) {}

  Reply reply() const;

 private:
  Ground ground_;
};

/// Returns the media type for a file name's extension.
std::string content_type_for(std::string_view file_name);

}  // namespace wormpath::web
