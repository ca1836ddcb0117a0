#include "oracle/requests/api_health.hpp"

#include <fmt/format.h>

#include "oracle/api/api_setup.hpp"

#include <algorithm>

namespace wormpath {
namespace {

using Kind = Reply::Kind;

// How many in a row make it worth a request to test the API. Each outage has had all its retries.
constexpr int most_outages = 3;
constexpr int most_key_doubts = 8;
constexpr int most_oddities = 25;
// With no good list to try, a run of absences may be just that. Each run that ends on one doubles
// the next run's patience, up to this.
constexpr int most_untested_doubts = 1600;

// An overload is waited out for so long if the server names a time to come back, and otherwise for
// so many of the longest delay between retries.
constexpr Duration longest_announced_overload = std::chrono::hours(6);
constexpr int delays_of_patience = 20;

// A kind of request that has never worked is soon done without.
constexpr int attempts_at_an_extra = 3;

constexpr int most_reports = 5;

}  // namespace

ApiHealth::ApiHealth(const Endpoint& endpoint, Requester& requester, Dispatcher& dispatcher,
                     Cache& cache, CallbackQueue& callbacks, const ApiOptions& options)
    : endpoint_(endpoint),
      requester_(requester),
      dispatcher_(dispatcher),
      cache_(cache),
      callbacks_(callbacks),
      options_(options),
      ever_good_(cache.tables.store.has_content()) {}

Task<Reply> ApiHealth::ask(const Question& question, Bill& bill) {
  Requester::Result result = co_await ask_patiently(question, bill);
  Reply& reply = result.replies.front();
  if (reply.kind == Kind::rejected && !question.cursor.empty()) page_size_checked_ = true;
  if (reply.kind == Kind::rejected && question.kind == Question::Kind::page &&
      !std::exchange(page_size_checked_, true)) {
    const bool size_is_fine = co_await check_page_size(question, bill);
    if (!size_is_fine)
      throw Error(
          options_.page_size ? ErrorKind::usage : ErrorKind::configuration,
          fmt::format("{} rejects pages of {} entries ({}), but takes smaller ones; lower {}",
                      endpoint_.base().text(), endpoint_.config().paging.size, reply.problem,
                      options_.page_size ? "$(page_size)" : "paging.size, or $(page_size)"));
  }
  if (reply.forbidden) {
    const Probe health = co_await try_known_good(bill, true);
    if (health == Probe::good) reply.kind = Kind::rejected;
  }
  if (!reply.problem.empty()) last_problem_ = reply.problem;
  result.server_down ? end_run(Stop::unavailable) : count(question, reply);

  const bool untried_key = key_doubts_ > 0 && !good_this_run_ && ever_good_;
  if (stop_ == Stop::none && test_.expired() &&
      (untried_key || key_doubts_ >= most_key_doubts || outages_ >= most_outages ||
       oddities_ >= most_oddities)) {
    co_await test_api(bill, false);
  }
  latest_in_doubt_ =
      reply.kind == Kind::hidden_or_bad_key ? key_doubts_ > 0 : !reply.by_body && oddities_ > 0;
  co_return std::move(reply);
}

Task<std::vector<Reply>> ApiHealth::ask_optional(std::span<const Question> questions, Bill& bill) {
  const Question& question = questions.front();
  const bool is_extra =
      question.kind == Question::Kind::profile || question.kind == Question::Kind::link;
  if (is_extra && !offered_.contains(question.kind)) bill.most_attempts = attempts_at_an_extra;
  Requester::Result result = co_await requester_.ask(questions, bill, true);
  const Reply& first = result.replies.front();
  if (result.server_down) {
    last_problem_ = first.problem;
    end_run(Stop::unavailable);
  } else if (first.kind == Kind::good || (first.kind == Kind::gone && first.status == 200)) {
    offered_.insert(question.kind);
  } else if (is_extra) {
    // One name or node that the server cannot read fails the whole request.
    const bool by_one_node =
        first.by_body ||
        (first.status == 400 && (question.node.id.empty() || offered_.contains(question.kind)));
    if (!by_one_node) go_without(question.kind, first.problem);
  }
  co_return std::move(result.replies);
}

Task<std::vector<Reply>> ApiHealth::ask_batch(std::span<const Question> questions, Bill& bill) {
  Requester::Result result = co_await requester_.ask(questions, bill, true);
  if (result.server_down) {
    last_problem_ = result.replies.front().problem;
    end_run(Stop::unavailable);
  } else if (std::ranges::count(result.replies, Kind::good, &Reply::kind) > 0) {
    note_good();
  }
  latest_in_doubt_ = false;  // What it says of a node is in its body.
  co_return std::move(result.replies);
}

void ApiHealth::go_without(Question::Kind kind, const std::string& why) {
  if (!lacking_.insert(kind).second) return;
  callbacks_.notice(fmt::format("Going on without {}, which costs more requests: {}",
                                kind == Question::Kind::link ? "tests of links ([link_test])"
                                : kind == Question::Kind::batched
                                    ? "lists of several nodes ([batch])"
                                    : "counts of several nodes ([profiles])",
                                why));
}

// A request that fails as in an overload is the node's fault only if others succeed meanwhile.
Task<Requester::Result> ApiHealth::ask_patiently(const Question& question, Bill& bill) {
  const RetryPolicy& retry = endpoint_.config().retry;
  const std::span questions(&question, 1);
  for (bool others_succeed = false;; bill.failures = retry.attempts - 1) {
    Requester::Result result = co_await requester_.ask(questions, bill, !ever_good_);
    if (!result.overloaded || stop_ != Stop::none) co_return std::move(result);
    const Probe health = co_await try_known_good(bill, true);
    if (health == Probe::good) {
      if (std::exchange(others_succeed, true)) co_return std::move(result);
      continue;
    }
    others_succeed = false;
    if (!overloaded_since_) {
      overloaded_since_ = cache_.ledger.now();
      callbacks_.notice(fmt::format("{} is overloaded ({}); waiting for it.",
                                    endpoint_.base().text(), result.replies.front().problem));
    }
    if (cache_.ledger.now() - *overloaded_since_ >
        (result.asked_to_wait ? longest_announced_overload
                              : delays_of_patience * retry.longest_delay)) {
      result.server_down = health == Probe::bad;
      co_return std::move(result);
    }
    Dispatcher::Turn pause(dispatcher_, retry.longest_delay);
    co_await pause;
  }
}

// Returns false if the same request passes with the smallest page.
Task<bool> ApiHealth::check_page_size(const Question& question, Bill& bill) {
  Question smaller = question;
  smaller.page_size = 1;
  const std::span questions(&smaller, 1);
  const Request request = endpoint_.request_for(questions);
  const Request original = endpoint_.request_for({&question, 1});
  if (request.url == original.url && request.body == original.body) co_return true;
  const Requester::Result result = co_await requester_.ask(questions, bill, true);
  co_return result.replies.front().kind != Kind::good;
}

void ApiHealth::count(const Question& question, const Reply& reply) {
  switch (reply.kind) {
    case Kind::good:
    case Kind::not_modified:
      page_size_checked_ = page_size_checked_ || question.kind == Question::Kind::page;
      return note_good();
    case Kind::fatal: return end_run(Stop::refused, reply.forbidden);
    case Kind::hidden_or_bad_key: ++key_doubts_; return;
    case Kind::gone:
    case Kind::hidden:
      outages_ = 0;
      if (!reply.by_body) ++oddities_;
      return;
    case Kind::misfit:
      if (ever_good_) break;
      throw Error(ErrorKind::configuration, "api",
                  fmt::format("{}: {}", options_.api, last_problem_));
    default: break;
  }
  ++(reply.kind == Kind::rejected ? oddities_ : outages_);
  // A later page that is rejected is not the end yet: its list starts over.
  if (reply.kind == Kind::rejected && !question.cursor.empty()) return;
  ++failures_;
  report(question.node, question.cursor.empty() ? "Going on without" : "Going on with part of",
         reply.problem);
}

void ApiHealth::report(const Profile& node, std::string_view what, const std::string& problem) {
  if (++reports_ > most_reports) return;
  callbacks_.notice(
      fmt::format("{} {}: {}{}", what, excerpt(node.name.empty() ? node.id : node.name), problem,
                  reports_ == most_reports ? " (--verbose shows further failures)" : ""));
}

void ApiHealth::when_confirmed(std::function<void()> record) {
  if (latest_in_doubt_) {
    held_.push_back(std::move(record));
  } else {
    record();
  }
}

void ApiHealth::note_good() {
  ever_good_ = good_this_run_ = true;
  key_doubts_ = outages_ = oddities_ = 0;
  overloaded_since_.reset();
  for (const auto& record : std::exchange(held_, {})) record();
}

Task<bool> ApiHealth::conclude(Bill& bill) {
  if (stop_ != Stop::none) co_return false;
  if (key_doubts_ > 0 || (!held_.empty() && ever_good_ && !good_this_run_))
    co_return co_await test_api(bill, true);
  if (good_this_run_) note_good();  // A few missing nodes at the end of a sound run are just that.
  if (failures_ > 0 && !ever_good_) end_run(Stop::unavailable);
  if (!ever_good_ && !held_.empty()) {
    callbacks_.notice(
        fmt::format("{} has not given a single list yet ({}). If the node does exist, check "
                    "--base-url with `wormpath probe`.",
                    endpoint_.base().text(), last_problem_));
  }
  co_return true;
}

// Several lists are tried, since any one of them may have been deleted or made private since.
Task<ApiHealth::Probe> ApiHealth::try_known_good(Bill& bill, bool one_attempt) {
  Probe health = Probe::unknown;
  for (const Query query : cache_.tables.lists.latest_served()) {
    Question question;
    question.node = cache_.nodes.profile(query.node);
    question.direction = query.direction;
    question.by_name = endpoint_.lists_go_by_name() && !question.node.name.empty();
    if (one_attempt) bill.most_attempts = 1;
    const std::span questions(&question, 1);
    const Requester::Result result = co_await requester_.ask(questions, bill, false);
    const Reply& reply = result.replies.front();
    if (reply.kind == Kind::good) {
      note_good();
      co_return Probe::good;
    }
    health = Probe::bad;
    last_problem_ = reply.problem;
    if (reply.kind == Kind::transient || reply.kind == Kind::fatal) break;
  }
  co_return health;
}

Task<bool> ApiHealth::test_api(Bill& bill, bool last_chance) {
  const auto running = std::make_shared<bool>();
  test_ = running;
  if (key_doubts_ > 0 && !endpoint_.config().auth.check_url.empty() && !key_check_tried_) {
    Question question;
    question.kind = Question::Kind::key;
    const std::span questions(&question, 1);
    const Requester::Result result = co_await requester_.ask(questions, bill, true);
    const Kind kind = result.replies.front().kind;
    if (kind == Kind::fatal || kind == Kind::hidden_or_bad_key) {
      end_run(Stop::refused);
      co_return false;
    }
    key_check_tried_ = kind != Kind::good && kind != Kind::hidden;  // The server lacks it.
    if (!key_check_tried_) {
      note_good();
      co_return true;
    }
  }
  const Probe health = co_await try_known_good(bill, false);
  if (health == Probe::good) co_return true;
  if (health == Probe::unknown && outages_ < most_outages && !(last_chance && key_doubts_ > 0)) {
    Store& store = cache_.tables.store;
    const auto patience = store.meta_number("untested_doubts").value_or(most_oddities);
    if (key_doubts_ + oddities_ < patience) co_return true;
    store.set_meta("untested_doubts", std::min<std::int64_t>(2 * patience, most_untested_doubts));
    if (patience < most_untested_doubts) last_problem_ += " (running this again tries more nodes)";
  }
  if (key_doubts_ > 0)
    last_problem_ += "; either the key is bad, or every list asked for is private";
  end_run(key_doubts_ > 0 ? Stop::refused : Stop::unavailable);
  co_return false;
}

void ApiHealth::end_run(Stop stop, bool forbidden) {
  if (stop_ != Stop::none) return;
  stop_ = stop;
  const EndpointConfig& config = endpoint_.config();
  const std::string address = endpoint_.base().text();
  if (stop == Stop::unavailable) {
    failure_ = fmt::format("{} keeps failing: {}. {}", address, last_problem_,
                           ever_good_ && oddities_ == 0
                               ? "Try again later"
                               : "Check that the address is right and the server is up");
  } else if (config.auth.style == AuthStyle::none) {
    failure_ = fmt::format(
        "{} refused us: {}. Check the address; if it needs a token, describe that under [auth]",
        address, last_problem_);
  } else {
    failure_ =
        fmt::format("{} refused us: {}. {} {}", address, last_problem_,
                    endpoint_.credentials().present() ? "Check the token in" : "Put a token in",
                    token_variables(config));
  }
  if (forbidden) {
    failure_ +=
        "; if this only means that one node is private, add [[rules]] with status = 403, "
        "body_contains and means = \"hidden\"";
  }
}

}  // namespace wormpath
