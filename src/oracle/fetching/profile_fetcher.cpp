#include "oracle/fetching/profile_fetcher.hpp"

#include <string>
#include <utility>
#include <vector>

#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {
namespace {

// An omitted id is stored among the lookups, in the form in which a user would type it.
std::string lookup_text_of(const std::string& id) {
  return "id:" + id;
}

}  // namespace

bool ProfileFetcher::is_missing(Node node) {
  const Profile profile = cache_.nodes.profile(node);
  if (!profile.name.empty() && (config_.node.discreet.empty() || profile.discreet)) return false;
  return !was_omitted(profile.id);
}

bool ProfileFetcher::was_omitted(const std::string& id) {
  const auto omission = cache_.tables.nodes.find_lookup(lookup_text_of(id));
  return omission && cache_.freshness.is_fresh(omission->fetched_at);
}

Task<Done> ProfileFetcher::fetch_missing(std::span<const Node> nodes, RequestTracker& tracker,
                                         Purpose purpose) {
  constexpr int most_polls_for_display = 100;
  Store& store = cache_.tables.store;
  const std::uint64_t key = internal_key("profiles");
  // The process that holds the lock may be waiting for quota, which must not hold up an answer.
  for (int polls = 0; purpose == Purpose::display && store.locks().held_elsewhere(key); ++polls) {
    if (polls == most_polls_for_display) co_return co_await fetch(nodes, tracker, purpose);
    Dispatcher::Turn pause(dispatcher_, lock_poll_interval);
    co_await pause;
  }
  const LockFile::Lock lock = co_await wait_for_lock(store, dispatcher_, key);
  std::vector<Node> missing(nodes.begin(), nodes.end());
  std::erase_if(missing, [this](Node node) { return !is_missing(node); });
  co_return co_await fetch(missing, tracker, purpose);
}

void ProfileFetcher::record_omission(Node node, const std::string& id, const Reply& reply) {
  const bool is_left_out = reply.status == 200 && reply.kind == Reply::Kind::gone;
  // A display name is always wanted, so a node that is left out gets its id as its name.
  if (config_.node.names_are_labels) {
    if (is_left_out) cache_.tables.nodes.put({id, id});
    return;
  }
  // A server may lack this request, but so does a wrong address, which must leave the store empty.
  const bool is_permanent = reply.kind == Reply::Kind::gone || reply.kind == Reply::Kind::rejected;
  if (is_left_out || (is_permanent && cache_.tables.store.has_content())) {
    cache_.tables.nodes.put_lookup(lookup_text_of(id),
                                   {node, reply.date.unix_ms, ListState::unfinished});
  }
}

Task<Done> ProfileFetcher::fetch(std::span<const Node> nodes, RequestTracker& tracker,
                                 Purpose purpose) {
  std::vector<Question> questions;
  std::vector<Node> asked;
  for (const Node node : nodes) {
    Question question;
    question.kind = Question::Kind::profile;
    question.node = cache_.nodes.profile(node);
    if (question.node.id.empty() || was_omitted(question.node.id)) continue;
    questions.push_back(std::move(question));
    asked.push_back(node);
  }
  if (questions.empty()) co_return Done{};
  Task<std::vector<Reply>> request = purpose == Purpose::display
                                         ? optional_.ask_for_display(questions, tracker)
                                         : optional_.ask(questions, tracker);
  const std::vector<Reply> replies = co_await request;
  Transaction transaction(cache_.tables.store.database());
  for (const Reply& reply : replies) {
    if (reply.subject)
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  }
  for (std::size_t i = 0; i < asked.size(); ++i)
    record_omission(asked[i], questions[i].node.id, replies[i]);
  transaction.commit();
  co_return Done{};
}

}  // namespace wormpath
