#include "oracle/names/name_fetcher.hpp"

#include <algorithm>
#include <utility>

#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {

NameFetcher::NameFetcher(const Endpoint& endpoint, Cache& cache, RequestStack& requests,
                         ListWriter& writer, NameCache& names)
    : endpoint_(endpoint),
      config_(endpoint.config()),
      cache_(cache),
      table_(cache.tables.nodes),
      requests_(requests),
      health_(requests.health),
      batches_(requests.batches),
      writer_(writer),
      names_(names) {}

Task<Done> NameFetcher::resolve(const TypedName& name, Direction needed, RequestTracker& tracker,
                                Resolved& result) {
  const LockFile::Lock lock =
      co_await wait_for_lock(cache_.tables.store, requests_.dispatcher, lock_key(name.text));

  std::optional<Resolved> found = names_.find(name);
  if (!found && !name.verbatim.empty() && !names_.find_lookup(name.verbatim)) {
    found = co_await ask(name.verbatim, name.kind, needed, tracker);
    if (!found->node && found->stop == Stop::none) found = names_.find({name.kind, name.text});
  }
  if (!found) found = co_await ask(name.text, name.kind, needed, tracker);
  result = std::move(*found);
  co_return Done{};
}

Task<Resolved> NameFetcher::ask(const std::string& text, TypedName::Kind kind, Direction needed,
                                RequestTracker& tracker) {
  Question question;
  question.node.name = text;
  question.typed = true;
  const bool by_list = kind != TypedName::Kind::handle || config_.names.lookup_url.empty();
  if (by_list) {
    question.node.id = text;
    question.direction = config_.list(needed).url.empty() ? Direction::out : needed;
  } else {
    question.kind = Question::Kind::lookup;
  }
  const Reply reply = co_await requests_.checked.ask(question, tracker);
  if (health_.has_stopped()) co_return Resolved{.stop = health_.stop(), .failed = true};
  if (reply.kind != Reply::Kind::good) co_return record_absence(text, reply);

  const auto node = record_subject(text, reply);
  if (!node) co_return Resolved{};
  if (by_list) {
    const Query query{*node, question.direction};
    co_await writer_.keep_first_page(query, reply, tracker);
  }
  co_return names_.follow_redirects(text, *node, reply.date.unix_ms);
}

std::optional<Node> NameFetcher::record_subject(const std::string& text, const Reply& reply) {
  const auto node = cache_.nodes.record(reply.subject.value_or(Profile{text}),
                                        NodeCache::Sighting::as_subject, reply.date);
  if (!node) return node;
  table_.put_lookup(text, {node, reply.date.unix_ms});
  if (!reply.redirected_to.empty()) names_.announce_redirect(text, reply.subject->id);
  return node;
}

Resolved NameFetcher::record_absence(const std::string& text, const Reply& reply) {
  using Kind = Reply::Kind;
  ListState outcome = ListState::failed;
  if (reply.kind == Kind::hidden || reply.kind == Kind::hidden_or_bad_key)
    outcome = ListState::hidden;
  // A federated server knows only some accounts of other servers, so its "not found" proves
  // nothing.
  if (reply.kind == Kind::gone)
    outcome = endpoint_.names().is_partial(text) ? ListState::partial : ListState::gone;
  if (outcome == ListState::partial) {
    requests_.warnings.not_looked_up(
        {.name = text}, "this server has not met the account; try its own server, with --base-url");
  }
  cache_.recent_failures.note_outcome(lock_key(text), outcome);
  if (outcome == ListState::failed) return blocked_by(outcome);
  const Timestamp now = reply.date.unix_ms;
  // A stored obstacle of `gone` marks a name that is outside the network, and none an unknown name.
  const bool is_unknown = outcome == ListState::gone && !reply.is_outside_network;
  health_.when_confirmed([this, text, outcome, now, is_unknown] {
    // A list or another process may have found the name while this reply was unconfirmed.
    const auto owner = config_.node.names_are_typed() ? table_.find_name(text) : std::nullopt;
    if (owner && table_.get(*owner).named_at > now) return;
    if (is_unknown) return cache_.nodes.mark_name_unknown(text, now);
    table_.put_lookup(text, {std::nullopt, now, outcome});
  });
  if (reply.is_outside_network) return names_.outside_network(text);
  return is_unknown ? Resolved{.as_of = now} : blocked_by(outcome, now);
}

bool NameFetcher::looks_up_by_lists() const {
  const ListBatchConfig& batch = config_.batch;
  return batches_.size() > 0 && (batch.goes_by_name() ||
                                 (batch.reuses_list_request() && config_.names.lookup_url.empty()));
}

Profile NameFetcher::as_asked_in_batch(const std::string& handle) const {
  return {config_.batch.goes_by_name() ? "" : handle, handle};
}

