#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/fork.hpp"
#include "http/clock.hpp"
#include "http/message.hpp"

namespace wormpath {

struct TransportOptions {
  std::string user_agent;
  std::vector<std::string> headers;  ///< Whole header lines, sent with every request.
  Duration timeout = std::chrono::seconds(30);
  /// If unset, the environment decides. An empty string means no proxy.
  std::optional<std::string> proxy;
  std::string ca_file;  ///< If empty, the system's certificates are used.
  std::size_t max_reply_bytes = std::size_t{16} << 20;  ///< Applies after decompression.
};

/// Runs concurrent HTTP requests over kept-alive connections, with libcurl, for Dispatcher. Each
/// `start` sends at most one request. Redirects are not followed and nothing is resent, so the
/// caller's count of requests equals the server's.
///
/// A forked child shares the parent's sockets, so there it throws Error, and its destructor leaves
/// the connections alone.
class Transport {
 public:
  struct Finished {
    std::uint64_t ticket;
    Response response;
  };

  explicit Transport(TransportOptions options);
  ~Transport();
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;

  /// Starts a GET or, with a body, a POST. `ticket` identifies it when it has finished.
  /// `timeout` lowers the configured one for this transfer.
  void start(std::uint64_t ticket, const std::string& url, const std::string& body,
             const std::vector<std::string>& headers, std::optional<Duration> timeout = {});
  /// Returns the transfers that have ended, waiting up to `timeout` if none has.
  std::vector<Finished> wait(Duration timeout);
  /// Aborts every transfer, and returns each as a `broken` or `unreachable` response.
  std::vector<Finished> abort_all();
  std::size_t in_flight() const;

 private:
  class Multi;
  /// Throws Error in a forked child.
  Multi& multi();

  std::unique_ptr<Multi> multi_;
  ProcessStamp created_in_;
};

}  // namespace wormpath
