#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "oracle/requests/api_health.hpp"
#include "oracle/requests/requester.hpp"

namespace wormpath {

/// Makes the kinds of request that a server may lack, such as profiles of several nodes and tests
/// of links. When one of those fails, the run goes on without that kind instead of doubting the
/// whole API.
class OptionalRequester {
 public:
  OptionalRequester(Requester& requester, ApiHealth& health, CallbackQueue& callbacks)
      : requester_(requester), health_(health), callbacks_(callbacks) {}

  /// Returns one reply for each question. The arguments must outlive the task.
  Task<std::vector<Reply>> ask(std::span<const Question> questions, RequestTracker& tracker);
  /// Whether the server has turned out not to support this kind of request.
  bool is_unsupported(Question::Kind kind) const { return unsupported_.contains(kind); }
  /// Records that the server does not support this kind of request, and tells the user once.
  void mark_unsupported(Question::Kind kind, const std::string& why);

 private:
  Requester& requester_;
  ApiHealth& health_;
  CallbackQueue& callbacks_;
  std::set<Question::Kind> unsupported_;
  std::set<Question::Kind> working_;  ///< The kinds that have worked in this run.
};

}  // namespace wormpath
