#include "oracle/names/name_searcher.hpp"

#include <algorithm>
#include <chrono>
#include <span>

#include "store/search_table.hpp"
#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {

std::optional<std::string> text_to_search_for(const std::string& typed) {
  constexpr std::size_t fewest_bytes = 2;
  constexpr std::size_t most_bytes = 200;
  if (typed.size() > most_bytes || valid_utf8_prefix(typed) != typed.size()) return std::nullopt;
  std::string text = normalize_pasted_name(trim_blanks(typed));
  if (text.starts_with('@')) text.erase(0, 1);
  if (text.size() < fewest_bytes || has_control_character(text) || text.starts_with("id:") ||
      text.find("://") != text.npos)
    return std::nullopt;
  return text;
}

NameSearcher::Outcome NameSearcher::search(const std::string& text) {
  // A wait as short as this is only the spacing of requests.
  constexpr Duration longest_spacing = std::chrono::milliseconds(250);
  constexpr Duration time_limit = std::chrono::seconds(5);
  constexpr Duration shortest_pause = std::chrono::seconds(10);
  constexpr Duration longest_pause = std::chrono::hours(1);
  const auto stored = SearchTable(cache_.tables.store).find(text);
  if (stored && cache_.freshness.is_fresh(stored->fetched_at)) return Outcome::answered;
  if (options_.offline || counter_.budget_left() == 0) return Outcome::not_allowed;
  if (requests_.health.has_stopped() || cache_.ledger.now() < paused_until_) return Outcome::failed;

  Dispatcher& dispatcher = requests_.dispatcher;
  const std::uint64_t ceiling =
      counter_.requests() + std::min(counter_.budget_left(), unlimited - counter_.requests());
  RequestTracker tracker{.max_attempts = 1, .max_refusals = 1, .time_limit = time_limit};
  Task<Outcome> task = ask(text, tracker);
  for (task.start(); !task.done();) {
    if (is_interrupted()) {
      dispatcher.abort();
      return Outcome::busy;
    }
    if (dispatcher.reserve_ready(ceiling) > longest_spacing) return Outcome::out_of_quota;
    dispatcher.send_reserved();
    if (!dispatcher.try_advance(ceiling)) return Outcome::not_allowed;
  }
  const Outcome outcome = task.result();
  if (outcome == Outcome::answered) pause_ = {};
  if (outcome == Outcome::failed) {
    pause_ = std::clamp(2 * pause_, shortest_pause, longest_pause);
    paused_until_ = cache_.ledger.now() + pause_;
  }
  requests_.callbacks.flush();
  return outcome;
}

Task<NameSearcher::Outcome> NameSearcher::ask(const std::string& text, RequestTracker& tracker) {
  Question question;
  question.kind = Question::Kind::search;
  question.node.name = text;
  Task<Requester::Result> request =
      requests_.requester.ask(std::span(&question, 1), tracker, Requester::MismatchRetries::few);
  const Requester::Result result = co_await request;
  if (result.given_up) co_return Outcome::out_of_quota;
  const Reply& reply = result.replies.front();
  // If a search has worked before, a rejection is about this text, which then has no hits.
  const bool is_bad_text = has_worked_ && reply.kind == Reply::Kind::rejected;
  if (reply.kind != Reply::Kind::good && !is_bad_text) co_return Outcome::failed;
  has_worked_ = true;
  store(text, reply);
  co_return Outcome::answered;
}

// A hit shows that a node exists, as an entry of an in-list does, and need not be a full profile.
void NameSearcher::store(const std::string& text, const Reply& reply) {
  Transaction transaction(cache_.tables.store.database());
  SearchTable::Hits hits{.fetched_at = reply.date.unix_ms};
  for (const Profile& profile : reply.page.items) {
    if (const auto node = cache_.nodes.record(profile, NodeCache::Sighting::in_in_list, reply.date))
      hits.nodes.push_back(*node);
  }
  SearchTable(cache_.tables.store).put(text, hits);
  transaction.commit();
}

}  // namespace wormpath
