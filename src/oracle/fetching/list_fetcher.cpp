// A list goes through four steps, and can be left after any request: its pages are read; where they
// go by position, those that may have slid are read again; where they were asked for by name, the
// name is checked; and then it is judged whole or not, and stored.
#include "oracle/fetching/list_fetcher.hpp"

#include "endpoint/batch_order.hpp"
#include "graph/pairing.hpp"
#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {
namespace {

// A longer pause between two pages, as for quota, gives a list time to change.
constexpr Timestamp longest_pause_ms = 60'000;

// A server whose lists and lookups keep disagreeing on a name must not hold a job for ever.
constexpr int most_mistaken_names = 3;

constexpr std::uint32_t pages_worth_a_check = 3;

bool is_page(Reply::Kind kind) {
  return kind == Reply::Kind::good || kind == Reply::Kind::not_modified;
}

}  // namespace

ListFetcher::ListFetcher(const Endpoint& endpoint, Cache& cache, NeighborReader& reader,
                         Dispatcher& dispatcher, ApiHealth& health)
    : endpoint_(endpoint),
      config_(endpoint.config()),
      cache_(cache),
      reader_(reader),
      dispatcher_(dispatcher),
      health_(health),
      identity_(endpoint, cache, health) {}

Task<bool> ListFetcher::complete(Query query, Bill& bill) {
  while (health_.stop() == Stop::none) {
    const NodeLists lists = reader_.read(query);
    if (lists.ended()) co_return true;
    const Query missing = reader_.missing(lists);
    co_await fetch_list(missing, no_limit, bill);
  }
  co_return false;
}

Task<bool> ListFetcher::read(Query list, std::uint32_t page_limit, Bill& bill) {
  bool kept = false;
  while (!kept && health_.stop() == Stop::none) kept = co_await fetch_list(list, page_limit, bill);
  co_return kept;
}
// Returns false if the pages had to be dropped.
Task<bool> ListFetcher::fetch_list(Query query, std::uint32_t page_limit, Bill& bill) {
  Store& store = cache_.tables.store;
  LockFile::Lock lock = co_await wait_for_lock(store, dispatcher_, lock_key(query));
  if (cache_.lists.find(query).ended()) co_return true;
  if (cache_.nodes.is(query.node, NodeCache::Kind::unvetted))
    co_await identity_.check_if_person(query.node, bill);

  std::vector<Work> works;
  works.reserve(2);
  works.push_back({std::move(lock), ListDraft(query, endpoint_, cache_)});
  works[0].page_limit = page_limit;
  co_await fetch_pages(works[0], bill);
  // One check of the name then serves both of the node's lists.
  const Query other{query.node, opposite(query.direction)};
  if (wants_other_list(works[0]) && !cache_.lists.find(other).ended()) {
    if (auto other_lock = store.locks().try_lock(lock_key(other))) {
      works[0].draft.save();
      works.push_back({std::move(*other_lock), ListDraft(other, endpoint_, cache_)});
      co_await fetch_pages(works[1], bill);
    }
  }
  if (!co_await prove_owner(works, bill)) co_return false;
  for (Work& work : works) co_await conclude(work, bill);
  co_return true;
}

bool ListFetcher::wants_other_list(const Work& work) const {
  return reader_.paired() && work.outcome == Kind::good && !work.paused &&
         work.draft.has_unproven_owner() &&
         (reader_.paired() == Edges::either ||
          (work.page_limit == no_limit && work.draft.as_ended().entries > 0));
}

