// The sockets under the project's two HTTP servers: `wormpath serve` and the mock API. Both use
// cpp-httplib to parse requests and write replies, but not its accept loop. That loop has a fixed
// pool of threads, lets a second process bind the same port, and waits for idle connections when it
// stops.
#pragma once

#include <sys/socket.h>

#include <atomic>
#include <cstddef>
#include <functional>
#include <list>
#include <mutex>
#include <string_view>
#include <thread>

namespace wormpath::loopback {

/// Owns the descriptor of a socket.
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
  /// Returns false if the connection failed before all of the bytes were sent.
  bool send_all(std::string_view bytes) const;
  /// Wakes any thread that is blocked on the socket.
  void shut_down() const;
  void close();

 private:
  int fd_;
};

/// Listens on 127.0.0.1, and runs a thread for each connection.
class Listener {
 public:
  /// Serves one connection until it ends. It must not throw.
  using Serve = std::function<void(const Socket&)>;

  /// Binds the port, or a free one if `port` is zero. Throws std::system_error if it cannot.
  explicit Listener(int port);
  ~Listener() { stop(); }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  int port() const { return port_; }
  /// Begins to accept connections. While `max_connections` are open, a new one is closed at once.
  void start(Serve serve, std::size_t max_connections);
  /// Hangs up on every client, and waits until each call of `serve` has returned.
  void stop();

 private:
  struct Connection {
    explicit Connection(int fd) : socket(fd) {}
    Socket socket;  // `thread` closes it just before it ends.
    std::jthread thread;
  };

  void accept_all(std::size_t max_connections);
  void serve_and_close(Socket& socket);

  Socket socket_;
  int port_ = 0;
  Serve serve_;
  std::atomic<bool> stopping_ = false;
  // The mutex keeps a descriptor from being closed and reused while another thread is using it.
  std::mutex mutex_;
  std::list<Connection> connections_;
  std::thread acceptor_;
};

}  // namespace wormpath::loopback
