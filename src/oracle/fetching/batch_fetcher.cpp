#include "oracle/fetching/batch_fetcher.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "endpoint/batch_order.hpp"
#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {

BatchFetcher::BatchFetcher(const Endpoint& endpoint, Cache& cache, Dispatcher& dispatcher,
                           BatchSender& sender, ListFetcher& fetcher,
                           std::function<void(Query)> on_asked)
    : config_(endpoint.config()),
      cache_(cache),
      endpoint_(endpoint),
      dispatcher_(dispatcher),
      sender_(sender),
      fetcher_(fetcher),
      on_asked_(std::move(on_asked)),
      usual_length_(config_.paging.size / 4.0) {}

Task<bool> BatchFetcher::read(const Order& order, bool may_wait, Bill& bill) {
  Works works;
  const ListNeed* leader = choose_leader(order, works);
  if (leader == nullptr) {
    if (may_wait)
      co_await wait_for_lock(cache_.tables.store, dispatcher_, lock_key(order.lists[0].list));
    co_return false;
  }
  on_asked_(leader->list);
  if (size_for(works.front()) == 0) {
    const std::uint32_t page_limit =
        leader->whole ? ListFetcher::no_limit
                      : 1 + std::max(works.front().draft.pages(),
                                     cache_.lists.find(leader->list, true).pages);
    works.clear();
    co_return co_await fetcher_.read(leader->list, page_limit, bill);
  }
  const std::string cursor = works.front().draft.cursor();
  config_.batch.shared_paging && !cursor.empty() ? add_rest_of_set(cursor, works)
                                                 : add_other_lists(order, works);
  std::vector<Question> questions;
  for (const Work& work : works) questions.push_back(question_for(work));
  sender_.trim(questions);

  const std::vector<Reply> replies = co_await sender_.ask(questions, bill);
  const auto needed = std::span(order.lists).first(order.needed);
  starved_ = config_.batch.shared_paging;
  auto work = works.begin();
  for (const Reply& reply : replies) {
    const Query list = work->draft.query();
    if (reply.kind != Reply::Kind::no_turn) {
      starved_ = starved_ && std::ranges::count(needed, list, &ListNeed::list) == 0;
      on_asked_(list);
    }
    co_await take_page(*work++, reply, bill);
  }
  co_return true;
}

std::optional<BatchFetcher::Work> BatchFetcher::open(Query list) {
  auto lock = cache_.tables.store.locks().try_lock(lock_key(list));
  if (!lock || cache_.lists.find(list).ended()) return std::nullopt;
  return Work{std::move(*lock), ListDraft(list, endpoint_, cache_)};
}

// The list that the last page cut goes first, since the rest of its set follows it.
const ListNeed* BatchFetcher::choose_leader(const Order& order, Works& works) {
  for (const bool cut_only : {true, false}) {
    for (const ListNeed& need : std::span(order.lists).first(order.needed)) {
      if (cut_only && need.list != last_cut_) continue;
      if (auto work = open(need.list)) {
        works.push_back(std::move(*work));
        last_cut_.reset();
        return &need;
      }
    }
  }
  return nullptr;
}

std::size_t BatchFetcher::size_for(const Work& work) {
  const Node node = work.draft.query().node;
  const Profile profile = cache_.nodes.profile(node);
  const bool needs_name = config_.batch.goes_by_name() || !config_.node.partial_names.empty();
  const bool fits =
      !profile.id.empty() && !(needs_name && profile.name.empty()) &&
      !cache_.nodes.is(node, NodeCache::Kind::unvetted) &&
      !(config_.batch.omits_bystanders && cache_.nodes.is(node, NodeCache::Kind::bystander)) &&
      (!work.draft.started() || (!work.draft.end() && is_batch_cursor(work.draft.cursor())));
  return fits ? sender_.size_with(profile) : 0;
}

void BatchFetcher::add_other_lists(const Order& order, Works& works) {
  const ListBatchConfig& batch = config_.batch;
  const Query leader = works.front().draft.query();
  std::set<Node> nodes{leader.node};
  std::size_t most = size_for(works.front());
  for (std::size_t i = 0; i < order.lists.size(); ++i) {
    const Query list = order.lists[i].list;
    // In a shared page, a guess takes room from what is needed.
    if (batch.shared_paging && i >= order.needed &&
        (starved_ || static_cast<double>(nodes.size() + 1) * usual_length_ > config_.paging.size))
      break;
    const std::size_t size = nodes.size() + (nodes.contains(list.node) ? 0 : 1);
    if (size > most || (list.direction != leader.direction && !batch.has_both_lists())) continue;
    auto work = open(list);
    if (!work || (batch.shared_paging && work->draft.started())) continue;
    if (const std::size_t allowed = size_for(*work); allowed >= size) {
      most = std::min(most, allowed);
      nodes.insert(list.node);
      works.push_back(std::move(*work));
    }
  }
}

