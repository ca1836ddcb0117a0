#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/cache.hpp"
#include "oracle/requests/api_locator.hpp"
#include "oracle/requests/refusal_notices.hpp"

namespace wormpath {

/// Sends one or more questions (such as "the next page of this list") in a single request, with
/// retries, and returns a dated reply to each. It draws no conclusions from failures.
/// CheckedRequester, OptionalRequester and BatchSender do that, each for its own kinds of request.
class Requester {
 public:
  struct Result {
    /// One reply for each question. If the request kept failing, all are `transient` or
    /// `config_mismatch`.
    std::vector<Reply> replies;
    bool server_down = false;    ///< No other request can be expected to work either.
    bool overloaded = false;     ///< The request kept failing as it would on an overloaded server.
    bool asked_to_wait = false;  ///< The last attempt failed, and the server named a time to wait.
    bool given_up = false;       ///< The request met the tracker's `max_refusals` or `time_limit`.
    /// A bot protection or firewall answered in the server's place, so the replies are `transient`.
    bool intercepted = false;
  };

  /// How often to retry a reply that is valid JSON but does not fit the configuration.
  enum class MismatchRetries {
    all,  ///< The configuration has worked before, so the fault is probably the server's.
    few,  ///< The configuration may be wrong.
  };

  Requester(const Endpoint& endpoint, Client& client, Cache& cache, CallbackQueue& callbacks)
      : endpoint_(endpoint),
        client_(client),
        freshness_(cache.freshness),
        locator_(endpoint, cache.tables.store, cache.recent_failures, client, callbacks),
        refusal_notices_(callbacks) {}

  /// The arguments must outlive the task.
  Task<Result> ask(std::span<const Question> questions, RequestTracker& tracker,
                   MismatchRetries mismatch_retries);
  /// Counts the calls of `ask`, so retries are left out.
  std::uint64_t requests_made() const { return requests_made_; }

 private:
  /// Returns what the request cost in points of quota, if the reply or the configuration says.
  std::optional<std::uint32_t> points_of(const Request& request, int status,
                                         const Reply& reply) const;

  const Endpoint& endpoint_;
  Client& client_;
  const Freshness& freshness_;
  ApiLocator locator_;
  RefusalNotices refusal_notices_;
  std::uint64_t requests_made_ = 0;
};

}  // namespace wormpath
