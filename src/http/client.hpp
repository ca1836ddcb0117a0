#pragma once

#include <functional>
#include <random>
#include <string>

#include "http/dispatcher.hpp"
#include "http/task.hpp"

namespace wormpath {

struct RetryPolicy {
  int attempts = 10;
  Duration first_delay = std::chrono::milliseconds(250);  ///< Doubles with each attempt.
  Duration longest_delay = std::chrono::seconds(30);
};

/// What a whole reply means for the request.
struct Verdict {
  enum class Action {
    accept,
    retry,
    retry_briefly,  ///< It is more likely our mistake than the server's.
    slow_down,
  };
  Action action = Action::accept;
  Duration min_wait{0};
  std::string problem;
  std::optional<std::uint32_t> points{};  ///< What it cost, if the reply tells.
};

/// How a request ended, after its retries.
struct Outcome {
  enum class Kind {
    accepted,
    failed,       ///< This request keeps failing; others may work.
    server_down,  ///< No request can be expected to work.
  };
  Kind kind = Kind::accepted;
  std::string problem;         ///< Free of the token.
  std::uint64_t ticket = 0;    ///< Of the last attempt.
  int status = 0;              ///< Likewise.
  bool asked_to_wait = false;  ///< The last attempt failed, and the server named a time to wait.
};

/// One logical request: bounded retries with jittered backoff, and redirects within the origin.
class Client {
 public:
  /// Called with every whole reply that is not a redirect, and the URL that gave it.
  using Judge = std::function<Verdict(const Response&, const std::string& url)>;
  using Trace = std::function<void(const Request&, const Response&)>;

  Client(Dispatcher& dispatcher, Clock& clock, const Credentials& credentials, RetryPolicy policy,
         Trace trace)
      : dispatcher_(dispatcher),
        clock_(clock),
        credentials_(credentials),
        policy_(policy),
        trace_(std::move(trace)) {}

  /// All three arguments must outlive the task.
  Task<Outcome> send(const Request& request, Bill& bill, const Judge& judge);

 private:
  struct Attempts {
    int& failures;
    int max_failures = 0;
    int refusals = 0;
    int redirects = 0;
    bool asked_to_wait = false;
    Duration delay{0};
  };

  std::optional<Outcome> handle_response(Dispatcher::Turn& turn, Request& request,
                                         const Judge& judge, Attempts& attempts);
  std::optional<Outcome> follow_redirect(const std::string& location, Request& request,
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
