#include "oracle/requester.hpp"

namespace wormpath {
namespace {

Verdict::Action action_for(Reply::Kind kind, bool doubt_settings) {
  switch (kind) {
    case Reply::Kind::rate_limited: return Verdict::Action::slow_down;
    case Reply::Kind::transient: return Verdict::Action::retry;
    case Reply::Kind::misfit:
      return doubt_settings ? Verdict::Action::retry_briefly : Verdict::Action::retry;
    default: return Verdict::Action::accept;
  }
}

}  // namespace

Task<Requester::Result> Requester::ask(std::span<const Question> questions, Bill& bill,
                                       bool doubt_settings) {
  const Request request = endpoint_.request_for(questions);
  Result result;
  result.replies.resize(questions.size());
  // What befalls the request as a whole is in every reply, so the first speaks for all.
  const Client::Judge judge = [&](const Response& response, const std::string& url) {
    result.replies = endpoint_.read(questions, response, url);
    const Reply& first = result.replies.front();
    return Verdict{action_for(first.kind, doubt_settings), first.wait, first.problem};
  };
  const Outcome outcome = co_await client_.send(request, bill, judge);
  const bool accepted = outcome.kind == Outcome::Kind::accepted;
  for (Reply& reply : result.replies) {
    reply.date = {static_cast<std::int64_t>(outcome.ticket), freshness_.now()};
    if (accepted || reply.kind == Reply::Kind::misfit) continue;
    reply.kind = Reply::Kind::transient;
    reply.problem = outcome.problem;
  }
  result.server_down = outcome.kind == Outcome::Kind::server_down;
  result.asked_to_wait = outcome.asked_to_wait;
  result.overloaded = outcome.kind == Outcome::Kind::failed &&
                      (outcome.asked_to_wait || (outcome.status >= 502 && outcome.status <= 504));
  co_return std::move(result);
}

}  // namespace wormpath
