#include "oracle/requests/checked_requester.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <utility>

namespace wormpath {
namespace {

// An overload is waited out for this long if the server names a time to come back.
constexpr Duration longest_announced_overload = std::chrono::hours(6);
// If the server names no time, an overload is waited out for this many of the longest retry delay.
constexpr int most_delays_in_overload = 20;
// A run with at most this many requests left may not get another chance to test the API.
constexpr std::uint64_t nearly_spent_budget = 25;

}  // namespace

Task<Reply> CheckedRequester::ask(const Question& question, RequestTracker& tracker) {
  using Kind = Reply::Kind;
  if (must_test_before_budget_ends()) {
    co_await test_api(tracker, ApiHealth::Occasion::during_run);
    early_test_has_failed_ = health_.awaits_confirmation();
  }
  Requester::Result result = co_await ask_despite_overload(question, tracker);
  Reply& reply = result.replies.front();
  const bool is_page = question.kind == Question::Kind::page;
  const bool is_served = reply.kind == Kind::good || reply.kind == Kind::not_modified;
  const bool is_rejected = reply.kind == Kind::rejected;
  // The server accepts the page size if it serves this page, or has served the one before it.
  if ((is_page && is_served) || (is_rejected && !question.cursor.empty()))
    page_size_checked_ = true;
  if (is_page && is_rejected && !std::exchange(page_size_checked_, true))
    co_await check_page_size(question, reply, tracker);
  if (reply.forbidden) {
    // If another list is served, the 403 is about this node and not about the token.
    const ApiHealth::Probe probe = co_await probe_with_known_list(tracker, Attempts::one);
    if (probe == ApiHealth::Probe::passed) reply.kind = Kind::rejected;
  }
  if (result.intercepted && !result.server_down) {
    // A firewall may object to a single URL, in which case only that node is skipped.
    const ApiHealth::Probe probe = co_await probe_with_known_list(tracker, Attempts::one);
    if (probe != ApiHealth::Probe::passed) {
      health_.stop_at_protection(reply.problem);
      co_return std::move(reply);
    }
  }
  health_.note_problem(reply.problem);
  result.server_down ? health_.stop_run(Stop::unavailable) : health_.note_reply(question, reply);
  if (health_.needs_test() && running_test_.expired())
    co_await test_api(tracker, ApiHealth::Occasion::during_run);
  health_.set_latest_reply(reply);
  co_return std::move(reply);
}

Task<Done> CheckedRequester::settle_doubts(RequestTracker& tracker) {
  if (health_.has_stopped()) co_return Done{};
  if (health_.needs_final_test())
    co_return co_await test_api(tracker, ApiHealth::Occasion::end_of_run);
  if (health_.awaits_confirmation() && budget_left() > 0) co_await probe_with_names(tracker);
  health_.settle_without_test();
  co_return Done{};
}

// A request that fails as in an overload is the node's fault only if other requests succeed
// meanwhile. After the first round of retries, each further round has a single attempt.
Task<Requester::Result> CheckedRequester::ask_despite_overload(const Question& question,
                                                               RequestTracker& tracker) {
  const RetryPolicy& retry = endpoint_.config().retry;
  const std::span questions(&question, 1);
  for (bool others_succeed = false;; tracker.failures = retry.attempts - 1) {
    const auto mismatch_retries = health_.has_ever_worked() ? Requester::MismatchRetries::all
                                                            : Requester::MismatchRetries::few;
    Requester::Result result = co_await requester_.ask(questions, tracker, mismatch_retries);
    if (!result.overloaded || health_.has_stopped()) co_return std::move(result);
    const ApiHealth::Probe probe = co_await probe_with_known_list(tracker, Attempts::one);
    if (probe == ApiHealth::Probe::passed) {
      if (std::exchange(others_succeed, true)) co_return std::move(result);
      continue;
    }
    others_succeed = false;
    const Duration longest = result.asked_to_wait ? longest_announced_overload
                                                  : most_delays_in_overload * retry.longest_delay;
    if (health_.note_overload(result.replies.front().problem) > longest) {
      result.server_down = probe == ApiHealth::Probe::failed;
      co_return std::move(result);
    }
    Dispatcher::Turn pause(dispatcher_, retry.longest_delay);
    co_await pause;
  }
}

Task<Done> CheckedRequester::check_page_size(const Question& question, const Reply& rejection,
                                             RequestTracker& tracker) {
  Question smaller = question;
  smaller.page_size = 1;
  const std::span questions(&smaller, 1);
  const Request request = endpoint_.request_for(questions);
  const Request original = endpoint_.request_for({&question, 1});
  if (request.url == original.url && request.body == original.body) co_return Done{};
  const Requester::Result result =
      co_await requester_.ask(questions, tracker, Requester::MismatchRetries::few);
  if (result.replies.front().kind != Reply::Kind::good) co_return Done{};
  throw Error(
      options_.page_size ? ErrorKind::usage : ErrorKind::configuration,
      fmt::format("{} rejects pages of {} entries ({}), but takes smaller ones; lower {}",
                  endpoint_.base().text(), endpoint_.config().paging.size, rejection.problem,
                  options_.page_size ? "$(page_size)" : "paging.size, or $(page_size)"));
}

// Several lists are tried, since any one of them may have been deleted or made private by now.
Task<ApiHealth::Probe> CheckedRequester::probe_with_known_list(RequestTracker& tracker,
                                                               Attempts attempts) {
  ApiHealth::Probe probe = ApiHealth::Probe::no_list_to_try;
  for (const Query query : cache_.tables.lists.recently_served()) {
    Question question;
    question.node = cache_.nodes.profile(query.node);
    question.direction = query.direction;
    question.by_name = endpoint_.lists_go_by_name() && !question.node.name.empty();
    if (attempts == Attempts::one) tracker.max_attempts = 1;
    const std::span questions(&question, 1);
    const Requester::Result result =
        co_await requester_.ask(questions, tracker, Requester::MismatchRetries::all);
    const Reply& reply = result.replies.front();
    if (reply.kind == Reply::Kind::good) {
      health_.note_good_reply();
      co_return ApiHealth::Probe::passed;
    }
    probe = ApiHealth::Probe::failed;
    health_.note_problem(reply.problem);
    if (reply.kind == Reply::Kind::transient || reply.kind == Reply::Kind::fatal) break;
  }
  co_return probe;
}

// A name that is not found may really be gone, so a failure here is no evidence against the API.
Task<ApiHealth::Probe> CheckedRequester::probe_with_names(RequestTracker& tracker) {
  const auto target = health_.has_unconfirmed_list() ? ProbeNames::Target::list_request
                                                     : ProbeNames::Target::any_request;
  while (health_.has_unconfirmed_series() && !health_.suspects_token()) {
    const std::optional<Question> question = probe_names_.next_question(target);
    if (!question) break;
    const std::span questions(&*question, 1);
    const Requester::Result result =
        co_await requester_.ask(questions, tracker, Requester::MismatchRetries::few);
    const Reply& reply = result.replies.front();
    if (reply.kind == Reply::Kind::good) health_.note_good_reply();
    probe_names_.note_reply(*question, reply);
    if (reply.kind == Reply::Kind::good) co_return ApiHealth::Probe::passed;
    if (reply.kind != Reply::Kind::gone && reply.kind != Reply::Kind::hidden) break;
  }
  co_return ApiHealth::Probe::no_list_to_try;
}

// An absence is stored only once it is confirmed, which takes a request. Batches and queued jobs
// can use up a budget between two calls, so a run in which nothing has worked tests well before its
// end.
bool CheckedRequester::must_test_before_budget_ends() const {
  if (!health_.awaits_confirmation() || early_test_has_failed_ || !running_test_.expired())
    return false;
  const std::uint64_t left = budget_left();
  return left > 0 && (left <= endpoint_.config().limits.concurrency ||
                      (!health_.has_worked_this_run() && left <= nearly_spent_budget));
}

std::uint64_t CheckedRequester::budget_left() const {
  return options_.budget - std::min(options_.budget, dispatcher_.totals().requests);
}

Task<Done> CheckedRequester::test_api(RequestTracker& tracker, ApiHealth::Occasion occasion) {
  using Kind = Reply::Kind;
  const auto running = std::make_shared<Done>();
  running_test_ = running;
  if (health_.suspects_token() && !endpoint_.config().auth.check_url.empty() &&
      !lacks_token_check_) {
    Question question;
    question.kind = Question::Kind::token_check;
    const std::span questions(&question, 1);
    const Requester::Result result =
        co_await requester_.ask(questions, tracker, Requester::MismatchRetries::few);
    const Kind kind = result.replies.front().kind;
    if (kind == Kind::fatal || kind == Kind::hidden_or_bad_key) {
      health_.stop_run(Stop::refused);
      co_return Done{};
    }
    lacks_token_check_ = kind != Kind::good && kind != Kind::hidden;
    if (!lacks_token_check_) {
      health_.note_good_reply();
      co_return Done{};
    }
  }
  ApiHealth::Probe probe = co_await probe_with_known_list(tracker, Attempts::all);
  if (probe == ApiHealth::Probe::no_list_to_try) probe = co_await probe_with_names(tracker);
  health_.note_probe(probe, occasion);
  co_return Done{};
}

}  // namespace wormpath
