#include "web/http/connection.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <charconv>
#include <chrono>
#include <climits>
#include <exception>
#include <utility>

#include "loopback/httplib_connection.hpp"
#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

constexpr std::size_t max_head_bytes = 32 << 10;
constexpr time_t max_silent_seconds = 30;

httplib::Headers security_headers() {
  return {{"Content-Security-Policy",
           "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
           "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
          {"Referrer-Policy", "no-referrer"},
          {"X-Content-Type-Options", "nosniff"},
          {"X-Frame-Options", "DENY"},
          {"Cache-Control", "no-store"},
          {"Cross-Origin-Opener-Policy", "same-origin"},
          {"Cross-Origin-Resource-Policy", "same-origin"}};
}

void copy_reply(Reply reply, httplib::Response& response) {
  response.status = reply.status;
  response.body = std::move(reply.body);
  response.headers.emplace("Content-Type", std::move(reply.content_type));
  response.headers.insert(reply.headers.begin(), reply.headers.end());
}

[[noreturn]] void refuse_large_body(std::size_t limit) {
  throw Refusal(Ground::too_large,
                fmt::format("This is too large: the limit is {} KiB.", with_commas(limit >> 10)));
}

/// Passes the requests of one connection to the handler, before their bodies are read.
class Exchange {
 public:
  Exchange(const loopback::Socket& socket, const Handler& handler)
      : socket_(socket), handler_(handler), stream_(socket.fd()) {
    using Routing = httplib::Server::HandlerResponse;
    server_.set_default_headers(security_headers());
    // These two settings only fill in the Keep-Alive header.
    server_.set_keep_alive_max_count(INT_MAX);
    server_.set_keep_alive_timeout(max_silent_seconds);
    server_.set_pre_routing_handler([this](const httplib::Request& raw, httplib::Response& out) {
      if (raw.method == "POST") return Routing::Unhandled;
      respond(raw, out, nullptr);
      return Routing::Handled;
    });
    server_.Post("/", [this](const httplib::Request& raw, httplib::Response& out,
                             const httplib::ContentReader& reader) { respond(raw, out, &reader); });
    server_.set_error_handler(httplib::Server::Handler(describe_parse_error));
    server_.set_post_routing_handler([this](const httplib::Request&, httplib::Response& out) {
      if (!has_unread_input_) return;
      out.headers.erase("Keep-Alive");
      out.headers.erase("Connection");
      out.headers.emplace("Connection", "close");
    });
  }

  /// Answers one request, and returns whether the connection stays open.
  bool serve_one() {
    using Sequel = loopback::HttplibConnection::Sequel;
    has_unread_input_ = true;
    stream_.limit_input(max_head_bytes);
    const Sequel sequel =
        server_.process_one(stream_, [this](httplib::Request& raw) { prepare(raw); });
    if (sequel == Sequel::nothing || !socket_.send_all(stream_.take_output())) return false;
    if (has_unread_input_) discard_input();
    return sequel == Sequel::reply && !has_unread_input_;
  }

 private:
  static void describe_parse_error(const httplib::Request& /*raw*/, httplib::Response& response) {
    if (!response.body.empty()) return;
    const std::string text = fmt::format(
        "The request is not valid HTTP, or its address or headers are too long (at most {} KiB).",
        max_head_bytes >> 10);
    Reply reply = Refusal(Ground::bad_request, text).reply();
    reply.status = response.status;
    copy_reply(std::move(reply), response);
  }

  /// Keeps cpp-httplib from matching the path against a regular expression, from parsing a form,
  /// and from compressing or slicing the reply.
  void prepare(httplib::Request& raw) {
    path_ = std::exchange(raw.path, "/");
    raw.headers.erase("Content-Type");
    raw.headers.erase("Accept-Encoding");
    raw.ranges.clear();
    has_unread_input_ =
        raw.has_header("Transfer-Encoding") ||
        (raw.has_header("Content-Length") && raw.get_header_value("Content-Length") != "0");
  }

  void respond(const httplib::Request& raw, httplib::Response& response,
               const httplib::ContentReader* reader) {
    const Request request{
        .method = raw.method == "HEAD" ? "GET" : raw.method,
        .path = path_,
        .query = raw.params,
        .header =
            [&raw](const std::string& name) {
              std::vector<std::string> values;
              for (auto [at, end] = raw.headers.equal_range(name); at != end; ++at)
                values.push_back(at->second);
              return values;
            },
        .read_body =
            [&](std::size_t limit) {
              return reader != nullptr && has_unread_input_ ? read_body(raw, *reader, limit) : "";
            },
        .is_abandoned = [this] { return is_hung_up(); }};
    try {
      copy_reply(handler_(request), response);
    } catch (const Refusal& refusal) {
      copy_reply(refusal.reply(), response);
    }
  }

  std::string read_body(const httplib::Request& raw, const httplib::ContentReader& reader,
                        std::size_t limit) {
    if (stated_length(raw) > limit) refuse_large_body(limit);
    socket_.send_all(stream_.take_output());  // The client may be waiting for "100 Continue".
    // The lines between chunks take room too, so the bytes on the wire get a looser limit.
    stream_.limit_input(2 * limit);
    std::string body;
    bool fits = true;
    const bool is_whole = reader([&](const char* data, std::size_t size) {
      fits = body.size() + size <= limit;
      if (fits) body.append(data, size);
      return fits;
    });
    if (!fits || stream_.is_at_input_limit()) refuse_large_body(limit);
    if (!is_whole) throw Refusal(Ground::bad_request, "The body is incomplete or badly encoded.");
    has_unread_input_ = false;
    return body;
  }

  /// Returns the Content-Length, or zero for a chunked body. Throws Refusal if the two headers
  /// leave the end of the body in doubt.
  static std::uint64_t stated_length(const httplib::Request& raw) {
    const std::string text = raw.get_header_value("Content-Length");
    std::uint64_t length = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length);
    const bool is_clear =
        raw.headers.count("Content-Length") + raw.headers.count("Transfer-Encoding") == 1 &&
        (text.empty() ? raw.get_header_value("Transfer-Encoding") == "chunked"
                      : error == std::errc() && end == text.data() + text.size());
    if (is_clear) return length;
    throw Refusal(Ground::bad_request,
                  "A body needs either one Content-Length or \"Transfer-Encoding: chunked\".");
  }

  bool is_hung_up() const {
    pollfd watched{socket_.fd(), POLLRDHUP, 0};
    return ::poll(&watched, 1, 0) > 0;
  }

  /// Closing a socket that has unread input resets the connection, and the client may then lose the
  /// reply. So this gives the client a little time to finish sending.
  void discard_input() const {
    using namespace std::chrono_literals;
    ::shutdown(socket_.fd(), SHUT_WR);
    socket_.set(SOL_SOCKET, SO_RCVTIMEO, timeval{1, 0});
    const auto deadline = std::chrono::steady_clock::now() + 5s;
    std::array<char, 16 << 10> bytes{};
    while (std::chrono::steady_clock::now() < deadline &&
           ::recv(socket_.fd(), bytes.data(), bytes.size(), 0) > 0) {
    }
  }

  const loopback::Socket& socket_;
  const Handler& handler_;
  loopback::BufferedStream stream_;
  loopback::HttplibConnection server_;
  std::string path_;
  bool has_unread_input_ = false;  ///< Whether some of the current request has not been read.
};

}  // namespace

void serve_connection(const loopback::Socket& socket, const Handler& handler) {
  socket.set(SOL_SOCKET, SO_RCVTIMEO, timeval{max_silent_seconds, 0});
  socket.set(SOL_SOCKET, SO_SNDTIMEO, timeval{max_silent_seconds, 0});
  try {
    Exchange exchange(socket, handler);
    while (exchange.serve_one()) {
    }
  } catch (const std::exception&) {
    // cpp-httplib throws on some malformed input. That ends the connection, and not the server.
  }
}

}  // namespace wormpath::web
