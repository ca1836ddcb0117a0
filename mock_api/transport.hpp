// The HTTP server under Server. It listens on loopback, runs a thread for each connection, and
// passes every request to a Handler.
#pragma once

#include <chrono>
#include <memory>

#include "mock_api/message.hpp"
#include "mock_api/options.hpp"

namespace wormpath::loopback {
class Listener;
}

namespace wormpath::mock {

/// The client's end of a connection.
struct Peer {
  int socket = -1;
  bool counted = false;  ///< The handler sets it once it has counted this connection.

  /// Sleeps for `time`, and wakes early if the connection closes or the server stops.
  void pause(std::chrono::milliseconds time) const;
};

/// Answers requests. It is called from every connection's thread.
class Handler {
 public:
  virtual ~Handler() = default;
  virtual Reply handle(const Request& request, Peer& peer) = 0;
  /// Reports a request that could not be parsed and is about to get `status`.
  virtual void count_malformed(int status, Peer& peer) = 0;
};

class Transport {
 public:
  /// Both arguments must outlive the Transport. Throws Error if it cannot listen on the port.
  Transport(const Options& options, Handler& handler);
  /// Hangs up on every client and joins the threads.
  ~Transport();

  int port() const;

 private:
  std::unique_ptr<loopback::Listener> listener_;
};

}  // namespace wormpath::mock