Task<bool> ListFetcher::fetch_pages(Work& work, Bill& bill) {
  const Node node = work.draft.query().node;
  Question question;
  question.direction = work.draft.query().direction;
  question.by_name = by_name_only_;
  question.node = cache_.nodes.profile(node);
  work.date = {static_cast<std::int64_t>(cache_.ledger.last_ticket()), cache_.freshness.now()};
  if (question.node.id.empty()) {
    work.outcome = Kind::gone;
    co_return false;
  }
  if (question.node.name.empty() &&
      (endpoint_.may_mistake_owner(question) || !config_.node.partial_names.empty())) {
    work.outcome = co_await identity_.look_up(node, bill);
    question.node = cache_.nodes.profile(node);
    if (work.outcome != Kind::good) co_return false;
  }
  co_await read_on(work, question, bill);
  if (work.outcome != Kind::gone || !endpoint_.lists_go_by_name() ||
      config_.names.lookup_by_id_url.empty())
    co_return true;

  // The account may only have been renamed, or the server may not know lists by id.
  const std::string old_name = question.node.name;
  const bool was_by_name = endpoint_.may_mistake_owner(question);
  work.outcome = co_await identity_.look_up(node, bill);
  if (work.outcome != Kind::good) co_return false;
  question.node = cache_.nodes.profile(node);
  question.by_name = true;
  if (was_by_name && question.node.name == old_name) {
    work.outcome = Kind::hidden;
    co_return false;
  }
  co_await read_on(work, question, bill);
  if (work.outcome == Kind::gone) work.outcome = Kind::hidden;
  by_name_only_ = by_name_only_ || (!was_by_name && work.outcome == Kind::good);
  co_return true;
}

Task<bool> ListFetcher::read_on(Work& work, Question& question, Bill& bill) {
  ListDraft& draft = work.draft;
  const std::string asked_as = endpoint_.may_mistake_owner(question) ? question.node.name : "";
  work.outcome = Kind::good;
  if (!draft.end() && is_batch_cursor(draft.cursor())) draft.restart();
  for (;;) {
    if (draft.end()) {
      if (!co_await recheck(work, question, bill)) break;
    }
    // Where every pause costs a check of the name, it is made after a few more pages.
    work.paused = draft.pages() >=
                  std::uint64_t{work.page_limit} + (asked_as.empty() ? 0 : pages_worth_a_check);
    if (work.paused) break;
    const bool inherited = draft.started() && !live_cursors_.contains(lock_key(draft.query()));
    draft.next_question(question);
    const Reply reply = co_await health_.ask(question, bill);
    work.date = reply.date;
    if (!draft.started() && asked_as.empty()) {
      if (co_await follow_subject(work, reply, bill)) co_return true;
    }
    if (has_expired(draft, reply, inherited)) {
      // A cursor can expire, so the list is begun again. If that meets the same refusal, the server
      // will not go further, and the next list that gets there need not try twice.
      const bool is_limit = draft.restarted() || (!inherited && refused_after_ == draft.pages());
      if (!is_limit) {
        draft.restart();
        continue;
      }
      refused_after_ = draft.pages();
      health_.report(question.node, "Going on with part of", reply.problem);
      draft.give_up();
    } else if (!is_page(reply.kind)) {
      work.outcome = draft.started() ? Kind::transient : reply.kind;
      break;
    } else {
      add_page(draft, reply,
               reply.subject && reply.subject->id == question.node.id ? "" : asked_as);
      if (!reply.page.dead_end.empty()) {
        health_.report(question.node, "Going on with part of", reply.page.dead_end);
        work.outcome = Kind::transient;
        work.dead_end = true;
        break;
      }
      // A server that ignores a cursor that it no longer knows sends the first page again.
      if (inherited && draft.end() == StoredState::partial && !draft.restarted()) draft.restart();
    }
  }
  co_return work.outcome == Kind::good;
}

bool ListFetcher::has_expired(const ListDraft& draft, const Reply& reply, bool inherited) const {
  if (!draft.started()) return false;
  if (reply.kind == Kind::rejected || reply.kind == Kind::gone || reply.kind == Kind::hidden)
    return true;
  // Some servers answer an old cursor exactly as they end a list. Once the list has been started
  // over, the same answer is believed: else a small budget would never get past it.
  const PagingStyle style = config_.paging.style;
  return inherited && !draft.restarted() && reply.kind == Kind::good && reply.page.items.empty() &&
         !reply.page.next && (style == PagingStyle::cursor || style == PagingStyle::continuation);
}

