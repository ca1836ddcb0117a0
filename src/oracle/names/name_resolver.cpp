#include "oracle/names/name_resolver.hpp"

#include <fmt/format.h>

#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {
namespace {

Resolved blocked_by(ListState obstacle, std::optional<Timestamp> as_of = std::nullopt) {
  return {.failed = true, .obstacle = obstacle, .as_of = as_of};
}

}  // namespace

NameResolver::NameResolver(const Endpoint& endpoint, Cache& cache, ListFetcher& fetcher,
                           BatchSender& batches, Dispatcher& dispatcher, ApiHealth& health,
                           CallbackQueue& callbacks, bool offline)
    : endpoint_(endpoint),
      config_(endpoint.config()),
      cache_(cache),
      table_(cache.tables.nodes),
      fetcher_(fetcher),
      batches_(batches),
      dispatcher_(dispatcher),
      health_(health),
      callbacks_(callbacks),
      offline_(offline) {}

std::optional<Resolved> NameResolver::recall(const TypedName& name) {
  if (name.kind == TypedName::Kind::impossible) return Resolved{};
  if (name.kind == TypedName::Kind::refused) return Resolved{.failed = true, .refusal = name.text};
  const bool is_handle = name.kind == TypedName::Kind::handle;
  // What cannot be seen is most likely litter, but a node may really be called so.
  if (!name.verbatim.empty()) {
    auto verbatim = is_handle ? recall_handle(name.verbatim) : recall_lookup(name.verbatim);
    if (const auto node = table_.find_id(name.verbatim); node && !is_handle) verbatim = {node};
    if (verbatim && verbatim->node) return verbatim;
    if (!verbatim && !offline_ && !stored_as(name)) return std::nullopt;
  }
  return is_handle ? recall_handle(name.text) : recall_id(name.text);
}

std::optional<Resolved> NameResolver::recall_id(const std::string& id) {
  if (const auto shown = node_shown_as(id)) return Resolved{shown};
  const auto node = offline_ ? table_.find_id(id) : table_.put({id});
  if (node) return Resolved{cache_.nodes.canonical(*node)};
  return Resolved{.stop = table_.is_forgotten({id}) ? Stop::none : Stop::offline};
}

// Where the API takes only ids but sends names: the node that is displayed under this name, unless
// the text is also the id of a node that a reply has described.
std::optional<Node> NameResolver::node_shown_as(const std::string& text) {
  if (!config_.node.name || endpoint_.names().has_handles()) return std::nullopt;
  const auto by_id = table_.find_id(text);
  return by_id && !table_.get(*by_id).name.empty() ? std::nullopt : table_.find_name(text);
}

std::optional<Resolved> NameResolver::recall_handle(const std::string& handle) {
  if (table_.is_forgotten(config_.node.names_are_typed() ? NodeRecord{.name = handle}
                                                         : NodeRecord{handle}))
    return Resolved{};
  if (config_.node.names_are_labels) return recall_lookup(handle);
  if (config_.node.name) {
    const auto node = table_.find_name(handle);
    const Timestamp named_at = node ? table_.get(*node).named_at : 0;
    if (!node || !cache_.freshness.is_fresh(named_at)) return recall_lookup(handle);
    return follow_redirects(handle, *node, named_at != 0 ? std::optional(named_at) : std::nullopt);
  }
  auto looked_up = recall_lookup(handle);
  const auto node = table_.find_id(handle);
  if (!node || (looked_up && looked_up->node)) return looked_up;
  // A title that a list has named may be a redirect, or a page that is not there.
  const StoredNodeState* state = cache_.nodes.state(*node);
  const bool described = state != nullptr && state->kind == NodeCache::Kind::redirect
                             ? state->target.has_value()
                             : (table_.get(*node).flags & NodeRecord::is_no_redirect) != 0 ||
                                   cache_.lists.find({*node}).ended();
  if (described || (!looked_up && (offline_ || !config_.node.redirected_to)))
    return follow_redirects(handle, *node, std::nullopt);
  return looked_up;
}

std::optional<Resolved> NameResolver::recall_lookup(const std::string& typed) {
  if (const auto outcome = cache_.recent_failures.of(lock_key(typed)).outcome)
    return outcome == ListState::gone ? Resolved{} : blocked_by(*outcome);
  const auto lookup = table_.find_lookup(typed);
  if (!lookup || !cache_.freshness.is_fresh(lookup->fetched_at)) return std::nullopt;
  if (lookup->obstacle) return blocked_by(*lookup->obstacle, lookup->fetched_at);
  return lookup->node ? follow_redirects(typed, *lookup->node, lookup->fetched_at)
                      : Resolved{.as_of = lookup->fetched_at};
}

// Whoever types the name of a moved account or of a redirect means what it leads to.
Resolved NameResolver::follow_redirects(const std::string& typed, Node node,
                                        std::optional<Timestamp> as_of) {
  constexpr int most_hops = 8;
  const Node first = node;
  for (int hops = 0; hops < most_hops; ++hops) {
    const StoredNodeState* state = cache_.nodes.state(node);
    if (state == nullptr || !state->target) break;
    node = *state->target;
  }
  if (node != first && told_.insert(typed).second) {
    const Profile target = cache_.nodes.profile(node);
    callbacks_.notice(fmt::format("{} leads to {}, which is used instead.", excerpt(typed),
                                  excerpt(target.name.empty() ? target.id : target.name)));
  }
  return {.node = node, .as_of = as_of};
}

