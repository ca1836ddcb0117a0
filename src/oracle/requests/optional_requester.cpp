#include "oracle/requests/optional_requester.hpp"

#include <fmt/format.h>

#include <utility>

namespace wormpath {

Task<std::vector<Reply>> OptionalRequester::ask(std::span<const Question> questions,
                                                RequestTracker& tracker) {
  // A kind of request that has not worked yet gets fewer retries, since the server may lack it.
  constexpr int attempts_at_untried_kind = 3;
  const Question& question = questions.front();
  const bool can_be_dropped =
      question.kind == Question::Kind::profile || question.kind == Question::Kind::link;
  if (can_be_dropped && !working_.contains(question.kind))
    tracker.max_attempts = attempts_at_untried_kind;
  Requester::Result result =
      co_await requester_.ask(questions, tracker, Requester::MismatchRetries::few);
  const Reply& first = result.replies.front();
  if (result.server_down) {
    health_.note_problem(first.problem);
    health_.stop_run(Stop::unavailable);
  } else if (first.kind == Reply::Kind::good ||
             (first.kind == Reply::Kind::gone && first.status == 200)) {
    working_.insert(question.kind);
  } else if (can_be_dropped) {
    // One name or id that the server cannot read makes the whole request fail.
    const bool caused_by_one_node =
        first.classified_by_body ||
        (first.status == 400 && (question.node.id.empty() || working_.contains(question.kind)));
    if (!caused_by_one_node) mark_unsupported(question.kind, first.problem);
  }
  co_return std::move(result.replies);
}

void OptionalRequester::mark_unsupported(Question::Kind kind, const std::string& why) {
  if (!unsupported_.insert(kind).second) return;
  const char* feature = kind == Question::Kind::link      ? "tests of links ([link_test])"
                        : kind == Question::Kind::batched ? "lists of several nodes ([batch])"
                                                          : "counts of several nodes ([profiles])";
  callbacks_.notice(
      fmt::format("Going on without {}, which costs more requests: {}", feature, why));
}

}  // namespace wormpath
