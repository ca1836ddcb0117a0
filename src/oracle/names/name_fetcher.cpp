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
  health_.when_confirmed([this, text, outcome, now] {
    table_.put_lookup(text, {std::nullopt, now,
                             outcome == ListState::gone ? std::nullopt : std::optional(outcome)});
  });
  return outcome == ListState::gone ? Resolved{.as_of = now} : blocked_by(outcome, now);
}

bool NameFetcher::looks_up_by_lists() const {
  const ListBatchConfig& batch = config_.batch;
  return batches_.size() > 0 && (batch.goes_by_name() ||
                                 (batch.reuses_list_request() && config_.names.lookup_url.empty()));
}

Task<Done> NameFetcher::look_up_by_lists(std::vector<std::string>& handles, Direction needed,
                                         RequestTracker& tracker) {
  const bool by_name = config_.batch.goes_by_name();
  std::vector<Question> questions;
  const auto asked_as = [&](const std::string& handle) {
    return Profile{by_name ? "" : handle, handle};
  };
  std::erase_if(handles, [&](const std::string& handle) {
    return batches_.size_with(asked_as(handle)) == 0;
  });
  std::size_t most = handles.size();
  for (std::size_t count = 1; count <= most; ++count) {
    Question question{
        .kind = Question::Kind::batched, .node = asked_as(handles[count - 1]), .typed = true};
    most = std::min(most, batches_.size_with(question.node));
    if (count > most) break;
    for (const Direction direction : {Direction::out, Direction::in}) {
      question.direction = direction;
      if (config_.batch.has_both_lists() ||
          direction == (config_.list(needed).url.empty() ? Direction::out : needed))
        questions.push_back(question);
    }
  }
  if (questions.empty()) co_return Done{};
  batches_.trim(questions);
  const std::vector<Reply> replies = co_await batches_.ask(questions, tracker);
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Reply& reply = replies[i];
    const std::string& handle = questions[i].node.name;
    if (reply.affects_whole_request || reply.kind == Reply::Kind::too_heavy) continue;
    std::erase(handles, handle);
    if (reply.kind == Reply::Kind::gone && !by_name) record_absence(handle, reply);
    if (const auto node = reply.subject ? record_subject(handle, reply) : std::nullopt) {
      const Query list{*node, questions[i].direction};
      co_await writer_.keep_first_page(list, reply, tracker);
    }
  }
  co_return Done{};
}

std::size_t NameFetcher::handles_at_once() const {
  if (looks_up_by_lists()) return batches_.size();
  const ProfilesConfig& profiles = config_.profiles;
  return profiles.url.empty() || !profiles.takes_names ||
                 requests_.optional.is_unsupported(Question::Kind::profile)
             ? 0
             : profiles.most;
}

// A name that the reply leaves out stays unresolved here. Asking for it alone later shows why.
Task<Done> NameFetcher::look_up_many(std::vector<std::string>& handles, Direction needed,
                                     RequestTracker& tracker) {
  if (looks_up_by_lists()) co_return co_await look_up_by_lists(handles, needed, tracker);
  std::vector<Question> questions(std::min(handles.size(), handles_at_once()));
  for (std::size_t i = 0; i < questions.size(); ++i) {
    questions[i].kind = Question::Kind::profile;
    questions[i].node.name = handles[i];
  }
  handles.erase(handles.begin(), handles.begin() + std::ssize(questions));
  const std::vector<Reply> replies = co_await requests_.optional.ask(questions, tracker);
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Reply& reply = replies[i];
    if (!reply.subject) continue;
    if (const auto node =
            cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date))
      table_.put_lookup(questions[i].node.name, {node, reply.date.unix_ms});
  }
  co_return Done{};
}

}  // namespace wormpath
