#pragma once

#include <coroutine>
#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <optional>

#include "http/credentials.hpp"
#include "http/rate_limiter.hpp"
#include "http/transport.hpp"

namespace wormpath {

/// What one job has cost, and how it ranks for a free connection.
struct Bill {
  std::uint32_t requests = 0;
  bool urgent = true;
  int failures = 0;  ///< Failed attempts at its current request, in this run or the last.
  std::optional<int> most_attempts;  ///< For its next request only, if fewer than usual.
};

/// The event loop. Coroutines await a Turn; `step` sends their requests as the limiter and the
/// concurrency allow, and resumes each with its response. Every request passes through here.
class Dispatcher {
 public:
  struct Totals {
    std::uint64_t requests = 0;  ///< Includes those in flight.
    std::uint64_t retries = 0;
    Duration waited{0};  ///< Idle, for quota or a backoff.
  };

  /// Awaitable: waits out `delay`, then sends the request if there is one.
  class Turn {
   public:
    Turn(Dispatcher& dispatcher, Duration delay, const Request* request = nullptr,
         Bill* bill = nullptr, AttemptKind attempt = AttemptKind::first);
    ~Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

    bool await_ready() const noexcept { return false; }
    void await_suspend(std::coroutine_handle<> waiter);
    void await_resume() const noexcept {}

    /// Must be called once a response has been read, to tell the limiter what it meant.
    void report(const RateLimiter::Result& result);
    /// Numbers the request among all on the store.
    std::uint64_t ticket() const { return permit_.ticket; }

    Response response;

   private:
    friend class Dispatcher;
    Dispatcher& dispatcher_;
    Duration due_;  ///< Once the request is sent: when that was.
    const Request* request_;
    Bill* bill_;
    AttemptKind attempt_;
    RateLimiter::Permit permit_;
    std::coroutine_handle<> waiter_;
  };

  Dispatcher(RequestLedger& ledger, Clock& clock, std::vector<Rate> rates, std::size_t concurrency,
             const Credentials& credentials, TransportOptions transport);

  /// Does a slice of work, blocking for a tenth of a second at most. No request is sent once
  /// `totals().requests` has reached `ceiling`. Returns false if nothing can move for that reason.
  bool step(std::uint64_t request_limit);
  /// The first part of a step, for a caller that has a transaction open anyway: enters the requests
  /// that are ready in the ledger. Returns the time until a waiting turn could move, if any could
  /// without a reply arriving.
  std::optional<Duration> book_ready(std::uint64_t request_limit);
  /// Must follow as soon as that is committed.
  void send_booked();
  /// Sends nothing more, gives replies in flight until `hurry` has been true for a second, and
  /// drops the rest. Turns may be destroyed in flight only if an exception is ending the run.
  void drain(const std::function<bool()>& should_abort);

  const Totals& totals() const { return totals_; }
  /// How long the limiter has told the next request to wait; zero while requests flow.
  Duration quota_wait() const;
  /// The concurrency, or one if a single connection can use up the quota.
  std::size_t useful_connections() const;

 private:
  void send(Turn& turn);
  void deliver(std::vector<Transport::Finished> finished);
  bool try_wake_sleeper();

  RequestLedger& ledger_;
  Clock& clock_;
  RateLimiter limiter_;
  std::size_t concurrency_;
  const Credentials& credentials_;
  Transport transport_;
  std::list<Turn*> waiting_;
  std::list<Turn*> reserved_;
  std::map<std::uint64_t, Turn*> in_flight_;
  Totals totals_;
  Duration quota_free_at_{0};
  Duration latency_{0};  ///< A moving average.
};

}  // namespace wormpath
