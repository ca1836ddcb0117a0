#include "oracle/fetching/batch_fetcher.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "endpoint/batch_layout.hpp"
#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {
namespace {

// Until lists have been seen, this many are assumed to fit in one shared page.
constexpr double assumed_lists_per_page = 4;
// Each new list moves the average length by this share of the difference.
constexpr double weight_of_new_length = 1.0 / 16;

}  // namespace

BatchFetcher::BatchFetcher(const Endpoint& endpoint, Cache& cache, RequestStack& requests,
                           SpendCounter& counter, ListWriter& writer, ListFetcher& fetcher)
    : config_(endpoint.config()),
      cache_(cache),
      dispatcher_(requests.dispatcher),
      sender_(requests.batches),
      counter_(counter),
      writer_(writer),
      fetcher_(fetcher),
      usual_length_(config_.paging.size / assumed_lists_per_page) {}

Task<Done> BatchFetcher::fetch(const Candidates& candidates, IfAllLocked if_all_locked,
                               RequestTracker& tracker) {
  Batch batch;
  const NeededList* first = add_first_list(candidates, batch);
  if (first == nullptr) {
    if (if_all_locked == IfAllLocked::wait_for_first)
      co_await wait_for_lock(cache_.tables.store, dispatcher_, lock_key(candidates.lists[0].list));
    co_return Done{};
  }
  counter_.note_query(first->list);
  if (size_for(batch.front()) == 0) {
    const std::uint32_t page_limit =
        first->amount == NeededList::Amount::whole_list
            ? ListFetcher::no_page_limit
            : 1 + std::max(batch.front().draft.pages(),
                           cache_.lists.find(first->list, DraftUse::include).pages);
    batch.clear();  // ListFetcher takes the lock itself.
    co_return co_await fetcher_.read(first->list, page_limit, tracker);
  }
  const std::string cursor = batch.front().draft.cursor();
  config_.batch.shared_paging && !cursor.empty() ? add_lists_of_cursor(cursor, batch)
                                                 : add_other_lists(candidates, batch);
  std::vector<Question> questions;
  for (const LockedList& list : batch) questions.push_back(question_for(list));
  sender_.trim(questions);

  const std::vector<Reply> replies = co_await sender_.ask(questions, tracker);
  needed_were_left_out_ = config_.batch.shared_paging;
  auto list = batch.begin();
  for (const Reply& reply : replies) {
    const Query query = list->draft.query();
    if (reply.kind != Reply::Kind::not_reached) {
      if (std::ranges::count(candidates.needed_lists(), query, &NeededList::list) > 0)
        needed_were_left_out_ = false;
      counter_.note_query(query);
    }
    co_await store_part(*list++, reply, tracker);
  }
  co_return Done{};
}

// A list that the latest shared page cut off goes first, since its cursor also continues the other
// lists of that batch.
const NeededList* BatchFetcher::add_first_list(const Candidates& candidates, Batch& batch) {
  for (const bool cut_only : {true, false}) {
    for (const NeededList& needed : candidates.needed_lists()) {
      if (cut_only && needed.list != last_cut_) continue;
      if (auto list = writer_.try_lock(needed.list)) {
        batch.push_back(std::move(*list));
        last_cut_.reset();
        return &needed;
      }
    }
  }
  return nullptr;
}

void BatchFetcher::add_other_lists(const Candidates& candidates, Batch& batch) {
  const bool shared_paging = config_.batch.shared_paging;
  const Query first = batch.front().draft.query();
  std::set<Node> nodes{first.node};
  std::size_t most = size_for(batch.front());
  for (std::size_t i = 0; i < candidates.lists.size(); ++i) {
    const Query query = candidates.lists[i].list;
    // In a shared page, a prefetched list takes room from the lists that are needed.
    if (shared_paging && i >= candidates.needed &&
        (needed_were_left_out_ ||
         static_cast<double>(nodes.size() + 1) * usual_length_ > config_.paging.size))
      break;
    const std::size_t size = nodes.size() + (nodes.contains(query.node) ? 0 : 1);
    if (size > most || (query.direction != first.direction && !config_.batch.has_both_lists()))
      continue;
    auto list = writer_.try_lock(query);
    if (!list || (shared_paging && list->draft.started())) continue;
    if (const std::size_t allowed = size_for(*list); allowed >= size) {
      most = std::min(most, allowed);
      nodes.insert(query.node);
      batch.push_back(std::move(*list));
    }
  }
}

