#pragma once

#include <functional>
#include <random>
#include <string>

#include "http/dispatcher.hpp"
#include "http/task.hpp"

namespace wormpath {

/// How often a failing request is attempted, and how long to back off in between.
struct RetryPolicy {
  int attempts = 10;
  Duration first_delay = std::chrono::milliseconds(250);  ///< Doubles with each failure.
  Duration longest_delay = std::chrono::seconds(30);
};

/// The caller's decision on what to do about a response.
struct Verdict {
  enum class Action {
    accept,
    retry,
    retry_briefly,  ///< Retry only a few times, since the configuration is probably at fault.
    slow_down,      ///< The server refused because of a rate limit. Wait, and then retry.
  };
  Action action = Action::accept;
  Duration min_wait{0};
  std::string problem;  ///< What was wrong with the response, for messages.
  /// The request's cost in quota points, if the response says.
  std::optional<std::uint32_t> points{};
};

/// How a request ended, after its retries.
struct SendResult {
  enum class Kind {
    accepted,
    failed,       ///< This request keeps failing; others may work.
    server_down,  ///< No request can be expected to work.
    given_up,     ///< The request met the tracker's `max_refusals` or `time_limit`.
  };
  Kind kind = Kind::accepted;
  std::string problem;         ///< Why it failed, with the token removed.
  std::uint64_t ticket = 0;    ///< The sequence number of the last attempt in the RequestLedger.
  int status = 0;              ///< The HTTP status of the last attempt, or zero.
  bool asked_to_wait = false;  ///< Whether the last response specified a time to wait.
};

/// Carries one logical request through to its end, for the oracle. It retries a limited number of
/// times with jittered backoff, and follows redirects within the same origin.
class Client {
 public:
  /// Is called with every complete response that is not a redirect, and with the URL that gave it.
  using Classifier = std::function<Verdict(const Response&, const std::string& url)>;
  /// Is called after every attempt, for logging.
  using Trace = std::function<void(const Request&, const Response&)>;

  Client(Dispatcher& dispatcher, Clock& clock, const Credentials& credentials, RetryPolicy policy,
         Trace trace)
      : dispatcher_(dispatcher),
        clock_(clock),
        credentials_(credentials),
        policy_(policy),
        trace_(std::move(trace)) {}

  /// All three arguments must outlive the task.
  Task<SendResult> send(const Request& request, RequestTracker& tracker,
                        const Classifier& classify);

 private:
  /// The state of one logical request. Refusals are those for a rate limit, and are counted apart
  /// from other failures.
  struct Attempts {
    int& failures;
    int max_failures = 0;
    std::optional<int> max_refusals{};
    std::string problem{};  ///< What was wrong with the latest attempt.
    int refusals = 0;
    int redirects = 0;
    bool asked_to_wait = false;
    Duration delay{0};
  };

  /// Returns how the request ended, or nothing if it must be sent again.
  std::optional<SendResult> handle_response(Dispatcher::Turn& turn, Request& request,
                                            const Classifier& classify, Attempts& attempts);
  std::optional<SendResult> follow_redirect(const std::string& location, Request& request,
                                            Attempts& attempts);
  Duration backoff(int failures);

  Dispatcher& dispatcher_;
  Clock& clock_;
  const Credentials& credentials_;
  RetryPolicy policy_;
  Trace trace_;
  std::minstd_rand jitter_{std::random_device()()};
  bool reached_server_ = false;
};

}  // namespace wormpath
