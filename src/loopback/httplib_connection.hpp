// Runs cpp-httplib's parser and writer on one connection of a Listener. It hides the differences
// between the library's versions from `wormpath serve` and the mock API.
#pragma once

#include <httplib.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <utility>

#include "loopback/listener.hpp"

namespace wormpath::loopback {

/// Reads from a socket, and collects the output, so that a reply can be sent in one piece.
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
    if (allowed_bytes_ == 0) return -1;
    while (unread_.empty()) {
      const ssize_t got = ::recv(fd_, input_.data(), input_.size(), 0);
      if (got < 0 && errno == EINTR) continue;
      if (got <= 0) return got;
      unread_ = {input_.data(), static_cast<std::size_t>(got)};
    }
    const std::size_t count = unread_.copy(data, std::min(size, allowed_bytes_));
    unread_.remove_prefix(count);
    allowed_bytes_ -= count;
    return static_cast<ssize_t>(count);
  }

  ssize_t write(const char* data, size_t size) {
    output_.append(data, size);
    return static_cast<ssize_t>(size);
  }

  /// Makes reading fail after this many more bytes. cpp-httplib itself limits neither the number of
  /// headers nor the length of the line that it is reading.
  void limit_input(std::size_t bytes) { allowed_bytes_ = bytes; }
  bool is_at_input_limit() const { return allowed_bytes_ == 0; }
  std::string take_output() { return std::exchange(output_, {}); }

 private:
  int fd_;
  std::array<char, 4096> input_{};
  std::string_view unread_;
  std::size_t allowed_bytes_ = std::numeric_limits<std::size_t>::max();
  std::string output_;
};
// NOLINTEND(modernize-use-override)

/// A server for a single connection. Its handlers are set as on any httplib::Server.
class HttplibConnection : public httplib::Server {
 public:
  using Setup = std::function<void(httplib::Request&)>;
  /// What may follow a request on its connection.
  enum class Sequel { nothing, last_reply, reply };

  /// Reads one request, and writes the reply to the stream. `setup` may change the request before
  /// any handler sees it, and is not called for a request that cannot be parsed.
  Sequel process_one(BufferedStream& stream, const Setup& setup) {
    bool closed = false;
    if (!process(*this, stream, closed, setup)) return Sequel::nothing;
    return closed ? Sequel::last_reply : Sequel::reply;
  }

 private:
  /// This is a template, so that only the call that fits this version of cpp-httplib is compiled.
  template <typename Self>
  static bool process(Self& self, BufferedStream& stream, bool& closed, const Setup& setup) {
    if constexpr (requires { self.process_request(stream, false, closed, setup); }) {
      return self.process_request(stream, false, closed, setup);
    } else {
      return self.process_request(stream, "127.0.0.1", 0, "127.0.0.1", 0, false, closed, setup);
    }
  }
};

}  // namespace wormpath::loopback