std::optional<Node> NameResolver::stored_as(const TypedName& name) {
  const bool is_handle = name.kind == TypedName::Kind::handle;
  if (const auto shown = node_shown_as(name.text)) return shown;
  if (const auto node = is_handle && config_.node.names_are_typed() ? table_.find_name(name.text)
                                                                    : table_.find_id(name.text))
    return node;
  if (!is_handle) return std::nullopt;
  const auto lookup = table_.find_lookup(name.text);
  return lookup && lookup->node ? lookup->node : table_.find_former_name(name.text);
}

Task<bool> NameResolver::resolve(const TypedName& name, Direction needed, Bill& bill,
                                 Resolved& result) {
  const LockFile::Lock lock =
      co_await wait_for_lock(cache_.tables.store, dispatcher_, lock_key(name.text));
  const bool is_handle = name.kind == TypedName::Kind::handle;
  std::optional<Resolved> found = recall(name);
  if (!found && !name.verbatim.empty() && !recall_lookup(name.verbatim)) {
    found = co_await ask(name.verbatim, is_handle, needed, bill);
    if (!found->node && found->stop == Stop::none) found = recall({name.kind, name.text});
  }
  if (!found) found = co_await ask(name.text, is_handle, needed, bill);
  result = std::move(*found);
  co_return true;
}

Task<Resolved> NameResolver::ask(const std::string& text, bool is_handle, Direction needed,
                                 Bill& bill) {
  Question question;
  question.node.name = text;
  question.typed = true;
  const bool by_list = !is_handle || config_.names.lookup_url.empty();
  if (by_list) {
    question.node.id = text;
    question.direction = config_.list(needed).url.empty() ? Direction::out : needed;
  } else {
    question.kind = Question::Kind::lookup;
  }
  const Reply reply = co_await health_.ask(question, bill);
  if (health_.stop() != Stop::none) co_return Resolved{.stop = health_.stop(), .failed = true};
  if (reply.kind != Reply::Kind::good) co_return record_absence(text, reply);

  const auto node = record_subject(text, reply);
  if (!node) co_return Resolved{};
  if (by_list) {
    const Query query{*node, question.direction};
    co_await fetcher_.adopt(query, reply, bill);
  }
  co_return follow_redirects(text, *node, reply.date.unix_ms);
}

std::optional<Node> NameResolver::record_subject(const std::string& text, const Reply& reply) {
  const auto node = cache_.nodes.record(reply.subject.value_or(Profile{text}),
                                        NodeCache::Sighting::as_subject, reply.date);
  if (!node) return node;
  table_.put_lookup(text, {node, reply.date.unix_ms});
  if (!reply.redirected_to.empty() && told_.insert(text).second) {
    callbacks_.notice(fmt::format("{} leads to {}, which is used instead.", excerpt(text),
                                  excerpt(reply.subject->id)));
  }
  return node;
}

Resolved NameResolver::record_absence(const std::string& text, const Reply& reply) {
  using Kind = Reply::Kind;
  ListState outcome = ListState::failed;
  if (reply.kind == Kind::hidden || reply.kind == Kind::hidden_or_bad_key)
    outcome = ListState::hidden;
  // A server does not look for an account on another one, and so says nothing of whether it exists.
  if (reply.kind == Kind::gone)
    outcome = endpoint_.names().is_partial(text) ? ListState::partial : ListState::gone;
  if (outcome == ListState::partial) {
    health_.report({.name = text}, "Cannot tell about",
                   "this server has not met the account; try its own server, with --base-url");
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

bool NameResolver::looks_up_by_lists() const {
  const ListBatchConfig& batch = config_.batch;
  return batches_.size() > 0 &&
         (batch.goes_by_name() || (batch.mirrors() && config_.names.lookup_url.empty()));
}

Task<bool> NameResolver::read_many(std::vector<std::string>& handles, Direction needed,
                                   Bill& bill) {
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
  if (questions.empty()) co_return false;
  batches_.trim(questions);
  const std::vector<Reply> replies = co_await batches_.ask(questions, bill);
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Reply& reply = replies[i];
    const std::string& handle = questions[i].node.name;
    if (reply.of_request || reply.kind == Reply::Kind::too_heavy) continue;
    std::erase(handles, handle);
    if (reply.kind == Reply::Kind::gone && !by_name) record_absence(handle, reply);
    if (const auto node = reply.subject ? record_subject(handle, reply) : std::nullopt) {
      const Query list{*node, questions[i].direction};
      co_await fetcher_.adopt(list, reply, bill);
    }
  }
  co_return true;
}

std::size_t NameResolver::handles_at_once() const {
  if (looks_up_by_lists()) return batches_.size();
  const ProfilesConfig& profiles = config_.profiles;
  return profiles.url.empty() || !profiles.takes_names || health_.lacks(Question::Kind::profile)
             ? 0
             : profiles.most;
}

// A name that the reply leaves out is then asked for alone, which tells why.
Task<bool> NameResolver::look_up_many(std::vector<std::string>& handles, Direction needed,
                                      Bill& bill) {
  if (looks_up_by_lists()) co_return co_await read_many(handles, needed, bill);
  std::vector<Question> questions(std::min(handles.size(), handles_at_once()));
  for (std::size_t i = 0; i < questions.size(); ++i) {
    questions[i].kind = Question::Kind::profile;
    questions[i].node.name = handles[i];
  }
  handles.erase(handles.begin(), handles.begin() + std::ssize(questions));
  const std::vector<Reply> replies = co_await health_.ask_optional(questions, bill);
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Reply& reply = replies[i];
    if (!reply.subject) continue;
    if (const auto node =
            cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date))
      table_.put_lookup(questions[i].node.name, {node, reply.date.unix_ms});
  }
  co_return true;
}

}  // namespace wormpath
