#pragma once

#include <set>
#include <string>
#include <utility>

#include "endpoint/reply.hpp"
#include "http/message.hpp"
#include "oracle/requests/callback_queue.hpp"

namespace wormpath {

/// Shows the user the server's own words when it keeps refusing a request, for Requester. A ban or
/// a spent monthly allowance looks like any other rate limit, and only those words tell them apart.
class RefusalNotices {
 public:
  explicit RefusalNotices(CallbackQueue& callbacks) : callbacks_(callbacks) {}

  /// Records that the server at `address` has now refused one request `refusals` times, the last
  /// time by `response`.
  void note(const std::string& address, int refusals, const Reply& reply, const Response& response);

 private:
  CallbackQueue& callbacks_;
  std::set<std::string> shown_;  ///< The words that were shown, without their digits.
};

}  // namespace wormpath
