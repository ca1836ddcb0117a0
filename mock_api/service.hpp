// Handles each request for a Server: counts it, applies the rate limits, asks the dialect for a
// reply, and injects faults.
#pragma once

#include <memory>
#include <mutex>
#include <shared_mutex>
#include <string>
#include <unordered_set>
#include <vector>

#include "mock_api/dialect.hpp"
#include "mock_api/limiter.hpp"
#include "mock_api/network.hpp"
#include "mock_api/stats.hpp"
#include "mock_api/transport.hpp"

namespace wormpath::mock {

/// All members are thread-safe. server.hpp documents those that Server forwards to.
class Service : public Handler {
 public:
  Service(std::shared_ptr<const Graph> graph, Options options);

  Reply handle(const Request& request, Peer& peer) override;
  void count_malformed(int status, Peer& peer) override;

  const Options& options() const { return options_; }
  Stats stats() const;
  std::vector<LogEntry> log() const;

  void set_graph(std::shared_ptr<const Graph> graph);
  void expire_cursors();
  void rename(Node node, const std::string& name);
  void set_state(Node node, State state);
  std::string id_of(Node node) const;
  std::string name_of(Node node) const;

 private:
  /// What is known about a request while it is being handled.
  struct PendingRequest {
    std::size_t number = 0;  // Requests are numbered from 1, in order of arrival.
    TimePoint time;
    Limiter::Verdict verdict;
    bool rate_limited = false;
    bool faulty = false;
  };

  PendingRequest arrive(const Request& request, Peer& peer);
  std::optional<Reply> run_intercept(const Request& request) const;
  Reply answer(const Request& request, PendingRequest& pending);
  std::optional<Reply> reply_for_quirk(const Request& request, PendingRequest& pending) const;
  Reply ask_dialect(const Request& request) const;
  void revalidate(const Request& request, PendingRequest& pending, Reply& reply);
  void record(const Request& request, const PendingRequest& pending, const Reply& reply);

  const Options options_;
  const DialectKind& kind_;

  mutable std::shared_mutex network_mutex_;
  Network network_;
  std::unique_ptr<Dialect> dialect_;

  mutable std::mutex mutex_;  // It guards all the members below.
  Limiter limiter_;
  Limiter graphql_limiter_;
  Limiter search_limiter_;
  Stats stats_;
  std::size_t in_flight_ = 0;
  std::vector<LogEntry> log_;
  std::unordered_set<std::uint64_t> served_;  // It holds a hash of each request that got a 200.
};

}  // namespace wormpath::mock
