#include "oracle/requests/api_health.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "oracle/requests/token_variables.hpp"

namespace wormpath {
namespace {

// The API is tested after this many replies of one sort with no good reply among them.
constexpr int most_outages = 3;
constexpr int most_token_suspicions = 8;
constexpr int most_bare_refusals = 25;

// A store without a good list gives no way to test the API, and a series of absences may be real.
// Each run that stops on such a series doubles the length that the next run accepts, up to this.
constexpr int longest_untested_series = 1600;
constexpr const char* untested_series_key = "untested_doubts";

}  // namespace

ApiHealth::ApiHealth(const Endpoint& endpoint, const ApiOptions& options, Cache& cache,
                     CallbackQueue& callbacks, NodeWarnings& warnings)
    : endpoint_(endpoint),
      options_(options),
      cache_(cache),
      callbacks_(callbacks),
      warnings_(warnings),
      has_ever_worked_(cache.tables.store.has_content()) {}

void ApiHealth::note_reply(const Question& question, const Reply& reply) {
  using Kind = Reply::Kind;
  switch (reply.kind) {
    case Kind::good:
    case Kind::not_modified: return note_good_reply();
    case Kind::fatal:
      if (has_stopped()) return;
      stop_run(Stop::refused);
      if (reply.forbidden) {
        failure_ +=
            "; if this only means that one node is private, add [[rules]] with status = 403, "
            "body_contains and means = \"hidden\"";
      }
      return;
    case Kind::hidden_or_bad_key: ++token_suspicions_; return;
    case Kind::gone:
    case Kind::hidden:
      outages_ = 0;
      if (reply.classified_by_body) return;
      ++bare_refusals_;
      if (question.kind == Question::Kind::page) has_unconfirmed_list_ = true;
      return;
    case Kind::config_mismatch:
      if (has_ever_worked_) break;
      throw Error(ErrorKind::configuration, "api",
                  fmt::format("{}: {}", options_.api, last_problem_));
    default: break;
  }
  ++(reply.kind == Kind::rejected ? bare_refusals_ : outages_);
  const bool is_later_page = !question.cursor.empty();
  // When a later page is rejected its list starts over, so the node has not failed yet.
  if (reply.kind == Kind::rejected && is_later_page) return;
  ++failed_nodes_;
  is_later_page ? warnings_.cut_short(question.node, reply.problem)
                : warnings_.skipped(question.node, reply.problem);
}

void ApiHealth::note_batch(const Requester::Result& result) {
  const auto is_about_a_node = [](const Reply& reply) {
    return reply.kind == Reply::Kind::good ||
           (reply.kind == Reply::Kind::gone && !reply.affects_whole_request);
  };
  if (result.server_down) {
    note_problem(result.replies.front().problem);
    stop_run(Stop::unavailable);
  } else if (std::ranges::any_of(result.replies, is_about_a_node)) {
    note_good_reply();
  }
  // What a batch says of a node is in the body of the reply, so it cannot come from a proxy.
  latest_is_unconfirmed_ = false;
}

void ApiHealth::note_good_reply() {
  has_ever_worked_ = has_worked_this_run_ = true;
  token_suspicions_ = outages_ = bare_refusals_ = 0;
  has_unconfirmed_list_ = false;
  overloaded_since_.reset();
  for (const auto& record : std::exchange(unconfirmed_, {})) record();
}

void ApiHealth::note_problem(const std::string& problem) {
  if (!problem.empty()) last_problem_ = problem;
}

Duration ApiHealth::note_overload(const std::string& problem) {
  if (!overloaded_since_) {
    overloaded_since_ = cache_.ledger.now();
    callbacks_.notice(
        fmt::format("{} is overloaded ({}); waiting for it.", endpoint_.base().text(), problem));
  }
  return cache_.ledger.now() - *overloaded_since_;
}

void ApiHealth::note_probe(Probe probe, Occasion occasion) {
  if (probe == Probe::passed) return;
  const bool ends_with_suspect_token = occasion == Occasion::end_of_run && suspects_token();
  if (probe == Probe::no_list_to_try && outages_ < most_outages && !ends_with_suspect_token) {
    Store& store = cache_.tables.store;
    const auto accepted = store.meta_number(untested_series_key).value_or(most_bare_refusals);
    if (token_suspicions_ + bare_refusals_ < accepted) return;
    store.set_meta(untested_series_key,
                   std::min<std::int64_t>(2 * accepted, longest_untested_series));
    if (accepted < longest_untested_series)
      last_problem_ += " (running this again tries more nodes)";
  }
  if (suspects_token())
    last_problem_ += "; either the key is bad, or every list asked for is private";
  stop_run(suspects_token() ? Stop::refused : Stop::unavailable);
}

void ApiHealth::stop_run(Stop stop) {
  if (has_stopped()) return;
  stop_ = stop;
  const EndpointConfig& config = endpoint_.config();
  const std::string address = endpoint_.base().text();
  if (stop == Stop::unavailable) {
    failure_ = fmt::format("{} keeps failing: {}. {}", address, last_problem_,
                           has_ever_worked_ && bare_refusals_ == 0
                               ? "Try again later"
                               : "Check that the address is right and the server is up");
  } else if (config.auth.style == AuthStyle::none) {
    failure_ = fmt::format(
        "{} refused access: {}. Check the address; if it needs a token, describe that under [auth]",
        address, last_problem_);
  } else {
    failure_ =
        fmt::format("{} refused access: {}. {} {}", address, last_problem_,
                    endpoint_.credentials().present() ? "Check the token in" : "Put a token in",
                    token_variables(config));
  }
}

void ApiHealth::stop_at_protection(const std::string& problem) {
  if (has_stopped()) return;
  stop_ = Stop::refused;
  failure_ = fmt::format(
      "{} cannot be reached by programs: {}. Only the server's operator can let them through",
      endpoint_.base().text(), problem);
}

void ApiHealth::stop_at_other_host(const std::string& address, const std::string& problem) {
  if (has_stopped()) return;
  stop_ = Stop::unavailable;
  failure_ = fmt::format(
      "{}, which lists the accounts to draw from, keeps failing: {}. Try again later, or give a "
      "group of people to study",
      address, problem);
}

void ApiHealth::set_latest_reply(const Reply& reply) {
  latest_is_unconfirmed_ = reply.kind == Reply::Kind::hidden_or_bad_key
                               ? suspects_token()
                               : !reply.classified_by_body && bare_refusals_ > 0;
}

void ApiHealth::when_confirmed(std::function<void()> record) {
  if (latest_is_unconfirmed_) {
    unconfirmed_.push_back(std::move(record));
  } else {
    record();
  }
}

bool ApiHealth::needs_test() const {
  // The token may have changed since the run in which the API last worked.
  const bool token_is_untried = suspects_token() && !has_worked_this_run_ && has_ever_worked_;
  return !has_stopped() && (token_is_untried || token_suspicions_ >= most_token_suspicions ||
                            outages_ >= most_outages || bare_refusals_ >= most_bare_refusals);
}

bool ApiHealth::is_in_doubt() const {
  return !unconfirmed_.empty() || suspects_token() || (failed_nodes_ > 0 && !has_ever_worked_);
}

bool ApiHealth::needs_final_test() const {
  return suspects_token() || (!unconfirmed_.empty() && has_ever_worked_ && !has_worked_this_run_);
}

void ApiHealth::settle_without_test() {
  // A few absences at the end of a run in which the API has worked are taken at face value.
  if (has_worked_this_run_) note_good_reply();
  if (failed_nodes_ > 0 && !has_ever_worked_) stop_run(Stop::unavailable);
  if (!has_ever_worked_ && !unconfirmed_.empty()) {
    callbacks_.notice(
        fmt::format("{} has not given a single list yet ({}). If the node does exist, check "
                    "--base-url with `wormpath probe`.",
                    endpoint_.base().text(), last_problem_));
  }
}

}  // namespace wormpath
