#include "oracle/requests/optional_requester.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <utility>

namespace wormpath {
namespace {

// A kind of request that has not worked yet gets fewer retries, since the server may lack it.
constexpr int attempts_at_untried_kind = 3;
constexpr int most_optional_refusals = 3;
constexpr std::uint64_t shortest_suspension = 8;
constexpr Duration display_time_limit = std::chrono::seconds(5);

/// Whether a search can give the same answer without this kind of request.
bool can_be_dropped(Question::Kind kind) {
  return kind == Question::Kind::profile || kind == Question::Kind::link;
}

std::string describe_loss(Question::Kind kind) {
  const char* feature = kind == Question::Kind::link      ? "tests of links ([link_test])"
                        : kind == Question::Kind::batched ? "lists of several nodes ([batch])"
                                                          : "counts of several nodes ([profiles])";
  return fmt::format("{}, which costs more requests", feature);
}

}  // namespace

Task<std::vector<Reply>> OptionalRequester::ask(std::span<const Question> questions,
                                                RequestTracker& tracker) {
  const Question::Kind kind = questions.front().kind;
  if (can_be_dropped(kind)) {
    if (!working_.contains(kind)) tracker.max_attempts = attempts_at_untried_kind;
    tracker.max_refusals = most_optional_refusals;
  }
  Requester::Result result =
      co_await requester_.ask(questions, tracker, Requester::MismatchRetries::few);
  tracker.max_refusals.reset();
  if (result.server_down) {
    health_.note_problem(result.replies.front().problem);
    health_.stop_run(Stop::unavailable);
  } else {
    learn_from(questions.front(), result);
    if (is_unsupported(kind)) announce_loss(describe_loss(kind), result.replies.front().problem);
  }
  co_return std::move(result.replies);
}

Task<std::vector<Reply>> OptionalRequester::ask_for_display(std::span<const Question> questions,
                                                            RequestTracker& tracker) {
  tracker.max_attempts = attempts_at_untried_kind;
  tracker.max_refusals = most_optional_refusals;
  tracker.time_limit = display_time_limit;
  Requester::Result result =
      co_await requester_.ask(questions, tracker, Requester::MismatchRetries::few);
  tracker.max_refusals.reset();
  tracker.time_limit.reset();
  learn_from(questions.front(), result);
  if (is_unsupported(questions.front().kind)) {
    announce_loss("the profiles of the people shown ([profiles])", result.replies.front().problem);
  }
  co_return std::move(result.replies);
}

void OptionalRequester::learn_from(const Question& question, const Requester::Result& result) {
  const Reply& first = result.replies.front();
  if (result.given_up || result.server_down) {
    Suspension& suspension = suspended_[question.kind];
    suspension.length = std::max(shortest_suspension, 2 * suspension.length);
    suspension.until = requester_.requests_made() + suspension.length;
  } else if (first.kind == Reply::Kind::good ||
             (first.kind == Reply::Kind::gone && first.status == 200)) {
    working_.insert(question.kind);
    suspended_.erase(question.kind);
  } else if (can_be_dropped(question.kind)) {
    // One name or id that the server cannot read makes the whole request fail.
    const bool caused_by_one_node =
        first.classified_by_body ||
        (first.status == 400 && (question.node.id.empty() || working_.contains(question.kind)));
    if (!caused_by_one_node) unsupported_.insert(question.kind);
  }
}

bool OptionalRequester::is_unsupported(Question::Kind kind) const {
  const auto suspension = suspended_.find(kind);
  return unsupported_.contains(kind) ||
         (suspension != suspended_.end() && requester_.requests_made() < suspension->second.until);
}

void OptionalRequester::mark_unsupported(Question::Kind kind, const std::string& why) {
  unsupported_.insert(kind);
  announce_loss(describe_loss(kind), why);
}

void OptionalRequester::announce_loss(const std::string& what, const std::string& why) {
  if (announced_losses_.insert(what).second)
    callbacks_.notice(fmt::format("Going on without {}: {}", what, why));
}

}  // namespace wormpath
