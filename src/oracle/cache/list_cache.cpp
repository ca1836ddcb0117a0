#include "oracle/cache/list_cache.hpp"

namespace wormpath {

CachedList ListCache::find(Query query, DraftUse drafts) {
  if (const auto since = nodes_.gone_since(query.node))
    return {.state = ListState::gone, .dates = {{0, *since}}, .pages = 1};
  if (nodes_.is(query.node, NodeCache::Kind::merged)) return {.state = ListState::partial};
  CachedList cached;
  if (auto list = tables_.lists.get(query); list && is_usable(*list)) cached = as_cached(*list);
  if (cached.ended()) return cached;
  const std::optional<ListState> outcome = recent_failures_.of(lock_key(query)).outcome;
  if (outcome && outcome != ListState::failed) return {.state = *outcome, .pages = 1};
  if (drafts == DraftUse::include || outcome) add_draft(query, cached);
  if (outcome) {
    cached.state = *outcome;
    cached.pages = std::max(cached.pages, 1U);
  }
  return cached;
}

bool ListCache::is_usable(const StoredList& list) const {
  return freshness_.is_fresh(list.date) && expired_ != std::pair(list.query, list.date);
}

bool ListCache::has_no_list_of(Node node) {
  const auto has_outcome = [&](Direction direction) {
    return recent_failures_.of(lock_key(Query{node, direction})).outcome.has_value();
  };
  return !tables_.lists.has_any(node) && !has_outcome(Direction::out) &&
         !has_outcome(Direction::in) && !nodes_.gone_since(node);
}

// Pages that were asked for by a name which has not been checked yet may be another node's, so the
// draft is used only up to the first such page.
void ListCache::add_draft(Query query, CachedList& cached) {
  StoredList draft;
  for (const DraftPage& page : tables_.lists.draft(query)) {
    if (page.asked_as ? *page.asked_as != 0 : endpoint_.lists_go_by_name()) break;
    draft.add(page);
  }
  if (draft.page_dates.empty() || draft.entries.size() < cached.entries.size() ||
      !freshness_.is_fresh(draft.date))
    return;
  cached = {ListState::unfinished, std::move(draft.entries), std::move(draft.page_dates),
            draft.pages};
}

void ListCache::for_each(const std::function<void(Query, CachedList&)>& visit) {
  tables_.lists.for_each([&](StoredList& list) {
    if (!freshness_.is_fresh(list.date)) return;
    CachedList cached = as_cached(list);
    visit(list.query, cached);
  });
}

CachedList ListCache::as_cached(StoredList& list) {
  ListState state = ListState::partial;
  switch (list.state) {
    case StoredState::complete:
      state = needs_reading_again(list) ? ListState::unfinished : ListState::complete;
      break;
    case StoredState::capped:
      if (list.pages < endpoint_.config().max_pages) state = ListState::unfinished;
      break;
    case StoredState::hidden: state = ListState::hidden; break;
    case StoredState::gone: state = ListState::gone; break;
    case StoredState::partial: break;
  }
  // Routing has a node vetted by asking for its list, which it does only if that has not ended.
  if (state != ListState::gone && nodes_.awaits_vetting(list.query.node))
    state = ListState::unfinished;
  return {state, std::move(list.entries), std::move(list.page_dates), list.pages};
}

// A store of format 1 may call a list complete although it was never fetched (its count was zero),
// or although it is short of its count. The entries of such a list are valid, but it cannot rule
// out an edge until it has been read again.
bool ListCache::needs_reading_again(const StoredList& list) {
  if (!list.is_of_format_1()) return false;
  const EndpointConfig& config = endpoint_.config();
  if (list.pages == 0) return true;
  if (config.list(list.query.direction).count.empty() || config.node.counts_include_outsiders)
    return false;
  const auto counts = tables_.nodes.get(list.query.node).counts;
  return list.entries.size() < counts[static_cast<std::size_t>(list.query.direction)].value_or(0) ||
         (list.entries.empty() && config.node.zero_counts_hide && counts[0] == 0U &&
          counts[1] == 0U);
}

}  // namespace wormpath
