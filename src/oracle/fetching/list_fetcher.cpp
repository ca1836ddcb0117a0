#include "oracle/fetching/list_fetcher.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "endpoint/batch_layout.hpp"
#include "graph/pairing.hpp"
#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {
namespace {

// A server whose lists and lookups keep disagreeing on a name must not hold a job for ever.
constexpr int most_wrong_names = 3;

// Where every pause in a list costs a check of its name, this many pages are read beyond the limit.
constexpr std::uint32_t extra_pages_per_name_check = 3;

bool is_page(Reply::Kind kind) {
  return kind == Reply::Kind::good || kind == Reply::Kind::not_modified;
}

/// Whether a lookup said who has the name, or that nobody has, as opposed to failing.
bool is_conclusive(Reply::Kind kind) {
  return kind == Reply::Kind::good || kind == Reply::Kind::rejected || kind == Reply::Kind::gone;
}

}  // namespace

ListFetcher::ListFetcher(const Endpoint& endpoint, Cache& cache, NeighborReader& reader,
                         RequestStack& requests, IdentityChecker& identity, ListWriter& writer)
    : endpoint_(endpoint),
      config_(endpoint.config()),
      cache_(cache),
      reader_(reader),
      requests_(requests),
      health_(requests.health),
      identity_(identity),
      writer_(writer) {}

Task<Done> ListFetcher::complete(Query query, RequestTracker& tracker) {
  while (!health_.has_stopped()) {
    const NodeLists lists = reader_.read(query);
    if (lists.ended()) break;
    const Query next = reader_.next_to_fetch(lists);
    co_await fetch_list(next, no_page_limit, tracker);
  }
  co_return Done{};
}

Task<Done> ListFetcher::read(Query list, std::uint32_t page_limit, RequestTracker& tracker) {
  Pages pages = Pages::dropped;
  while (pages == Pages::dropped && !health_.has_stopped())
    pages = co_await fetch_list(list, page_limit, tracker);
  co_return Done{};
}

Task<ListFetcher::Pages> ListFetcher::fetch_list(Query query, std::uint32_t page_limit,
                                                 RequestTracker& tracker) {
  LockFile::Lock lock =
      co_await wait_for_lock(cache_.tables.store, requests_.dispatcher, lock_key(query));
  if (cache_.lists.find(query).ended()) co_return Pages::kept;
  if (cache_.nodes.awaits_vetting(query.node)) {
    co_await identity_.check_if_person(query.node, tracker);
    if (cache_.lists.find(query).ended()) co_return Pages::kept;
  }

  std::vector<LockedList> lists;
  lists.reserve(2);
  lists.push_back({std::move(lock), ListDraft(query, endpoint_, cache_)});
  co_await fetch_pages(lists[0], page_limit, tracker);
  if (should_fetch_other_list(lists[0], page_limit)) {
    if (auto other = writer_.try_lock({query.node, opposite(query.direction)})) {
      lists[0].draft.save();
      lists.push_back(std::move(*other));
      co_await fetch_pages(lists[1], no_page_limit, tracker);
    }
  }
  const Pages pages = co_await confirm_owner(lists, tracker);
  if (pages == Pages::dropped) co_return pages;
  for (LockedList& list : lists) co_await writer_.finish(list, tracker);
  co_return Pages::kept;
}

// If the node's other list will be needed too, fetching it now lets one check of the name serve
// both.
bool ListFetcher::should_fetch_other_list(const LockedList& list, std::uint32_t page_limit) const {
  return reader_.paired() && list.outcome == Reply::Kind::good && !list.paused &&
         list.draft.has_unconfirmed_owner() &&
         (reader_.paired() == Edges::either ||
          (page_limit == no_page_limit && list.draft.as_ended().entries > 0));
}

Task<Done> ListFetcher::fetch_pages(LockedList& list, std::uint32_t page_limit,
                                    RequestTracker& tracker) {
  using Kind = Reply::Kind;
  const Node node = list.draft.query().node;
  Question question;
  question.direction = list.draft.query().direction;
  question.by_name = by_name_only_;
  question.node = cache_.nodes.profile(node);
  list.date = {static_cast<std::int64_t>(cache_.ledger.last_ticket()), cache_.freshness.now()};
  if (question.node.id.empty()) {  // The user has asked to forget the node.
    list.outcome = Kind::gone;
    co_return Done{};
  }
  if (question.node.name.empty() &&
      (endpoint_.may_mistake_owner(question) || !config_.node.partial_names.empty())) {
    list.outcome = co_await identity_.look_up(node, tracker);
    question.node = cache_.nodes.profile(node);
    if (list.outcome != Kind::good) co_return Done{};
  }
  co_await read_pages(list, page_limit, question, tracker);
  if (list.outcome != Kind::gone || !endpoint_.lists_go_by_name() ||
      config_.names.lookup_by_id_url.empty())
    co_return Done{};

  // The list was not found, but the account may only have been renamed, or the server may not serve
  // lists by id.
  const std::string old_name = question.node.name;
  const bool was_by_name = endpoint_.may_mistake_owner(question);
  list.outcome = co_await identity_.look_up(node, tracker);
  if (list.outcome != Kind::good) co_return Done{};
  question.node = cache_.nodes.profile(node);
  question.by_name = true;
  if (was_by_name && question.node.name == old_name) {
    list.outcome = Kind::hidden;
    co_return Done{};
  }
  co_await read_pages(list, page_limit, question, tracker);
  if (list.outcome == Kind::gone) list.outcome = Kind::hidden;
  by_name_only_ = by_name_only_ || (!was_by_name && list.outcome == Kind::good);
  co_return Done{};
}