// For a list whose pages have ended. Returns true if it has slid and is to be read again.
Task<bool> ListFetcher::recheck(Work& work, Question& question, Bill& bill) {
  ListDraft& draft = work.draft;
  bool slid = draft.end() == StoredState::complete && draft.has_shifted();
  while (!slid && draft.recheck_question(question)) {
    draft.save();
    const Reply reply = co_await health_.ask(question, bill);
    if (reply.kind == Kind::transient || health_.stop() != Stop::none) {
      work.outcome = Kind::transient;
      co_return false;
    }
    slid = !is_page(reply.kind) || !draft.passes_recheck(reply);
  }
  if (slid) draft.restarted() ? draft.give_up() : draft.restart();
  co_return !draft.end();
}

Task<bool> ListFetcher::follow_subject(Work& work, const Reply& reply, Bill& bill) {
  const Query query = work.draft.query();
  const bool redirects = !reply.redirected_to.empty();
  if (!redirects && (reply.kind != Kind::good || !reply.subject ||
                     reply.subject->id == cache_.nodes.profile(query.node).id)) {
    if (reply.kind == Kind::good && query.direction == Direction::out &&
        cache_.nodes.is(query.node, NodeCache::Kind::redirect))
      cache_.nodes.set_state(query.node, NodeCache::Kind::person, reply.date);
    co_return false;
  }
  const auto subject =
      reply.subject
          ? cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date)
          : std::nullopt;
  const auto target = redirects ? cache_.tables.nodes.put({reply.redirected_to}) : subject;
  if (redirects) {
    cache_.nodes.set_state(query.node, NodeCache::Kind::redirect, reply.date, target);
    StoredList list{
        query, query.direction == Direction::out ? StoredState::complete : StoredState::partial,
        reply.date, 1};
    if (target && query.direction == Direction::out) list.entries = {*target};
    cache_.tables.lists.put(list);
  } else if (target && cache_.nodes.canonical(*target) != query.node) {
    cache_.nodes.set_state(query.node, NodeCache::Kind::merged, reply.date, target);
  } else {
    work.outcome = target ? Kind::rejected : Kind::gone;
    co_return true;
  }
  work.stored = true;
  if (subject) {
    const Query theirs{*subject, query.direction};
    co_await adopt(theirs, reply, bill);
  }
  co_return true;
}

Task<bool> ListFetcher::adopt(Query query, const Reply& reply, Bill& bill) {
  auto lock = cache_.tables.store.locks().try_lock(lock_key(query));
  if (!lock || reply.kind != Kind::good || !reply.page.dead_end.empty() ||
      cache_.lists.find(query).ended())
    co_return false;
  Work work{std::move(*lock), ListDraft(query, endpoint_, cache_), Kind::good, reply.date};
  if (work.draft.started()) co_return false;
  add_page(work.draft, reply, "");
  if (work.draft.end()) co_await conclude(work, bill);
  co_return true;
}

void ListFetcher::add_page(ListDraft& draft, const Reply& reply, const std::string& asked_as) {
  if (!reply.page.unfollowed.empty())
    throw Error(ErrorKind::configuration, "api", config_.name + ": " + reply.page.unfollowed);
  const std::uint64_t key = lock_key(draft.query());
  const bool after_gap =
      draft.started() && (!live_cursors_.contains(key) ||
                          reply.date.unix_ms - draft.latest().unix_ms > longest_pause_ms);
  Transaction transaction(cache_.tables.store.database(), Transaction::Nested::join);
  if (reply.subject)
    cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  draft.add(reply, {asked_as, after_gap});
  transaction.commit();
  draft.end() ? void(live_cursors_.erase(key)) : void(live_cursors_.insert(key));
}

