#include "oracle/requests/requester.hpp"

#include <algorithm>

#include "endpoint/listing.hpp"
#include "endpoint/protection.hpp"

namespace wormpath {
namespace {

Verdict::Action action_for(Reply::Kind kind, Requester::MismatchRetries mismatch_retries) {
  switch (kind) {
    case Reply::Kind::rate_limited: return Verdict::Action::slow_down;
    case Reply::Kind::transient: return Verdict::Action::retry;
    case Reply::Kind::config_mismatch:
      return mismatch_retries == Requester::MismatchRetries::few ? Verdict::Action::retry_briefly
                                                                 : Verdict::Action::retry;
    default: return Verdict::Action::accept;
  }
}

}  // namespace

std::optional<std::uint32_t> Requester::points_of(const Request& request, int status,
                                                  const Reply& reply) const {
  const auto& free = endpoint_.config().limits.free;
  const auto statuses = free.find(request.charge.bucket);
  return statuses != free.end() && std::ranges::count(statuses->second, status) > 0 ? 0
                                                                                    : reply.points;
}

Task<Requester::Result> Requester::ask(std::span<const Question> questions, RequestTracker& tracker,
                                       MismatchRetries mismatch_retries) {
  ++requests_made_;
  Request request = endpoint_.request_for(questions);
  request.charge.uses_paging_quota =
      request.page == PagePosition::later && !endpoint_.config().limits.later_page_rates.empty();
  const Listing* listing = questions.front().listing;
  const Url& server = listing != nullptr ? listing->base : endpoint_.base();
  int refusals = 0;
  const std::string url_as_configured = request.url;
  std::string location;
  std::optional<std::string> page_at_wrong_location;
  Result result;
  result.replies.resize(questions.size());
  // A failure of the whole request is copied into every reply, so the first reply decides.
  const Client::Classifier judge = [&](const Response& response, const std::string& url) {
    const std::optional<Reply> interception = read_interception(response);
    result.intercepted = interception.has_value();
    result.replies = interception ? std::vector(questions.size(), *interception)
                                  : endpoint_.read(questions, response, url);
    const Reply& first = result.replies.front();
    if (first.kind == Reply::Kind::rate_limited && !tracker.max_refusals)
      refusal_notices_.note(server.text(), ++refusals, first, response);
    // Repeating a challenged request is useless, but a protection's 5xx may be a brief outage.
    if (result.intercepted && first.kind != Reply::Kind::rate_limited && response.status < 500)
      return Verdict{};
    // A server may lack the search, so its reply says nothing about where the API is.
    if (!result.intercepted && !request.charge.is_search &&
        locator_.is_wrong_location(response, location, first.kind)) {
      page_at_wrong_location = response.body;
      return Verdict{};
    }
    return Verdict{action_for(first.kind, mismatch_retries), first.wait, first.problem,
                   points_of(request, response.status, first)};
  };
  SendResult outcome;
  for (const auto max_attempts = tracker.max_attempts;; tracker.max_attempts = max_attempts) {
    location = locator_.location();
    request.url = locator_.relocate(url_as_configured);
    page_at_wrong_location.reset();
    outcome = co_await client_.send(request, tracker, judge);
    if (!page_at_wrong_location) break;
    co_await locator_.try_next_location(location, *page_at_wrong_location, tracker);
  }
  const bool accepted = outcome.kind == SendResult::Kind::accepted;
  for (Reply& reply : result.replies) {
    reply.date = {static_cast<std::int64_t>(outcome.ticket), freshness_.now()};
    if (accepted || reply.kind == Reply::Kind::config_mismatch) continue;
    reply.kind = Reply::Kind::transient;
    reply.affects_whole_request = true;
    reply.status = outcome.status;
    reply.problem = outcome.problem;
  }
  result.server_down = outcome.kind == SendResult::Kind::server_down;
  result.given_up = outcome.kind == SendResult::Kind::given_up;
  result.asked_to_wait = outcome.asked_to_wait;
  result.overloaded = outcome.kind == SendResult::Kind::failed &&
                      (outcome.asked_to_wait || (outcome.status >= 502 && outcome.status <= 504));
  co_return std::move(result);
}

}  // namespace wormpath
