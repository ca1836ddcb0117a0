#include "oracle/fetching/list_writer.hpp"

#include <utility>

namespace wormpath {

std::optional<LockedList> ListWriter::try_lock(Query query) {
  auto lock = cache_.tables.store.locks().try_lock(lock_key(query));
  if (!lock || cache_.lists.find(query).ended()) return std::nullopt;
  return LockedList{std::move(*lock), ListDraft(query, endpoint_, cache_)};
}

Task<ListWriter::Owner> ListWriter::check_owner(LockedList& list, const Reply& reply,
                                                RequestTracker& tracker) {
  using Kind = Reply::Kind;
  const Query query = list.draft.query();
  const bool redirects = !reply.redirected_to.empty();
  if (!redirects && (reply.kind != Kind::good || !reply.subject ||
                     reply.subject->id == cache_.nodes.profile(query.node).id)) {
    // A former redirect that now has links of its own has become an ordinary page.
    if (reply.kind == Kind::good && query.direction == Direction::out)
      cache_.nodes.mark_no_redirect(query.node, reply.date);
    co_return Owner::as_asked;
  }
  const auto subject =
      reply.subject
          ? cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date)
          : std::nullopt;
  const auto target = redirects ? cache_.tables.nodes.put({reply.redirected_to}) : subject;
  if (redirects) {
    cache_.nodes.set_state(query.node, NodeCache::Kind::redirect, reply.date, target);
    StoredList stored{
        query, query.direction == Direction::out ? StoredState::complete : StoredState::partial,
        reply.date, 1};
    if (target && query.direction == Direction::out) stored.entries = {*target};
    cache_.tables.lists.put(stored);
  } else if (target && cache_.nodes.canonical(*target) != query.node) {
    cache_.nodes.set_state(query.node, NodeCache::Kind::merged, reply.date, target);
  } else {
    list.outcome = target ? Kind::rejected : Kind::gone;
    co_return Owner::other_node;
  }
  list.already_stored = true;
  if (subject) {
    const Query theirs{*subject, query.direction};
    co_await keep_first_page(theirs, reply, tracker);
  }
  co_return Owner::other_node;
}

void ListWriter::add_page(ListDraft& draft, const Reply& reply, const std::string& asked_as) {
  // A longer pause between two pages, such as a wait for quota, gives the list time to change.
  constexpr Timestamp longest_pause_ms = 60'000;
  if (!reply.page.paging_advice.empty())
    throw Error(ErrorKind::configuration, "api", config_.name + ": " + reply.page.paging_advice);
  const bool after_gap =
      is_resumed(draft) ||
      (draft.started() && reply.date.unix_ms - draft.latest_page_date().unix_ms > longest_pause_ms);
  Transaction transaction(cache_.tables.store.database(), Transaction::Nested::join);
  if (reply.subject)
    cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  draft.add(reply, {asked_as, after_gap});
  transaction.commit();
  if (draft.end()) {
    live_cursors_.erase(lock_key(draft.query()));
  } else {
    live_cursors_.insert(lock_key(draft.query()));
  }
}

Task<Done> ListWriter::finish(LockedList& list, RequestTracker& tracker) {
  using Kind = Reply::Kind;
  ListDraft& draft = list.draft;
  const Node node = draft.query().node;
  if (health_.has_stopped()) {
    draft.save();
    co_return Done{};
  }
  if (list.already_stored || (list.paused && list.outcome == Kind::good)) co_return Done{};
  if (list.paging_error) draft.store_as_incomplete();
  StoredState state = draft.end().value_or(StoredState::partial);
  if (list.outcome == Kind::good && state == StoredState::complete) {
    EndedList ended = draft.as_ended();
    ended.owner = cache_.nodes.profile(node);
    ended.known_in_part = endpoint_.names().is_partial(ended.owner.name);
    ended.with_token = endpoint_.credentials().present();
    if (!config_.lists[0].count.empty() && !cache_.nodes.has_current_counts(node) &&
        identity_.can_look_up(node))
      ended.counts = EndedList::Counts::old;
    Completeness verdict = assess_completeness(config_.node, ended);
    if (verdict == Completeness::needs_counts) {
      draft.save();
      list.outcome = co_await identity_.look_up(node, tracker);
      ended.owner = cache_.nodes.profile(node);
      ended.counts = EndedList::Counts::refreshed;
      verdict = assess_completeness(config_.node, ended);
    }
    if (verdict != Completeness::complete)
      state = verdict == Completeness::hidden ? StoredState::hidden : StoredState::partial;
  }
  if (list.outcome == Kind::good && !cache_.nodes.gone_since(node)) {
    cache_.tables.lists.put(draft.to_list(state));
  } else {
    record_absence(list);
  }
  co_return Done{};
}

Task<Done> ListWriter::keep_first_page(Query query, const Reply& reply, RequestTracker& tracker) {
  if (reply.kind != Reply::Kind::good || !reply.page.paging_error.empty()) co_return Done{};
  std::optional<LockedList> list = try_lock(query);
  if (!list || list->draft.started()) co_return Done{};
  list->date = reply.date;
  add_page(list->draft, reply);
  if (list->draft.end()) co_await finish(*list, tracker);
  co_return Done{};
}

// A failure is never stored as a list. "Gone" and "hidden" are stored once they are confirmed.
void ListWriter::record_absence(const LockedList& list) {
  using Kind = Reply::Kind;
  const Query query = list.draft.query();
  if (health_.has_stopped() || cache_.nodes.gone_since(query.node)) return;
  const bool gone = list.outcome == Kind::gone;
  if (!gone && list.outcome != Kind::hidden && list.outcome != Kind::hidden_or_bad_key)
    return cache_.recent_failures.note_outcome(lock_key(query), ListState::failed);
  cache_.recent_failures.note_outcome(lock_key(query), gone ? ListState::gone : ListState::hidden);
  health_.when_confirmed([this, query, gone, date = list.date] {
    cache_.recent_failures.drop(lock_key(query));
    cache_.tables.lists.put({query, gone ? StoredState::gone : StoredState::hidden, date, 1});
    if (gone) cache_.nodes.mark_gone(query.node, date);
  });
}

}  // namespace wormpath