// A name can pass to another node at any moment, so it is checked after the pages, not before.
// Returns false if they are dropped, to be read again under the node's new name.
Task<bool> ListFetcher::prove_owner(std::span<Work> works, Bill& bill) {
  if (health_.stop() != Stop::none ||
      std::ranges::none_of(works, &ListDraft::has_unproven_owner, &Work::draft))
    co_return true;
  const Node node = works[0].draft.query().node;
  const std::string name = cache_.nodes.profile(node).name;
  for (Work& work : works) work.draft.save();
  Kind kind = Kind::rejected;
  if (!name.empty()) kind = co_await identity_.check_name(node, name, bill);
  if (kind == Kind::good &&
      std::ranges::all_of(works, [&](Work& work) { return work.draft.prove_owner(name); }))
    co_return true;
  if (kind == Kind::good || kind == Kind::rejected || kind == Kind::gone) {
    for (Work& work : works) cache_.tables.lists.drop_draft(work.draft.query());
    if (kind != Kind::good) kind = co_await identity_.look_up(node, bill);
    if (kind == Kind::good && ++mistaken_[node] <= most_mistaken_names) co_return false;
    // The name is somebody's, so this is no proof that the node is gone.
    if (kind == Kind::good || kind == Kind::rejected || kind == Kind::gone) {
      health_.report({.name = name}, "Going on without", "the name has passed to another account");
      kind = Kind::rejected;
    }
  }
  for (Work& work : works) work.outcome = kind;
  co_return true;
}

Task<bool> ListFetcher::conclude(Work& work, Bill& bill) {
  ListDraft& draft = work.draft;
  const Node node = draft.query().node;
  if (health_.stop() != Stop::none) draft.save();
  if (health_.stop() != Stop::none || work.stored || (work.paused && work.outcome == Kind::good))
    co_return false;
  if (work.dead_end) draft.store_as_incomplete();
  StoredState state = draft.end().value_or(StoredState::partial);
  if (work.outcome == Kind::good && state == StoredState::complete) {
    EndedList list = draft.as_ended();
    list.owner = cache_.nodes.profile(node);
    list.known_in_part = endpoint_.names().is_partial(list.owner.name);
    list.with_token = endpoint_.credentials().present();
    if (!config_.lists[0].count.empty() && !cache_.nodes.has_current_counts(node) &&
        identity_.can_look_up(node))
      list.counts = EndedList::Counts::old;
    Wholeness verdict = judge_wholeness(config_.node, list);
    if (verdict == Wholeness::needs_counts) {
      draft.save();
      work.outcome = co_await identity_.look_up(node, bill);
      list.owner = cache_.nodes.profile(node);
      list.counts = EndedList::Counts::refreshed;
      verdict = judge_wholeness(config_.node, list);
    }
    if (verdict != Wholeness::complete)
      state = verdict == Wholeness::hidden ? StoredState::hidden : StoredState::partial;
  }
  if (work.outcome == Kind::good && !cache_.nodes.gone_since(node)) {
    cache_.tables.lists.put(draft.to_list(state));
  } else {
    record_absence(work);
  }
  co_return true;
}

void ListFetcher::record_absence(const Work& work) {
  const Query query = work.draft.query();
  if (health_.stop() != Stop::none || cache_.nodes.gone_since(query.node)) return;
  const bool gone = work.outcome == Kind::gone;
  if (!gone && work.outcome != Kind::hidden && work.outcome != Kind::hidden_or_bad_key)
    return cache_.recent_failures.note_outcome(lock_key(query), ListState::failed);
  cache_.recent_failures.note_outcome(lock_key(query), gone ? ListState::gone : ListState::hidden);
  health_.when_confirmed([this, query, gone, date = work.date] {
    cache_.recent_failures.drop(lock_key(query));
    cache_.tables.lists.put({query, gone ? StoredState::gone : StoredState::hidden, date, 1});
    if (gone) cache_.nodes.mark_gone(query.node, date);
  });
}

}  // namespace wormpath
