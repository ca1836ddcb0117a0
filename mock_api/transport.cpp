#include "mock_api/transport.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <climits>
#include <limits>
#include <system_error>

#include "loopback/httplib_connection.hpp"
#include "mock_api/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath::mock {
namespace {

using loopback::Socket;

/// Answers the requests of one connection.
class Session : private loopback::HttplibConnection {
 public:
  Session(const Socket& socket, const mock::Options& options, mock::Handler& handler)
      : socket_(socket),
        options_(options),
        handler_(handler),
        stream_(socket.fd()),
        peer_{socket.fd()} {
    // These two settings only fill in the Keep-Alive header.
    set_keep_alive_max_count(INT_MAX);
    set_keep_alive_timeout(86400);
    set_pre_routing_handler([this](const httplib::Request&, httplib::Response& response) {
      respond(response);
      return HandlerResponse::Handled;
    });
  }

  /// Answers one request, and returns whether the connection stays open.
  bool serve_one() {
    delivery_.reset();
    const Sequel sequel = process_one(stream_, [this](httplib::Request& raw) { receive(raw); });
    const std::string output = stream_.take_output();
    if (sequel == Sequel::nothing || output.empty()) return false;
    if (!delivery_) {
      const auto status = to_number(output.substr(std::string_view("HTTP/1.1 ").size(), 3));
      handler_.count_malformed(static_cast<int>(status.value_or(400)), peer_);
      socket_.send_all(output);
      return false;
    }
    switch (*delivery_) {
      case Delivery::whole:
        // A chunked request body is never read, so the connection cannot be reused after one.
        return socket_.send_all(output) && sequel == Sequel::reply &&
               request_.header("Transfer-Encoding").empty();
      case Delivery::cut_off: {
        const std::size_t body_size = output.size() - (output.find("\r\n\r\n") + 4);
        const std::size_t lost = std::max<std::size_t>(body_size / 2, 1);
        socket_.send_all(std::string_view(output).substr(0, output.size() - lost));
        break;
      }
      case Delivery::reset: socket_.set(SOL_SOCKET, SO_LINGER, linger{1, 0}); break;
      case Delivery::stall: peer_.pause(options_.stall); break;
    }
    return false;
  }

 private:
  void receive(httplib::Request& raw) {
    request_ = parse_target(raw.target);
    request_.method = raw.method;
    for (const auto& [name, value] : raw.headers) {
      const bool added_by_httplib = name.starts_with("REMOTE_") || name.starts_with("LOCAL_");
      if (!added_by_httplib) request_.headers.emplace_back(name, value);
    }
    // If it saw the client's header, cpp-httplib would choose brotli at its slowest setting.
    raw.headers.erase("Accept-Encoding");
    if (options_.gzip && request_.header("Accept-Encoding").find("gzip") != std::string::npos) {
      raw.headers.emplace("Accept-Encoding", "gzip");
    }
    raw.ranges.clear();
  }

  void read_body() {
    constexpr std::uint64_t longest = 1 << 24;
    const auto size = std::min(to_number(request_.header("Content-Length")).value_or(0), longest);
    std::array<char, 4096> block{};
    while (request_.body.size() < size) {
      const ssize_t count = stream_.read(
          block.data(), std::min<std::size_t>(block.size(), size - request_.body.size()));
      if (count <= 0) return;
      request_.body.append(block.data(), static_cast<std::size_t>(count));
    }
  }

  void respond(httplib::Response& response) {
    read_body();
    Reply reply = handler_.handle(request_, peer_);
    delivery_ = reply.delivery;
    response.status = reply.status;
    response.body = std::move(reply.body);
    for (auto& [name, value] : reply.headers) {
      response.headers.emplace(std::move(name), std::move(value));
    }
  }

  const Socket& socket_;
  const mock::Options& options_;
  mock::Handler& handler_;
  loopback::BufferedStream stream_;
  Peer peer_;
  Request request_;
  std::optional<Delivery> delivery_;  // It is unset if the request never reached the handler.
};

}  // namespace

void Peer::pause(std::chrono::milliseconds time) const {
  if (time.count() <= 0) return;
  pollfd watched{socket, POLLRDHUP, 0};
  ::poll(&watched, 1, static_cast<int>(std::min<std::int64_t>(time.count(), INT_MAX)));
}

Transport::Transport(const Options& options, Handler& handler) {
  try {
    listener_ = std::make_unique<loopback::Listener>(options.port);
  } catch (const std::system_error& error) {
    throw Error("cannot listen on 127.0.0.1:" + std::to_string(options.port) + ": " +
                error.code().message());
  }
  const auto serve = [&options, &handler](const Socket& socket) {
    Session session(socket, options, handler);
    while (session.serve_one()) {
    }
  };
  listener_->start(serve, std::numeric_limits<std::size_t>::max());
}

Transport::~Transport() = default;

int Transport::port() const {
  return listener_->port();
}

}  // namespace wormpath::mock
