#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "http/clock.hpp"
#include "http/message.hpp"

namespace wormpath {

struct TransportOptions {
  std::string user_agent;
  std::vector<std::string> headers;  ///< Whole lines.
  Duration timeout = std::chrono::seconds(30);
  std::optional<std::string> proxy;  ///< Unset: as the environment says. Empty: none.
  std::string ca_file;               ///< Empty: the system's.
  std::size_t max_reply_bytes = std::size_t{16} << 20;  ///< After decompression.
};

/// Concurrent requests over kept-alive connections. Each `start` puts at most one request on the
/// wire: redirects are not followed and nothing is sent again, so the caller's count is the
/// server's.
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

  void start(std::uint64_t ticket, const std::string& url, const std::string& body,
             const std::vector<std::string>& headers);
  /// Returns as soon as a transfer has ended, and at the latest after `patience`.
  std::vector<Finished> wait(Duration timeout);
  /// Drops every transfer, each as a `broken` or `unreachable` response.
  std::vector<Finished> abort_all();
  std::size_t in_flight() const;

 private:
  class Multi;
  std::unique_ptr<Multi> multi_;
};

}  // namespace wormpath