// A shared cursor brings entries of all the lists that it was issued for. They come whether or not
// they are still wanted, so they are kept.
void BatchFetcher::add_lists_of_cursor(const std::string& cursor, Batch& batch) {
  const Direction direction = batch.front().draft.query().direction;
  NodeTable& table = cache_.tables.nodes;
  const SharedCursor shared = SharedCursor::read(cursor);
  for (const std::string& key : shared.nodes) {
    // If a typed name is a redirect, the pages hold its target's list and not its own.
    const auto node = shared.typed ? table.find_lookup(key).value_or(NodeTable::PastLookup{}).node
                      : config_.batch.goes_by_name() ? table.find_name(key)
                                                     : table.find_id(key);
    auto list = node ? writer_.try_lock({*node, direction}) : std::nullopt;
    if (list && size_for(*list) > 0 && (!list->draft.started() || list->draft.cursor() == cursor))
      batch.push_back(std::move(*list));
  }
}

std::size_t BatchFetcher::size_for(const LockedList& list) {
  const Node node = list.draft.query().node;
  const Profile profile = cache_.nodes.profile(node);
  const bool needs_name = config_.batch.goes_by_name() || !config_.node.partial_names.empty();
  const bool fits =
      !profile.id.empty() && !(needs_name && profile.name.empty()) &&
      !cache_.nodes.is(node, NodeCache::Kind::unvetted) &&
      !(config_.batch.omits_bystanders && cache_.nodes.is(node, NodeCache::Kind::bystander)) &&
      (!list.draft.started() || (!list.draft.end() && is_batch_cursor(list.draft.cursor())));
  return fits ? sender_.size_with(profile) : 0;
}

Question BatchFetcher::question_for(const LockedList& list) {
  return {.kind = Question::Kind::batched,
          .node = cache_.nodes.profile(list.draft.query().node),
          .direction = list.draft.query().direction,
          .cursor = list.draft.cursor()};
}

Task<Done> BatchFetcher::store_part(LockedList& list, const Reply& reply, RequestTracker& tracker) {
  using Kind = Reply::Kind;
  const bool absent = reply.kind == Kind::gone || reply.kind == Kind::hidden;
  if (reply.affects_whole_request ||
      !(absent || reply.kind == Kind::good || reply.kind == Kind::not_reached))
    co_return Done{};
  ListDraft& draft = list.draft;
  const Query query = draft.query();
  const Profile asked = cache_.nodes.profile(query.node);
  list.date = reply.date;
  const bool is_unexpected = absent || !reply.subject || reply.subject->id != asked.id;
  const auto subject =
      reply.subject
          ? cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date)
          : std::nullopt;
  // The name may have been given up or taken by another node, and a list that has been begun may
  // have to start over. ListFetcher handles both, so the node is left to it.
  if (is_unexpected && (config_.batch.goes_by_name() || draft.started())) {
    sender_.exclude(asked);
    const Query theirs{subject.value_or(query.node), query.direction};
    if (subject && !draft.started()) co_await writer_.keep_first_page(theirs, reply, tracker);
    co_return Done{};
  }
  const bool is_first_page = !draft.started();
  ListWriter::Owner owner = ListWriter::Owner::as_asked;
  if (is_first_page) owner = co_await writer_.check_owner(list, reply, tracker);
  if (owner == ListWriter::Owner::as_asked && absent) {
    list.outcome = reply.kind;
  } else if (owner == ListWriter::Owner::as_asked) {
    if (reply.kind == Kind::not_reached) co_return Done{};
    writer_.add_page(draft, reply);
    if (reply.page.is_page_fragment) {
      last_cut_ = query;
    } else if (is_first_page) {
      usual_length_ +=
          (static_cast<double>(reply.page.items.size()) - usual_length_) * weight_of_new_length;
    }
    if (!draft.end()) co_return Done{};
    // Finishing the list may take a lookup of its counts, and the batch's other pages must not wait
    // for that. So it is saved, and ListFetcher finishes it later.
    if (!config_.lists[0].count.empty() && !cache_.nodes.has_current_counts(query.node)) {
      draft.save();
      co_return Done{};
    }
  }
  co_return co_await writer_.finish(list, tracker);
}

}  // namespace wormpath