Task<Done> ListFetcher::read_pages(LockedList& list, std::uint32_t page_limit, Question& question,
                                   RequestTracker& tracker) {
  using Kind = Reply::Kind;
  ListDraft& draft = list.draft;
  const std::string asked_as = endpoint_.may_mistake_owner(question) ? question.node.name : "";
  const std::uint64_t pause_at =
      std::uint64_t{page_limit} + (asked_as.empty() ? 0 : extra_pages_per_name_check);
  list.outcome = Kind::good;
  // A cursor that came from a batch does not work in the list's own request.
  if (!draft.end() && is_batch_cursor(draft.cursor())) draft.restart();
  for (;;) {
    if (draft.end()) {
      const Recheck recheck = co_await recheck_pages(draft, question, tracker);
      if (recheck == Recheck::request_failed) list.outcome = Kind::transient;
      if (recheck != Recheck::list_restarted) break;
    }
    list.paused = draft.pages() >= pause_at;
    if (list.paused) break;
    const bool resumed = writer_.is_resumed(draft);
    draft.aim_at_next_page(question);
    const Reply reply = co_await requests_.checked.ask(question, tracker);
    list.date = reply.date;
    if (!draft.started() && asked_as.empty()) {
      const ListWriter::Owner owner = co_await writer_.check_owner(list, reply, tracker);
      if (owner == ListWriter::Owner::other_node) break;
    }
    if (cursor_has_expired(draft, reply, resumed)) {
      // The list starts over once. If that meets the same refusal, the server has a limit on pages,
      // and the next list that is refused at the same page need not start over.
      const bool is_limit = draft.restarted() || (!resumed && refused_after_ == draft.pages());
      if (!is_limit) {
        draft.restart();
        continue;
      }
      refused_after_ = draft.pages();
      requests_.warnings.cut_short(question.node, reply.problem);
      draft.give_up();
    } else if (!is_page(reply.kind)) {
      list.outcome = draft.started() ? Kind::transient : reply.kind;
      break;
    } else {
      const bool names_its_owner = reply.subject && reply.subject->id == question.node.id;
      writer_.add_page(draft, reply, names_its_owner ? "" : asked_as);
      if (!reply.page.paging_error.empty()) {
        requests_.warnings.cut_short(question.node, reply.page.paging_error);
        list.outcome = Kind::transient;
        list.paging_error = true;
        break;
      }
      // A server that no longer knows a cursor may ignore it, and send the first page again.
      if (resumed && draft.end() == StoredState::partial && !draft.restarted()) draft.restart();
    }
  }
  co_return Done{};
}

bool ListFetcher::cursor_has_expired(const ListDraft& draft, const Reply& reply,
                                     bool resumed) const {
  using Kind = Reply::Kind;
  if (!draft.started()) return false;
  if (reply.kind == Kind::rejected || reply.kind == Kind::gone || reply.kind == Kind::hidden)
    return true;
  // Some servers answer an expired cursor with an empty last page. Once the list has started over,
  // such a page is accepted as the end, or else runs on a small budget would never get past it.
  const PagingStyle style = config_.paging.style;
  return resumed && !draft.restarted() && reply.kind == Kind::good && reply.page.items.empty() &&
         !reply.page.next && (style == PagingStyle::cursor || style == PagingStyle::continuation);
}

// A list that has shifted while its pages were read starts over. If it shifts again, it ends as a
// partial list.
Task<ListFetcher::Recheck> ListFetcher::recheck_pages(ListDraft& draft, Question& question,
                                                      RequestTracker& tracker) {
  bool shifted = draft.end() == StoredState::complete && draft.has_shifted();
  while (!shifted && draft.needs_recheck()) {
    draft.aim_at_page_to_recheck(question);
    draft.save();
    const Reply reply = co_await requests_.checked.ask(question, tracker);
    if (reply.kind == Reply::Kind::transient || health_.has_stopped())
      co_return Recheck::request_failed;
    shifted = !is_page(reply.kind) || draft.recheck(reply) == ListDraft::PageCheck::changed;
  }
  if (shifted) draft.restarted() ? draft.give_up() : draft.restart();
  co_return draft.end() ? Recheck::list_has_ended : Recheck::list_restarted;
}

// A name can pass to another node at any moment, so it is checked after the pages, not before.
Task<ListFetcher::Pages> ListFetcher::confirm_owner(std::span<LockedList> lists,
                                                    RequestTracker& tracker) {
  using Kind = Reply::Kind;
  if (health_.has_stopped() ||
      std::ranges::none_of(lists, &ListDraft::has_unconfirmed_owner, &LockedList::draft))
    co_return Pages::kept;
  const Node node = lists[0].draft.query().node;
  const std::string name = cache_.nodes.profile(node).name;
  for (LockedList& list : lists) list.draft.save();
  Kind kind = Kind::rejected;
  if (!name.empty()) kind = co_await identity_.check_name(node, name, tracker);
  const auto confirm = [&](LockedList& list) {
    return list.draft.confirm_owner(name) == ListDraft::NameCheck::confirmed;
  };
  if (kind == Kind::good && std::ranges::all_of(lists, confirm)) co_return Pages::kept;
  if (is_conclusive(kind)) {
    for (LockedList& list : lists) cache_.tables.lists.drop_draft(list.draft.query());
    if (kind != Kind::good) kind = co_await identity_.look_up(node, tracker);
    if (kind == Kind::good && ++wrong_names_[node] <= most_wrong_names) co_return Pages::dropped;
    // The name has served pages, so it is somebody's, and this is no proof that the node is gone.
    if (is_conclusive(kind)) {
      requests_.warnings.skipped({.name = name}, "the name has passed to another account");
      kind = Kind::rejected;
    }
  }
  for (LockedList& list : lists) list.outcome = kind;
  co_return Pages::kept;
}

}  // namespace wormpath
