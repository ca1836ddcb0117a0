#pragma once

#include <chrono>
#include <coroutine>
#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "http/credentials.hpp"
#include "http/rate_limiter.hpp"
#include "http/transport.hpp"

namespace wormpath {

/// The request count, priority and retry state of one job, such as fetching a list. The job passes
/// it along with each of its requests.
struct RequestTracker {
  std::uint32_t requests = 0;  ///< Attempts that are in flight or have reached the server.
  bool urgent = true;          ///< Urgent jobs get a free connection before the others.
  int failures = 0;  ///< Failed attempts at the current request, including those of an earlier run.
  std::optional<int> max_attempts;  ///< Lowers the limit on attempts, for the next request only.
  /// If set, the job can do without a request that is refused this many times in a row.
  std::optional<int> max_refusals{};
  /// If set, the job can do without a request that takes longer than this, with its waits and
  /// retries.
  std::optional<Duration> time_limit{};
};

/// The event loop through which every HTTP request passes. A coroutine awaits a Turn. The loop
/// sends its request when the rate limiter and the concurrency limit allow, and resumes the
/// coroutine with the response.
class Dispatcher {
 public:
  struct Totals {
    std::uint64_t requests = 0;  ///< Includes those in flight.
    std::uint64_t retries = 0;
    Duration waited{0};  ///< Time spent idle, waiting for quota or a backoff.
  };

  /// One coroutine's place in the queue. Awaiting it waits for `delay`, and then sends the request,
  /// if there is one, and waits for the response. Without a request, it is just a sleep. A
  /// request that could not be sent before `deadline` is not sent, and its ticket stays zero.
  class Turn {
   public:
    Turn(Dispatcher& dispatcher, Duration delay, const Request* request = nullptr,
         RequestTracker* tracker = nullptr, AttemptKind attempt = AttemptKind::first);
    ~Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

    bool await_ready() const noexcept { return false; }
    void await_suspend(std::coroutine_handle<> waiter);
    void await_resume() const noexcept {}

    /// Tells the rate limiter what the response meant. It must be called once for every response.
    void report(const RateLimiter::Result& result);
    /// Returns the request's sequence number in the RequestLedger, which records all requests.
    std::uint64_t ticket() const { return permit_.ticket; }

    Response response;
    std::optional<Duration> deadline;  ///< It is compared with the clock's uptime.

   private:
    friend class Dispatcher;
    Dispatcher& dispatcher_;
    /// The earliest time to proceed or, once the request is sent, the time it was sent.
    Duration due_;
    const Request* request_;
    RequestTracker* tracker_;
    AttemptKind attempt_;
    RateLimiter::Permit permit_;
    std::coroutine_handle<> waiter_;
  };

  Dispatcher(RequestLedger& ledger, Clock& clock, std::vector<Rate> rates, std::size_t concurrency,
             const Credentials& credentials, TransportOptions transport);

  /// Runs the loop once, blocking only briefly. No request is sent once `totals().requests` has
  /// reached `request_limit`. Returns false if nothing is in flight and no turn can proceed within
  /// that limit.
  bool try_advance(std::uint64_t request_limit);
  /// Records the requests that are ready in the ledger, without sending them. The loop does this
  /// itself, but a caller that has a transaction open can save a commit by calling it. Returns the
  /// time until a waiting turn could proceed, or nothing if none could without a response arriving.
  std::optional<Duration> reserve_ready(std::uint64_t request_limit);
  /// Sends the requests that were reserved. Call it as soon as their transaction has committed.
  void send_reserved();
  /// Waits for the requests in flight, and sends no more. Once `should_abort` has returned true and
  /// the abort delay has passed, it aborts those that remain. Call it before destroying a Turn that
  /// is in flight, unless an exception is ending the run.
  void drain(const std::function<bool()>& should_abort);
  void set_abort_delay(Duration delay) { abort_delay_ = delay; }
  static constexpr Duration usual_abort_delay = std::chrono::seconds(1);
  /// Aborts the requests in flight at once. Their turns are resumed with a failed response.
  void abort() { deliver(transport_.abort_all()); }

  const Totals& totals() const { return totals_; }
  /// Returns how long the next request must wait for quota, or zero while any is in flight.
  Duration quota_wait() const;
  const RateLimiter& limiter() const { return limiter_; }
  /// Returns the concurrency limit, or one if a single connection is enough to use up the quota.
  std::size_t useful_connections() const;

 private:
  /// Requests of the same kind count against the same limits, so they wait for quota together.
  using RequestKind = std::pair<std::string, PagePosition>;
  static RequestKind kind_of(const Request& request) {
    return {request.charge.is_search ? Charge::search_quota : request.charge.bucket, request.page};
  }

  /// Returns the earliest time at which the turn could proceed, as far as is known.
  Duration ready_at(const Turn& turn) const;
  void send(Turn& turn);
  void deliver(std::vector<Transport::Finished> finished);
  /// Resumes one turn that has no request and whose delay is over. Returns false if there is none.
  bool try_wake_sleeper();

  RequestLedger& ledger_;
  Clock& clock_;
  RateLimiter limiter_;
  std::size_t concurrency_;
  const Credentials& credentials_;
  Transport transport_;
  std::list<Turn*> waiting_;
  std::list<Turn*> reserved_;  ///< Turns that are in the ledger but have not been sent yet.
  std::map<std::uint64_t, Turn*> in_flight_;  ///< The key is the ticket.
  Totals totals_;
  Duration abort_delay_ = usual_abort_delay;
  std::map<RequestKind, Duration> quota_free_at_;
  Duration latency_{0};  ///< A moving average.
};

}  // namespace wormpath
