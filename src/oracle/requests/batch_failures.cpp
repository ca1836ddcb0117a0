#include "oracle/requests/batch_failures.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "text/strings.hpp"

namespace wormpath {

bool is_too_heavy(const std::vector<Reply>& replies) {
  if (std::ranges::count(replies, Reply::Kind::too_heavy, &Reply::kind) > 0) return true;
  const Reply& first = replies.front();
  if (!first.affects_whole_request) return false;
  // The status is zero if no reply came, and 524 is Cloudflare's status for a timeout.
  constexpr std::array statuses{0, 408, 504, 524};
  constexpr std::array<std::string_view, 9> phrases{"timeout",    "timed out", "time limit",
                                                    "deadline",   "too long",  "too complex",
                                                    "complexity", "too large", "went wrong while"};
  const std::string problem = ascii_lowercase(first.problem);
  return std::ranges::count(statuses, first.status) > 0 ||
         std::ranges::any_of(phrases, [&](std::string_view phrase) {
           return problem.find(phrase) != std::string::npos;
         });
}

void BatchFailures::note(std::span<const Question> questions, const std::vector<Reply>& replies,
                         std::size_t nodes, AttemptKind attempt) {
  latest_failed_ = replies.front().affects_whole_request;
  if (latest_failed_ && nodes > 1) {
    smallest_failed_ = unrelated_failures_ == 0 ? nodes : std::min(smallest_failed_, nodes);
    if (attempt == AttemptKind::first) ++unrelated_failures_;
  } else if (latest_failed_ || nodes >= smallest_failed_) {
    unrelated_failures_ = 0;
  }
  if (latest_failed_) return;

  // A name that a user typed has no id yet, and may be rejected because nobody has it.
  const bool has_known_node = std::ranges::any_of(questions, [](const Question& question) {
    return !question.typed && !question.node.id.empty();
  });
  if (std::ranges::count(replies, Reply::Kind::rejected, &Reply::kind) < std::ssize(replies)) {
    useless_batches_ = 0;
  } else if (has_known_node) {
    ++useless_batches_;
  }
}

}  // namespace wormpath
