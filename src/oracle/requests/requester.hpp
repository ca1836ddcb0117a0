#pragma once

#include <span>
#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/freshness.hpp"
#include "oracle/requests/api_locator.hpp"

namespace wormpath {

/// Sends questions to an endpoint in one request, which is billed once, and reads the reply to
/// each.
class Requester {
 public:
  struct Result {
    std::vector<Reply> replies;  ///< All `transient` if the request kept failing.
    bool server_down = false;
    bool overloaded = false;  ///< It kept failing in the way of a server that is too busy.
    bool asked_to_wait = false;
  };

  Requester(const Endpoint& endpoint, Client& client, const Freshness& freshness, Store& store,
            RecentFailures& recent_failures, CallbackQueue& callbacks)
      : endpoint_(endpoint),
        client_(client),
        freshness_(freshness),
        locator_(endpoint, store, recent_failures, client, callbacks) {}

  /// With `doubt_settings`, a reply that does not fit the configuration is soon given up on.
  /// The arguments must outlive the task.
  Task<Result> ask(std::span<const Question> questions, Bill& bill, bool doubt_settings);

 private:
  std::optional<std::uint32_t> points_of(const Request& request, int status,
                                         const Reply& reply) const;

  const Endpoint& endpoint_;
  Client& client_;
  const Freshness& freshness_;
  ApiLocator locator_;
};

}  // namespace wormpath
