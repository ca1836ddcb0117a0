#include "oracle/requests/batch_sender.hpp"

#include <algorithm>
#include <chrono>

#include "endpoint/batch_order.hpp"

namespace wormpath {
namespace {

// Servers commonly take 8 kB, and a token may have to be added.
constexpr std::size_t longest_url = 7000;
constexpr int attempts_at_a_batch = 3;
constexpr int most_lone_failures = 3;
constexpr Duration pause_after_failures = std::chrono::minutes(10);

// These are setbacks, so that a job with a small budget does not spend each on the same failure.
std::uint64_t key_of_batches() {
  return lock_key(std::string("\nbatches"));
}
std::uint64_t key_in_batches(const Profile& node) {
  return lock_key("\nbatch of " + (node.id.empty() ? node.name : node.id));
}

}  // namespace

BatchSender::BatchSender(const Endpoint& endpoint, Cache& cache, ApiHealth& health)
    : endpoint_(endpoint),
      config_(endpoint.config().batch),
      cache_(cache),
      health_(health),
      size_(cache.tables.store, config_.most),
      offered_(config_.offered() && (!config_.needs_token || endpoint.credentials().present()) &&
               !cache.recent_failures.of(key_of_batches()).outcome) {}

std::size_t BatchSender::size() const {
  return offered_ && cache_.ledger.now() >= paused_until_ ? size_.get() : 0;
}

std::size_t BatchSender::size_with(const Profile& node) const {
  const int noted = cache_.recent_failures.of(key_in_batches(node)).failures;
  return noted == 0 ? size() : std::min(size(), static_cast<std::size_t>(noted - 1));
}

void BatchSender::limit(const Profile& node, std::size_t nodes) {
  cache_.recent_failures.note_failures(key_in_batches(node), static_cast<int>(nodes + 1));
}

bool BatchSender::has_been_used() const {
  return offered_ || cache_.tables.store.meta_number("has_batched_lists");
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

Task<std::vector<Reply>> BatchSender::ask(std::span<const Question> questions, Bill& bill) {
  const bool is_suspect = size_with(questions.front().node) < size();
  bill.most_attempts = is_suspect ? 1 : attempts_at_a_batch;
  std::vector<Reply> replies = co_await health_.ask_batch(questions, bill);
  if (health_.stop() == Stop::none) learn(questions, replies);
  co_return std::move(replies);
}

// One bad node can fail a whole request. Halving finds it, and the others get through.
void BatchSender::learn(std::span<const Question> questions, const std::vector<Reply>& replies) {
  using Kind = Reply::Kind;
  const Reply& first = replies.front();
  const std::size_t nodes = order_of(config_, questions).nodes.size();
  if (first.of_request && config_.shared_paging && !questions.front().cursor.empty())
    return keep_out(questions.front().node);  // Its token allows no other set of nodes.
  const bool is_lacking = first.of_request && (first.status == 404 || first.status == 405 ||
                                               first.status == 501 || first.kind == Kind::fatal);
  const bool fits_nowhere = std::ranges::all_of(replies, [](const Reply& reply) {
    return (reply.kind == Kind::misfit || reply.kind == Kind::rejected) &&
           (reply.of_request || !reply.problem.empty());
  });
  if (is_lacking || (fits_nowhere && !has_worked_ && !config_.mirrors() &&
                     !cache_.tables.store.meta_number("has_batched_lists")))
    return go_without(first.problem, true);

  const bool timed_out = first.of_request && first.status == 0;
  const bool too_heavy =
      timed_out || std::ranges::count(replies, Kind::too_heavy, &Reply::kind) > 0;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    if (first.of_request || replies[i].kind == Kind::too_heavy) {
      limit(questions[i].node, nodes / 2);
    } else if (replies[i].kind == Kind::rejected) {
      keep_out(questions[i].node);
    } else if (size_with(questions[i].node) > 0) {
      cache_.recent_failures.drop(key_in_batches(questions[i].node));
    }
  }
  // An empty page with a token belongs to no list, and would come again and again.
  if (std::ranges::count(replies, Kind::no_turn, &Reply::kind) == std::ssize(replies))
    keep_out(questions.front().node);
  if (std::ranges::count(replies, Kind::good, &Reply::kind) > 0) {
    if (!std::exchange(has_worked_, true)) cache_.tables.store.set_meta("has_batched_lists", 1);
    lone_failures_ = 0;
  }
  if (nodes == 1 && (first.of_request || too_heavy)) {
    size_.note_outage();
    if (++lone_failures_ == most_lone_failures) go_without(first.problem, false);
  } else if (too_heavy) {
    size_.note_too_heavy(nodes);
  } else if (!first.of_request) {
    size_.note_success(nodes);
  }
}

void BatchSender::go_without(const std::string& why, bool for_good) {
  lone_failures_ = 0;
  paused_until_ = cache_.ledger.now() + pause_after_failures;
  if (for_good && !has_worked_) {
    offered_ = false;
    cache_.recent_failures.note_outcome(key_of_batches(), ListState::failed);
  }
  health_.go_without(Question::Kind::batched, why);
}

}  // namespace wormpath
