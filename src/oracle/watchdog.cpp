#include "oracle/watchdog.hpp"

#include <fmt/format.h>

#include "oracle/api_setup.hpp"

namespace wormpath {
namespace {

using Kind = Reply::Kind;

// How many in a row make it worth a request to test the API. Each outage has had all its retries.
constexpr int most_outages = 3;
constexpr int most_key_doubts = 8;
constexpr int most_oddities = 25;

constexpr int most_failures_reported = 5;

}  // namespace

Watchdog::Watchdog(const Endpoint& endpoint, Asker& asker, Store& store, NodeTable& nodes,
                   const ApiOptions& options)
    : endpoint_(endpoint),
      asker_(asker),
      store_(store),
      nodes_(nodes),
      options_(options),
      ever_good_(store.has_content()) {}

Task<Reply> Watchdog::ask(const Asker::Question& question, Tab& tab) {
  Asker::Result result = co_await asker_.ask(question, tab, !ever_good_);
  const Kind kind = result.reply.kind;
  if (!result.reply.problem.empty()) last_problem_ = result.reply.problem;
  if (result.server_down) {
    end_run(Stop::unavailable, last_problem_);
  } else if (kind == Kind::fatal) {
    end_run(Stop::refused, last_problem_);
  } else if (kind == Kind::misfit && !ever_good_) {
    throw Error(ErrorKind::configuration, fmt::format("{}: {}", options_.api, last_problem_));
  } else if (kind == Kind::good || kind == Kind::not_modified) {
    note_good();
  } else if (kind == Kind::hidden_or_bad_key) {
    ++key_doubts_;
  } else if (kind == Kind::gone || kind == Kind::hidden) {
    outages_ = 0;
    if (!result.reply.by_body) ++oddities_;
  } else {
    note_failure(question, result.reply);
  }
  const bool untried_key = key_doubts_ > 0 && !good_this_run_ && ever_good_;
  if (stop_ == Stop::none && test_.expired() &&
      (untried_key || key_doubts_ >= most_key_doubts || outages_ >= most_outages ||
       oddities_ >= most_oddities)) {
    co_await test_api(tab);
  }
  latest_in_doubt_ =
      kind == Kind::hidden_or_bad_key ? key_doubts_ > 0 : !result.reply.by_body && oddities_ > 0;
  co_return std::move(result.reply);
}

void Watchdog::when_believed(std::function<void()> record) {
  if (latest_in_doubt_) {
    held_.push_back(std::move(record));
  } else {
    record();
  }
}

void Watchdog::note_good() {
  ever_good_ = good_this_run_ = true;
  key_doubts_ = outages_ = oddities_ = 0;
  for (const auto& record : std::exchange(held_, {})) record();
}

void Watchdog::note_failure(const Asker::Question& question, const Reply& reply) {
  ++(reply.kind == Kind::rejected ? oddities_ : outages_);
  // A later page that is rejected is not the end yet: its list starts over.
  if (reply.kind == Kind::rejected && !question.cursor.empty()) return;
  if (++failures_ > most_failures_reported || !options_.on_notice) return;
  options_.on_notice(fmt::format(
      "Going on without {}: {}{}",
      excerpt(question.node.name.empty() ? question.node.id : question.node.name), reply.problem,
      failures_ == most_failures_reported ? " (--verbose shows further failures)" : ""));
}

Task<bool> Watchdog::conclude(Tab& tab) {
  if (stop_ != Stop::none) co_return false;
  if (key_doubts_ > 0 || (!held_.empty() && ever_good_ && !good_this_run_))
    co_return co_await test_api(tab);
  if (good_this_run_) note_good();  // A few missing nodes at the end of a sound run are just that.
  if (failures_ > 0 && !ever_good_) end_run(Stop::unavailable, last_problem_);
  if (!ever_good_ && !held_.empty() && options_.on_notice) {
    options_.on_notice(
        fmt::format("{} has not given a single list yet ({}). If the node does exist, check "
                    "--base-url with `wormpath probe`.",
                    endpoint_.base().text(), last_problem_));
  }
  co_return true;
}

// Several, since any one of them may have been deleted or made private since.
std::vector<Asker::Question> Watchdog::known_good() {
  std::vector<Asker::Question> questions;
  for (Rows row = store_.database().query("SELECT node, direction FROM lists WHERE +state <= 2 AND "
                                          "pages > 0 ORDER BY seq DESC LIMIT 3");
       row.next();) {
    const NodeRecord node = nodes_.get(row.as<Node>(0));
    Asker::Question& question = questions.emplace_back();
    question.node.id = node.id;
    question.node.name = node.name;
    question.list = row.as<bool>(1) ? Direction::in : Direction::out;
  }
  return questions;
}

Task<bool> Watchdog::test_api(Tab& tab) {
  const auto running = std::make_shared<bool>();
  test_ = running;
  const std::vector<Asker::Question> questions = known_good();
  for (const Asker::Question& question : questions) {
    const Asker::Result result = co_await asker_.ask(question, tab, false);
    if (result.reply.kind == Kind::good) {
      note_good();
      co_return true;
    }
    last_problem_ = result.reply.problem;
    if (result.reply.kind == Kind::transient) break;
  }
  // With no list to try, a few missing nodes prove nothing.
  if (questions.empty() && key_doubts_ == 0 && outages_ < most_outages && oddities_ < most_oddities)
    co_return true;
  if (key_doubts_ > 0)
    last_problem_ += "; either the key is bad, or every list asked for is private";
  end_run(key_doubts_ > 0 ? Stop::refused : Stop::unavailable, last_problem_);
  co_return false;
}

void Watchdog::end_run(Stop stop, const std::string& problem) {
  if (stop_ != Stop::none) return;
  stop_ = stop;
  const EndpointConfig& config = endpoint_.config();
  const std::string address = endpoint_.base().text();
  if (stop == Stop::unavailable) {
    failure_ = fmt::format("{} keeps failing: {}. {}", address, problem,
                           ever_good_ && oddities_ == 0
                               ? "Try again later"
                               : "Check that the address is right and the server is up");
  } else if (config.auth.style == AuthStyle::none) {
    failure_ = fmt::format(
        "{} refused us: {}. Check the address; if it needs a token, describe that under [auth]",
        address, problem);
  } else {
    failure_ =
        fmt::format("{} refused us: {}. {} {}", address, problem,
                    endpoint_.credentials().present() ? "Check the token in" : "Put a token in",
                    token_variables(config));
  }
  if (stop == Stop::refused && problem.starts_with("HTTP 403")) {
    failure_ +=
        "; if this only means that one node is private, add [[rules]] with status = 403, "
        "body_contains and means = \"hidden\"";
  }
}

}  // namespace wormpath