Task<std::vector<std::string>> NameFetcher::look_up_by_lists(
    const std::vector<std::string>& handles, Direction needed, RequestTracker& tracker) {
  std::vector<Question> questions;
  std::size_t most = handles.size();
  for (std::size_t count = 1; count <= most; ++count) {
    Question question{.kind = Question::Kind::batched,
                      .node = as_asked_in_batch(handles[count - 1]),
                      .typed = true};
    most = std::min(most, batches_.size_with(question.node));
    if (count > most) break;
    for (const Direction direction : {Direction::out, Direction::in}) {
      question.direction = direction;
      if (config_.batch.has_both_lists() ||
          direction == (config_.list(needed).url.empty() ? Direction::out : needed))
        questions.push_back(question);
    }
  }
  std::vector<std::string> dealt_with;
  if (questions.empty()) co_return dealt_with;
  batches_.trim(questions);
  const std::vector<Reply> replies = co_await batches_.ask(questions, tracker);
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Reply& reply = replies[i];
    const std::string& handle = questions[i].node.name;
    if (reply.affects_whole_request || reply.kind == Reply::Kind::too_heavy) continue;
    const bool is_first_reply = dealt_with.empty() || dealt_with.back() != handle;
    if (is_first_reply) dealt_with.push_back(handle);
    // A batch by name may know only some kinds of node, as GraphQL's `user` knows no organization.
    if (reply.kind == Reply::Kind::gone && !config_.batch.goes_by_name()) {
      record_absence(handle, reply);
    } else if (!reply.subject) {
      if (is_first_reply) record_omission(handle, reply);
    } else if (const auto node = record_subject(handle, reply)) {
      const Query list{*node, questions[i].direction};
      co_await writer_.keep_first_page(list, reply, tracker);
    }
  }
  co_return dealt_with;
}

std::size_t NameFetcher::handles_at_once() const {
  if (looks_up_by_lists()) return batches_.size();
  const ProfilesConfig& profiles = config_.profiles;
  return profiles.url.empty() || !profiles.takes_names ||
                 requests_.optional.is_unsupported(Question::Kind::profile)
             ? 0
             : profiles.most;
}

Task<Done> NameFetcher::look_up_many(std::vector<std::string>& handles, Direction needed,
                                     RequestTracker& tracker) {
  const LockedHandles group = lock_group(handles);
  if (group.handles.empty()) {
    if (!handles.empty())
      co_await wait_for_lock(cache_.tables.store, requests_.dispatcher, lock_key(handles.front()));
    co_return Done{};
  }
  std::vector<std::string> dealt_with;
  if (looks_up_by_lists()) {
    dealt_with = co_await look_up_by_lists(group.handles, needed, tracker);
  } else {
    dealt_with = co_await look_up_by_profiles(group.handles, tracker);
  }
  std::erase_if(handles, [&](const std::string& handle) {
    return std::ranges::count(dealt_with, handle) > 0;
  });
  co_return Done{};
}

NameFetcher::LockedHandles NameFetcher::lock_group(std::vector<std::string>& handles) {
  // A process releases a lock just before it commits, so its results show only in a transaction.
  Transaction transaction(cache_.tables.store.database(), Transaction::Nested::join);
  const std::size_t most = handles_at_once();
  LockedHandles group;
  std::erase_if(handles, [&](const std::string& handle) {
    if (group.handles.size() == most) return false;
    if (names_.find({TypedName::Kind::handle, handle}) || names_.was_omitted(handle) ||
        (looks_up_by_lists() && batches_.size_with(as_asked_in_batch(handle)) == 0))
      return true;
    if (auto lock = cache_.tables.store.locks().try_lock(lock_key(handle))) {
      group.handles.push_back(handle);
      group.locks.push_back(std::move(*lock));
    }
    return false;
  });
  transaction.commit();
  return group;
}

// A name that the reply leaves out stays unresolved here. Asking for it alone later shows why.
Task<std::vector<std::string>> NameFetcher::look_up_by_profiles(
    const std::vector<std::string>& handles, RequestTracker& tracker) {
  std::vector<Question> questions;
  questions.reserve(handles.size());
  for (const std::string& handle : handles)
    questions.push_back({.kind = Question::Kind::profile, .node = {.name = handle}});
  const std::vector<Reply> replies = co_await requests_.optional.ask(questions, tracker);
  Transaction transaction(cache_.tables.store.database(), Transaction::Nested::join);
  for (std::size_t i = 0; i < handles.size(); ++i) {
    if (replies[i].subject) {
      record_subject(handles[i], replies[i]);
    } else {
      record_omission(handles[i], replies[i]);
    }
  }
  transaction.commit();
  co_return handles;
}

void NameFetcher::record_omission(const std::string& handle, const Reply& reply) {
  // A wrong address must leave the store empty, and a temporary failure may not recur.
  const bool is_permanent = reply.kind == Reply::Kind::gone || reply.kind == Reply::Kind::rejected;
  if (!is_permanent || !(reply.classified_by_body || health_.has_ever_worked())) return;
  // The node of an older lookup is kept, because `forget` finds the name through it.
  const auto old = table_.find_lookup(handle).value_or(NodeTable::PastLookup{});
  table_.put_lookup(handle, {old.node, reply.date.unix_ms, ListState::unfinished});
}

}  // namespace wormpath
