#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "oracle/requests/api_health.hpp"
#include "oracle/requests/requester.hpp"

namespace wormpath {

/// Makes the kinds of request that a server may lack, such as profiles of several nodes and tests
/// of links. When one of those fails, the run goes on without that kind instead of treating the
/// whole API as failed. A kind that the server keeps refusing is set aside for a number of
/// requests, so that it holds up no answer.
class OptionalRequester {
 public:
  OptionalRequester(Requester& requester, ApiHealth& health, CallbackQueue& callbacks)
      : requester_(requester), health_(health), callbacks_(callbacks) {}

  /// Returns one reply for each question. The arguments must outlive the task.
  Task<std::vector<Reply>> ask(std::span<const Question> questions, RequestTracker& tracker);
  /// Asks for profiles that serve only to show an answer. It waits no more than a few seconds, for
  /// quota or for anything else, and no failure stops the run.
  Task<std::vector<Reply>> ask_for_display(std::span<const Question> questions,
                                           RequestTracker& tracker);
  /// Whether the server has turned out not to support this kind of request, or refuses it for now.
  bool is_unsupported(Question::Kind kind) const;
  /// Records that the server does not support this kind of request, and tells the user once.
  void mark_unsupported(Question::Kind kind, const std::string& why);

 private:
  /// A kind of request that is not made for a while.
  struct Suspension {
    std::uint64_t length = 0;  ///< It is counted in requests, and doubles with each renewal.
    std::uint64_t until = 0;   ///< The value of Requester::requests_made at which it ends.
  };

  void learn_from(const Question& question, const Requester::Result& result);
  void announce_loss(const std::string& what, const std::string& why);

  Requester& requester_;
  ApiHealth& health_;
  CallbackQueue& callbacks_;
  std::set<Question::Kind> unsupported_;
  std::map<Question::Kind, Suspension> suspended_;
  std::set<std::string> announced_losses_;
  std::set<Question::Kind> working_;  ///< The kinds that have worked in this run.
};

}  // namespace wormpath
