// cpp-httplib parses requests and writes replies, but the sockets are ours: its own loop cannot
// reset a connection, polls idle ones, and waits out their keep-alive time when stopping.
#include "mock_api/transport.hpp"

#include <arpa/inet.h>
#include <httplib.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>

#include "mock_api/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath::mock {
namespace {

class Socket {
 public:
  explicit Socket(int fd) : fd_(fd) {}
  ~Socket() { close(); }
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;

  int fd() const { return fd_; }
  template <typename Value>
  void set(int level, int name, Value value) const {
    ::setsockopt(fd_, level, name, &value, sizeof value);
  }
  /// Wakes any thread that is blocked on the socket.
  void shut_down() const {
    if (fd_ >= 0) ::shutdown(fd_, SHUT_RDWR);
  }
  void close() {
    if (fd_ >= 0) ::close(fd_);
    fd_ = -1;
  }

 private:
  int fd_;
};

/// Buffers the output, so that a reply can be sent in one piece or cut short.
/// The set of virtual functions differs between versions of cpp-httplib, so none says `override`.
// NOLINTBEGIN(modernize-use-override)
class BufferedStream : public httplib::Stream {
 public:
  explicit BufferedStream(int fd) : fd_(fd) {}

  bool is_readable() const { return true; }
  bool is_writable() const { return true; }
  bool wait_readable() const { return true; }
  bool wait_writable() const { return true; }
  time_t duration() const { return 0; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
  socket_t socket() const { return fd_; }

  ssize_t read(char* data, size_t size) {
    while (unread_.empty()) {
      const ssize_t got = ::recv(fd_, input_.data(), input_.size(), 0);
      if (got < 0 && errno == EINTR) continue;
      if (got <= 0) return got;
      unread_ = {input_.data(), static_cast<std::size_t>(got)};
    }
    const std::size_t count = unread_.copy(data, size);
    unread_.remove_prefix(count);
    return static_cast<ssize_t>(count);
  }

  ssize_t write(const char* data, size_t size) {
    output_.append(data, size);
    return static_cast<ssize_t>(size);
  }

  std::string take_output() { return std::exchange(output_, {}); }

 private:
  int fd_;
  std::array<char, 4096> input_{};
  std::string_view unread_;
  std::string output_;
};
// NOLINTEND(modernize-use-override)

bool send_all(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = ::send(fd, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno == EINTR) continue;
    if (sent < 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
  return true;
}

/// Answers the requests of one connection.
class Session : private httplib::Server {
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
    bool closed = false;
    const bool written = process(*this, closed);
    const std::string output = stream_.take_output();
    if (!written || output.empty()) return false;
    if (!delivery_) {
      const auto status = to_number(output.substr(std::string_view("HTTP/1.1 ").size(), 3));
      handler_.count_malformed(static_cast<int>(status.value_or(400)), peer_);
      send_all(socket_.fd(), output);
      return false;
    }
    switch (*delivery_) {
      case Delivery::whole:
        // A chunked request body is never read, so the connection cannot be reused after one.
        return send_all(socket_.fd(), output) && !closed &&
               request_.header("Transfer-Encoding").empty();
      case Delivery::cut_off: {
        const std::size_t body_size = output.size() - (output.find("\r\n\r\n") + 4);
        const std::size_t lost = std::max<std::size_t>(body_size / 2, 1);
        send_all(socket_.fd(), std::string_view(output).substr(0, output.size() - lost));
        break;
      }
      case Delivery::reset: socket_.set(SOL_SOCKET, SO_LINGER, linger{1, 0}); break;
      case Delivery::stall: peer_.pause(options_.stall); break;
    }
    return false;
  }

 private:
  /// This is a template, so that only the call that fits this version of cpp-httplib is compiled.
  template <typename Self>
  static bool process(Self& self, bool& closed) {
    const auto setup = [&self](httplib::Request& request) { self.receive(request); };
    if constexpr (requires { self.process_request(self.stream_, false, closed, setup); }) {
      return self.process_request(self.stream_, false, closed, setup);
    } else {
      return self.process_request(self.stream_, "127.0.0.1", 0, "127.0.0.1", 0, false, closed,
                                  setup);
    }
  }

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
  BufferedStream stream_;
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

class Transport::Listener {
 public:
  Listener(const Options& options, Handler& handler)
      : options_(options),
        handler_(handler),
        socket_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    socket_.set(SOL_SOCKET, SO_REUSEADDR, 1);
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_port = htons(static_cast<std::uint16_t>(options.port));
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof address;
    if (::bind(socket_.fd(), generic, size) != 0 || ::listen(socket_.fd(), SOMAXCONN) != 0 ||
        ::getsockname(socket_.fd(), generic, &size) != 0) {
      const std::string cause = std::generic_category().message(errno);
      throw Error("cannot listen on 127.0.0.1:" + std::to_string(options.port) + ": " + cause);
    }
    port_ = ntohs(address.sin_port);
    acceptor_ = std::thread([this] { accept_all(); });
  }

  ~Listener() {
    stopping_ = true;
    socket_.shut_down();
    acceptor_.join();
    {
      const std::lock_guard lock(mutex_);
      for (const Connection& connection : connections_) connection.socket.shut_down();
    }
    connections_.clear();
  }

  int port() const { return port_; }

 private:
  struct Connection {
    explicit Connection(int fd) : socket(fd) {}
    Socket socket;  // `thread` closes it just before it ends.
    std::jthread thread;
  };

  void accept_all() {
    while (!stopping_) {
      const int fd = ::accept4(socket_.fd(), nullptr, nullptr, SOCK_CLOEXEC);
      if (fd < 0) {  // The process may be out of descriptors, so wait for a client to leave.
        if (!stopping_) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        continue;
      }
      const std::lock_guard lock(mutex_);
      connections_.remove_if([](const Connection& old) { return old.socket.fd() < 0; });
      Connection& connection = connections_.emplace_back(fd);
      connection.thread = std::jthread([this, &connection] { serve(connection.socket); });
    }
  }

  void serve(Socket& socket) {
    socket.set(IPPROTO_TCP, TCP_NODELAY, 1);
    Session session(socket, options_, handler_);
    while (session.serve_one()) {
    }
    const std::lock_guard lock(mutex_);
    socket.close();
  }

  const Options& options_;
  Handler& handler_;
  Socket socket_;
  int port_ = 0;
  std::atomic<bool> stopping_ = false;
  // The mutex keeps a descriptor from being closed and reused while another thread is using it.
  std::mutex mutex_;
  std::list<Connection> connections_;
  std::thread acceptor_;
};

Transport::Transport(const Options& options, Handler& handler)
    : listener_(std::make_unique<Listener>(options, handler)) {}

Transport::~Transport() = default;

int Transport::port() const {
  return listener_->port();
}

}  // namespace wormpath::mock
