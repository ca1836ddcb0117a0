#include "oracle/requests/batch_sender.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "endpoint/batch_layout.hpp"

namespace wormpath {
namespace {

// Servers commonly accept URLs of 8 kB, and this leaves room for a token.
constexpr std::size_t longest_url = 7000;
constexpr int attempts_at_a_batch = 3;
constexpr int most_single_node_failures = 3;
constexpr Duration pause_after_failures = std::chrono::minutes(10);

constexpr const char* has_batched_lists_key = "has_batched_lists";

// What has gone wrong with batches is kept in RecentFailures, so that runs on a small budget do not
// each spend it on the same failure. An outcome under this key means that the server lacks them.
std::uint64_t all_batches_key() {
  return internal_key("batches");
}

// The number of failures under this key is one more than the size of batch that the node may be in.
std::uint64_t batch_limit_key(const Profile& node) {
  return internal_key("batch of " + (node.id.empty() ? node.name : node.id));
}

}  // namespace

BatchSender::BatchSender(const Endpoint& endpoint, Cache& cache, Requester& requester,
                         OptionalRequester& optional, ApiHealth& health)
    : endpoint_(endpoint),
      config_(endpoint.config().batch),
      cache_(cache),
      requester_(requester),
      optional_(optional),
      health_(health),
      size_(cache.tables.store, config_.most),
      enabled_(config_.offered() && (!config_.needs_token || endpoint.credentials().present()) &&
               !cache.recent_failures.of(all_batches_key()).outcome) {}

std::size_t BatchSender::size() const {
  return enabled_ && cache_.ledger.now() >= paused_until_ ? size_.get() : 0;
}

std::size_t BatchSender::size_with(const Profile& node) const {
  const int noted = cache_.recent_failures.of(batch_limit_key(node)).failures;
  return noted == 0 ? size() : std::min(size(), static_cast<std::size_t>(noted - 1));
}

void BatchSender::limit_size_with(const Profile& node, std::size_t nodes) {
  cache_.recent_failures.note_failures(batch_limit_key(node), static_cast<int>(nodes + 1));
}

bool BatchSender::may_have_batched_lists() const {
  return enabled_ || cache_.tables.store.meta_number(has_batched_lists_key);
}

void BatchSender::trim(std::vector<Question>& questions) const {
  if (config_.shared_paging && !questions.front().cursor.empty()) return;
  while (endpoint_.request_for(questions).url.size() > longest_url) {
    std::vector<std::string>& only = questions.front().only;
    if (std::max(only.size(), questions.size()) == 1) return;
    only.size() > questions.size() ? only.resize(only.size() * 3 / 4)
                                   : questions.resize(questions.size() * 3 / 4);
  }
}

Task<std::vector<Reply>> BatchSender::ask(std::span<const Question> questions,
                                          RequestTracker& tracker) {
  const bool has_failed_before = size_with(questions.front().node) < size();
  tracker.max_attempts = has_failed_before ? 1 : attempts_at_a_batch;
  Requester::Result result =
      co_await requester_.ask(questions, tracker, Requester::MismatchRetries::few);
  health_.note_batch(result);
  if (result.intercepted) {
    disable(result.replies.front().problem);
  } else if (!health_.has_stopped()) {
    learn_from(questions, result.replies);
  }
  co_return std::move(result.replies);
}

// One bad node can make a whole batch fail. Halving the batches of the nodes involved isolates it,
// and lets the others through.
void BatchSender::learn_from(std::span<const Question> questions,
                             const std::vector<Reply>& replies) {
  using Kind = Reply::Kind;
  const Reply& first = replies.front();
  const std::size_t nodes = layout_of(config_, questions).nodes.size();
  // A shared cursor works only with the same set of nodes, so this batch cannot be halved.
  if (first.affects_whole_request && config_.shared_paging && !questions.front().cursor.empty())
    return exclude(questions.front().node);
  if (cannot_work(replies, nodes)) return disable(first.problem);

  const bool has_failed_before = std::ranges::any_of(questions, [&](const Question& question) {
    return cache_.recent_failures.of(batch_limit_key(question.node)).failures > 0;
  });
  failures_.note(questions, replies, nodes,
                 has_failed_before ? AttemptKind::retry : AttemptKind::first);
  const bool too_heavy = is_too_heavy(replies) || failures_.point_to_size();
  for (std::size_t i = 0; i < questions.size(); ++i) {
    if (first.affects_whole_request || replies[i].kind == Kind::too_heavy) {
      limit_size_with(questions[i].node, nodes / 2);
    } else if (replies[i].kind == Kind::rejected) {
      exclude(questions[i].node);
    } else if (size_with(questions[i].node) > 0) {
      cache_.recent_failures.drop(batch_limit_key(questions[i].node));
    }
  }
  // An empty page with a cursor advances no list, so the same batch would be sent for ever.
  if (std::ranges::count(replies, Kind::not_reached, &Reply::kind) == std::ssize(replies))
    exclude(questions.front().node);
  if (std::ranges::count(replies, Kind::good, &Reply::kind) > 0) {
    if (!std::exchange(has_worked_, true)) cache_.tables.store.set_meta(has_batched_lists_key, 1);
    single_node_failures_ = 0;
  }
  if (nodes == 1 && (first.affects_whole_request || too_heavy)) {
    size_.note_outage();
    if (++single_node_failures_ == most_single_node_failures) pause(first.problem);
  } else if (too_heavy) {
    size_.note_too_heavy(nodes);
  } else if (!first.affects_whole_request) {
    size_.note_success(nodes);
  }
  if (failures_.reject_every_node())
    disable(first.problem.empty() ? "the replies hold no list" : first.problem);
}

bool BatchSender::cannot_work(const std::vector<Reply>& replies, std::size_t nodes) const {
  using Kind = Reply::Kind;
  const Reply& first = replies.front();
  if (first.affects_whole_request && (first.status == 404 || first.status == 405 ||
                                      first.status == 501 || first.kind == Kind::fatal))
    return true;
  if (has_worked_ || is_too_heavy(replies)) return false;
  // The token may differ from the one with which batches worked in an earlier run.
  if (std::ranges::all_of(replies, &Reply::forbidden)) return nodes > 1;
  const bool no_reply_is_usable = std::ranges::all_of(replies, [](const Reply& reply) {
    return (reply.kind == Kind::config_mismatch || reply.kind == Kind::rejected) &&
           (reply.affects_whole_request || !reply.problem.empty());
  });
  return no_reply_is_usable && !config_.reuses_list_request() &&
         !cache_.tables.store.meta_number(has_batched_lists_key);
}

void BatchSender::pause(const std::string& why) {
  single_node_failures_ = 0;
  failures_ = {};
  paused_until_ = cache_.ledger.now() + pause_after_failures;
  optional_.mark_unsupported(Question::Kind::batched, why);
}

void BatchSender::disable(const std::string& why) {
  pause(why);
  if (has_worked_) return;
  enabled_ = false;
  cache_.recent_failures.note_outcome(all_batches_key(), ListState::failed);
}

}  // namespace wormpath