// Their entries come whether or not they are still wanted, so they are kept.
void BatchFetcher::add_rest_of_set(const std::string& cursor, Works& works) {
  const Direction direction = works.front().draft.query().direction;
  NodeTable& table = cache_.tables.nodes;
  const SharedCursor set = SharedCursor::read(cursor);
  for (const std::string& key : set.nodes) {
    // A typed name stands for what it leads to: a redirect's own list is not in these pages.
    const auto node = set.typed ? table.find_lookup(key).value_or(NodeTable::PastLookup{}).node
                      : config_.batch.goes_by_name() ? table.find_name(key)
                                                     : table.find_id(key);
    auto work = node ? open({*node, direction}) : std::nullopt;
    if (work && size_for(*work) > 0 && (!work->draft.started() || work->draft.cursor() == cursor))
      works.push_back(std::move(*work));
  }
}

Question BatchFetcher::question_for(const Work& work) {
  return {.kind = Question::Kind::batched,
          .node = cache_.nodes.profile(work.draft.query().node),
          .direction = work.draft.query().direction,
          .cursor = work.draft.cursor()};
}

Task<bool> BatchFetcher::take_page(Work& work, const Reply& reply, Bill& bill) {
  using Kind = Reply::Kind;
  const bool absent = reply.kind == Kind::gone || reply.kind == Kind::hidden;
  if (reply.of_request || !(absent || reply.kind == Kind::good || reply.kind == Kind::no_turn))
    co_return false;
  ListDraft& draft = work.draft;
  const Query list = draft.query();
  const Profile asked = cache_.nodes.profile(list.node);
  work.date = reply.date;
  const bool surprising = absent || !reply.subject || reply.subject->id != asked.id;
  const auto subject =
      reply.subject
          ? cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date)
          : std::nullopt;
  // A name may have been given up or passed on, and a list that has begun needs a new start.
  if (surprising && (config_.batch.goes_by_name() || draft.started())) {
    sender_.keep_out(asked);
    const Query theirs{subject.value_or(list.node), list.direction};
    if (subject && !draft.started()) co_await fetcher_.adopt(theirs, reply, bill);
    co_return false;
  }
  const bool redirected = !draft.started() && co_await fetcher_.follow_subject(work, reply, bill);
  if (!redirected && absent) work.outcome = reply.kind;
  if (!redirected && !absent) {
    if (reply.kind == Kind::no_turn) co_return false;
    const bool is_first = !draft.started();
    fetcher_.add_page(draft, reply, "");
    if (reply.page.is_scrap) last_cut_ = list;
    if (is_first && !reply.page.is_scrap)
      usual_length_ += (static_cast<double>(reply.page.items.size()) - usual_length_) / 16;
    if (!draft.end()) co_return true;
    // Judging it may take a lookup, and the other pages must not wait for that.
    if (!config_.lists[0].count.empty() && !cache_.nodes.has_current_counts(list.node)) {
      draft.save();
      co_return true;
    }
  }
  co_return co_await fetcher_.conclude(work, bill);
}

Task<bool> BatchFetcher::test(const Step& step, Bill& bill, std::vector<LinkFact>& learned) {
  std::vector<Node> from{step.query.node};
  from.insert(from.end(), step.alongside.begin(), step.alongside.end());
  std::vector<Node> to = step.others;
  if (step.query.direction == Direction::in) from.swap(to);
  std::vector<Question> questions;
  std::vector<Node> sources;
  std::size_t most = sender_.size();
  for (const Node node : from) {
    Profile profile = cache_.nodes.profile(node);
    const std::size_t allowed = std::min(most, sender_.size_with(profile));
    if (profile.id.empty() || allowed <= questions.size()) continue;
    most = allowed;
    questions.push_back({.kind = Question::Kind::filtered, .node = std::move(profile)});
    sources.push_back(node);
  }
  if (questions.empty()) co_return false;
  for (const Node node : to) questions.front().only.push_back(cache_.nodes.profile(node).id);
  sender_.trim(questions);
  const std::vector<std::string>& only = questions.front().only;
  const std::vector<Reply> replies = co_await sender_.ask(questions, bill);

  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Reply& reply = replies[i];
    const bool leads_on = !reply.redirected_to.empty();
    if (reply.of_request) break;
    if (reply.kind == Reply::Kind::gone || leads_on) {
      // That is all there is to its list. The page, if any, is not the whole of its target's.
      Reply word = reply;
      if (word.kind == Reply::Kind::good) word.kind = Reply::Kind::no_turn;
      if (auto work = open({sources[i]})) co_await take_page(*work, word, bill);
    } else if (reply.kind != Reply::Kind::good || reply.subject->id != questions[i].node.id) {
      continue;
    } else {
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
    }
    std::set<std::string> shown;
    for (const Profile& item : reply.page.items) shown.insert(item.id);
    if (leads_on) shown = {reply.redirected_to};
    const bool tells_absence = leads_on || !reply.page.next;
    for (std::size_t j = 0; j < only.size(); ++j) {
      const bool present = shown.contains(only[j]);
      if (sources[i] == to[j] || (!present && !tells_absence)) continue;
      learned.push_back({sources[i], to[j], present, reply.date});
      cache_.tables.links.put(learned.back());
    }
  }
  co_return true;
}

}  // namespace wormpath
