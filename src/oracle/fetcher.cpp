#include "oracle/fetcher.hpp"

#include "text/hash.hpp"

namespace wormpath {
namespace {

using Kind = Reply::Kind;

std::uint64_t lock_of(Query query) {
  return lock_number::of_list(query.node, static_cast<std::uint64_t>(query.direction));
}

bool is_absence(Kind kind) {
  return kind == Kind::gone || kind == Kind::hidden || kind == Kind::hidden_or_bad_key;
}

// Counts include suspended and blocked accounts, so a list may fall a little short and be whole.
bool far_short(std::uint64_t items, std::uint64_t count) {
  return static_cast<double>(items) < 0.8 * static_cast<double>(count);
}

}  // namespace

Task<bool> Fetcher::settle(Query query, Tab& tab) {
  while (watchdog_.stop() == Stop::none) {
    const Reading::Result reading = session_.reading.read(query);
    if (reading.list.settled()) co_return true;
    co_await fetch_list(reading.missing, tab);
  }
  co_return false;
}

// Another process may hold the lock while it fetches the same thing. It lets go just before it
// commits, so taking the write lock once makes its result visible.
Task<LockFile::Lock> Fetcher::claim(std::uint64_t number) {
  for (;;) {
    if (auto lock = session_.store.locks().try_lock(number)) {
      Transaction(session_.store.database()).commit();
      co_return std::move(*lock);
    }
    Dispatcher::Turn pause(session_.dispatcher, std::chrono::milliseconds(10));
    co_await pause;
  }
}

Task<bool> Fetcher::fetch_list(Query query, Tab& tab) {
  const LockFile::Lock lock = co_await claim(lock_of(query));
  if (session_.shelf.find(query).settled()) co_return true;

  const EndpointConfig& config = session_.config();
  const bool by_name = session_.endpoint->lists_go_by_name();
  Profile node = profile_of(query.node);
  Kind kind = node.id.empty() ? Kind::gone : Kind::good;
  if (kind == Kind::good && node.name.empty() && (by_name || !config.node.partial_names.empty())) {
    kind = co_await look_up(query.node, tab);
    node = profile_of(query.node);
  }
  Draft draft = open_draft(query);
  const bool known_empty = node.counts[static_cast<std::size_t>(query.direction)] == 0U &&
                           !session_.shelf.limits_age() && !draft.started() &&
                           !session_.endpoint->names().is_partial(node.name);
  if (kind == Kind::good && !known_empty) kind = co_await fetch_pages(draft, tab);

  if (kind == Kind::gone && by_name && !node.name.empty() &&
      !config.names.lookup_by_id_url.empty()) {
    kind = co_await look_up(query.node, tab);  // The account may only have been renamed.
    const bool renamed = profile_of(query.node).name != node.name;
    if (kind == Kind::good && renamed) {
      kind = co_await fetch_pages(draft, tab);
    } else if (kind == Kind::good) {
      kind = Kind::hidden;
    }
  }
  if (kind == Kind::good) co_return co_await conclude(draft, tab);
  record_absence(query, kind);
  co_return false;
}

Task<Kind> Fetcher::fetch_pages(Draft& draft, Tab& tab) {
  const Query query = draft.query();
  Asker::Question question;
  question.node = profile_of(query.node);
  question.list = query.direction;
  bool may_restart = true;
  while (!draft.end()) {
    const bool inherited =
        draft.started() && !live_cursors_.contains({query.node, query.direction});
    question.cursor = draft.cursor();
    question.etag = draft.etag();
    const Reply reply = co_await watchdog_.ask(question, tab);
    if (may_restart && has_expired(draft, reply, inherited)) {
      may_restart = false;
      draft.restart();
    } else if (reply.kind == Kind::good || reply.kind == Kind::not_modified) {
      absorb(draft, reply);
      // A server that ignores a cursor that it no longer knows sends the first page again.
      if (may_restart && inherited && draft.end() == StoredState::partial && !draft.restarted()) {
        may_restart = false;
        draft.restart();
      }
    } else {
      co_return draft.started() && reply.kind == Kind::gone ? Kind::rejected : reply.kind;
    }
  }
  co_return Kind::good;
}

bool Fetcher::has_expired(const Draft& draft, const Reply& reply, bool inherited) const {
  if (!draft.started()) return false;
  if (reply.kind == Kind::rejected || reply.kind == Kind::gone) return true;
  // Some servers answer an old cursor exactly as they end a list. Once the list has been started
  // over, the same answer is believed: else a small budget would never get past it.
  const PagingStyle style = session_.config().paging.style;
  return inherited && !draft.restarted() && reply.kind == Kind::good && reply.page.items.empty() &&
         !reply.page.next && (style == PagingStyle::cursor || style == PagingStyle::continuation);
}

void Fetcher::absorb(Draft& draft, const Reply& reply) {
  Transaction transaction(session_.store.database());
  if (reply.kind == Kind::not_modified) {
    draft.add_unchanged(session_.now());
  } else {
    if (reply.subject) session_.nodes.put(record_of(*reply.subject));
    if (!reply.page.unfollowed.empty())
      throw Error(ErrorKind::configuration, session_.options.api + ": " + reply.page.unfollowed);
    draft.add(reply.page, session_.now());
  }
  transaction.commit();
  const std::pair key(draft.query().node, draft.query().direction);
  draft.end() ? void(live_cursors_.erase(key)) : void(live_cursors_.insert(key));
}

// Decides whether a list that has ended is all there is.
Task<bool> Fetcher::conclude(Draft& draft, Tab& tab) {
  const Query query = draft.query();
  const EmptyMeans empty_means = session_.config().node.empty_means;
  StoredState state = draft.end().value_or(StoredState::complete);
  const auto count = [&] {
    return draft.total() ? draft.total()
                         : profile_of(query.node).counts[static_cast<std::size_t>(query.direction)];
  };
  if (state == StoredState::complete &&
      session_.endpoint->names().is_partial(profile_of(query.node).name)) {
    state = StoredState::partial;
  }
  if (state == StoredState::complete) {
    const bool unchecked = draft.items() == 0 && empty_means == EmptyMeans::check;
    const bool maybe_stale = session_.shelf.limits_age() && !draft.total() &&
                             far_short(draft.items(), count().value_or(0));
    if (((unchecked && !count()) || maybe_stale) &&
        !session_.endpoint->lookup_url(profile_of(query.node)).empty()) {
      draft.save();
      const Kind kind = co_await look_up(query.node, tab);
      if (kind != Kind::good) {
        record_absence(query, kind);
        co_return false;
      }
    }
    if (far_short(draft.items(), count().value_or(0))) state = StoredState::partial;
    const auto counts = profile_of(query.node).counts;
    const bool masked =
        session_.config().node.zero_counts_hide && counts[0] == 0U && counts[1] == 0U;
    if (draft.items() == 0 && (count() ? *count() > 0 || masked : empty_means != EmptyMeans::empty))
      state = StoredState::hidden;
  }
  session_.shelf.put(draft.to_list(state, session_.now()));
  co_return true;
}

Task<Kind> Fetcher::look_up(Node node, Tab& tab) {
  Asker::Question question;
  question.node = profile_of(node);
  if (session_.endpoint->lookup_url(question.node).empty()) co_return Kind::rejected;
  const Reply reply = co_await watchdog_.ask(question, tab);
  if (reply.kind == Kind::good) session_.nodes.put(record_of(*reply.subject));
  co_return reply.kind;
}

void Fetcher::record_absence(Query query, Kind kind) {
  if (watchdog_.stop() != Stop::none) return;
  if (!is_absence(kind)) return session_.shelf.note(query, ListState::failed);
  const bool gone = kind == Kind::gone;
  session_.shelf.note(query, gone ? ListState::gone : ListState::hidden);
  watchdog_.when_believed([this, query, gone] {
    session_.shelf.put({query, gone ? StoredState::gone : StoredState::hidden, session_.now(), 1});
  });
}

std::optional<Resolved> Fetcher::recall(const std::string& handle) {
  NodeTable& nodes = session_.nodes;
  const EndpointConfig& config = session_.config();
  if (nodes.is_forgotten(config.node.name ? NodeRecord{.name = handle} : NodeRecord{handle}))
    return Resolved{};
  // A name seen in a list has no date of its own, so under an age limit only lookups count.
  if (!config.node.name || !session_.shelf.limits_age()) {
    const auto node = config.node.name ? nodes.find_name(handle, config.names.ignore_case)
                                       : nodes.find_id(handle);
    if (node) return Resolved{node};
  }
  const auto lookup = nodes.find_lookup(handle);
  if (lookup && session_.shelf.is_fresh(lookup->fetched_at)) return Resolved{lookup->node};
  return std::nullopt;
}

Task<bool> Fetcher::resolve(const std::string& handle, Direction needed, Tab& tab,
                            Resolved& result) {
  const LockFile::Lock lock = co_await claim(lock_number::of_name(stable_hash(handle)));
  if (const auto known = recall(handle)) {
    result = *known;
    co_return true;
  }
  const EndpointConfig& config = session_.config();
  Asker::Question question;
  question.node.name = handle;
  if (config.names.lookup_url.empty()) {
    question.node.id = handle;
    question.list = config.list(needed).url.empty() ? Direction::out : needed;
  }
  const Reply reply = co_await watchdog_.ask(question, tab);
  result.stop = watchdog_.stop();
  result.failed = reply.kind != Kind::good && reply.kind != Kind::gone;
  if (result.failed) co_return false;

  if (reply.kind == Kind::good) result.node = session_.nodes.put(record_of(*reply.subject));
  if (reply.kind == Kind::good && !result.node) co_return false;  // Forgotten, under another name.
  watchdog_.when_believed([this, handle, node = result.node] {
    session_.nodes.put_lookup(handle, {node, session_.now()});
  });
  if (!result.node || !question.list) co_return true;

  const Query query{*result.node, *question.list};
  const auto list_lock = session_.store.locks().try_lock(lock_of(query));
  if (!list_lock || session_.shelf.find(query).settled()) co_return true;
  Draft draft = open_draft(query);
  if (draft.started()) co_return true;
  absorb(draft, reply);
  if (draft.end()) co_await conclude(draft, tab);
  co_return true;
}

Draft Fetcher::open_draft(Query query) {
  return {query, session_.config(), session_.lists, session_.nodes, session_.shelf};
}

Profile Fetcher::profile_of(Node node) {
  NodeRecord record = session_.nodes.get(node);
  return {std::move(record.id), std::move(record.name), record.counts};
}

}  // namespace wormpath
