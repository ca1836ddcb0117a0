#include "http/client.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "http/url.hpp"

namespace wormpath {
namespace {

constexpr int max_redirects = 5;
constexpr int max_refusals = 30;
// A wrong address or setting should fail within seconds, so it gets fewer attempts than an outage.
constexpr int brief_attempts = 3;

bool is_redirect(int status) {
  return status == 301 || status == 302 || status == 303 || status == 307 || status == 308;
}

}  // namespace

Task<SendResult> Client::send(const Request& request, RequestTracker& tracker,
                              const Classifier& classify) {
  Request current = request;
  Attempts attempts{tracker.failures};
  attempts.max_failures = std::min(
      policy_.attempts, std::exchange(tracker.max_attempts, {}).value_or(policy_.attempts));
  attempts.max_refusals = tracker.max_refusals;
  const Duration start = clock_.uptime();
  for (;;) {
    const AttemptKind attempt =
        attempts.failures + attempts.refusals > 0 ? AttemptKind::retry : AttemptKind::first;
    Dispatcher::Turn turn(dispatcher_, std::exchange(attempts.delay, {}), &current, &tracker,
                          attempt);
    if (tracker.time_limit) turn.deadline = start + *tracker.time_limit;
    co_await turn;
    if (turn.ticket() == 0) {
      tracker.failures = 0;
      co_return SendResult{SendResult::Kind::given_up,
                           attempts.problem.empty() ? "no quota is left for now"
                                                    : credentials_.conceal(attempts.problem)};
    }
    if (trace_) trace_(current, turn.response);
    if (auto outcome = handle_response(turn, current, classify, attempts)) {
      outcome->problem = credentials_.conceal(outcome->problem);
      outcome->ticket = turn.ticket();
      outcome->status = turn.response.status;
      outcome->asked_to_wait = attempts.asked_to_wait;
      tracker.failures = 0;
      co_return std::move(*outcome);
    }
  }
}

std::optional<SendResult> Client::handle_response(Dispatcher::Turn& turn, Request& request,
                                                  const Classifier& classify, Attempts& attempts) {
  const Response& response = turn.response;
  const bool has_response = response.fault == TransportFault::none;
  const auto location = has_response && is_redirect(response.status)
                            ? response.headers.find("location")
                            : std::nullopt;
  Verdict verdict;
  if (!has_response) {
    verdict = {.action = Verdict::Action::retry, .problem = response.fault_text};
  } else if (!location) {
    verdict = classify(response, request.url);
  }
  RateLimiter::Result result{response.status, read_limit_headers(response.headers, clock_.wall()),
                             verdict.action == Verdict::Action::slow_down, verdict.min_wait,
                             verdict.points};
  if (!result.refused && !result.hints.retry_after && verdict.min_wait > Duration(0)) {
    result.hints.retry_after = verdict.min_wait;
  }
  // An optional request that is refused again backs off alone, unless the server or the
  // configuration asks for a pause. If the limit covers other requests too, they will meet it.
  result.is_isolated = result.refused && attempts.max_refusals && attempts.refusals > 0 &&
                       verdict.min_wait == Duration(0) && !result.hints.specify_a_wait();
  if (result.is_isolated) attempts.delay = backoff(attempts.refusals);
  turn.report(result);
  attempts.asked_to_wait = result.hints.retry_after.has_value();
  attempts.problem = verdict.problem;
  reached_server_ = reached_server_ || response.reached_server();

  if (location) return follow_redirect(*location, request, attempts);
  if (verdict.action == Verdict::Action::accept) return SendResult{};
  if (response.fault == TransportFault::too_large)
    return SendResult{SendResult::Kind::failed, verdict.problem};
  if (response.fault == TransportFault::untrusted) {
    return SendResult{SendResult::Kind::server_down,
                      verdict.problem + "; if you trust its issuer, name that in http.ca_file"};
  }
  if (result.refused) {
    if (++attempts.refusals == attempts.max_refusals)
      return SendResult{SendResult::Kind::given_up, verdict.problem};
    if (attempts.refusals < max_refusals) return std::nullopt;
    return SendResult{SendResult::Kind::server_down,
                      fmt::format("refused {} times in a row ({})", max_refusals, verdict.problem)};
  }
  const bool brief = verdict.action == Verdict::Action::retry_briefly || !reached_server_;
  if (++attempts.failures <
      (brief ? std::min(brief_attempts, attempts.max_failures) : attempts.max_failures)) {
    attempts.delay = backoff(attempts.failures);
    return std::nullopt;
  }
  return SendResult{
      response.reached_server() ? SendResult::Kind::failed : SendResult::Kind::server_down,
      verdict.problem};
}

std::optional<SendResult> Client::follow_redirect(const std::string& location, Request& request,
                                                  Attempts& attempts) {
  const auto target = parse_url(location, request.url);
  if (!target || target->origin != parse_url(request.url)->origin) {
    return SendResult{
        SendResult::Kind::failed,
        fmt::format("redirected to {}, which is not followed because it is another "
                    "origin; if the API has moved there, change the base URL",
                    excerpt(credentials_.conceal(target ? target->origin : location)))};
  }
  if (++attempts.redirects > max_redirects) {
    return SendResult{SendResult::Kind::failed, "the server redirects in a loop"};
  }
  request.url = credentials_.unsign(target->text());
  return std::nullopt;
}

Duration Client::backoff(int failures) {
  const Duration max_delay = std::min(
      policy_.longest_delay, policy_.first_delay * (std::int64_t{1} << std::min(failures - 1, 16)));
  return Duration(std::uniform_int_distribution(max_delay.count() / 2, max_delay.count())(jitter_));
}

}  // namespace wormpath
