#include "oracle/edges/redirect_folding.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>
#include <utility>

namespace wormpath {

/// A folded list while it is being put together from several stored lists.
struct RedirectFolding::Fold {
  Node owner;
  DraftUse drafts;
  std::vector<NeededList>& needed;
  ListState state = ListState::complete;
  std::uint32_t pages = 0;
  std::unordered_set<Node> seen;
  std::multimap<std::int64_t, std::pair<Date, std::vector<Node>>> pages_by_age;

  /// Lowers the state of the folded list to account for one stored list that it depends on.
  void add_state(ListState part) {
    for (const ListState worse : {ListState::unfinished, ListState::failed}) {
      if (state == worse || part == worse) return void(state = worse);
    }
    if (part != ListState::complete && part != ListState::gone) state = ListState::partial;
  }
};

CachedList RedirectFolding::fold(Query query, const CachedList& stored, DraftUse drafts,
                                 std::vector<NeededList>& needed) {
  if (stored.state == ListState::gone || stored.state == ListState::hidden) return stored;
  Fold fold{query.node, drafts, needed};
  add(query, stored, fold);
  CachedList list{.state = fold.state, .pages = fold.pages};
  for (const auto& [order, page] : fold.pages_by_age) {
    const auto& [date, entries] = page;
    list.entries.insert(list.entries.end(), entries.begin(), entries.end());
    list.dates.push_back({static_cast<std::uint32_t>(entries.size()), date});
  }
  return list;
}

void RedirectFolding::add(Query query, const CachedList& stored, Fold& fold) {
  fold.add_state(stored.state);
  fold.pages += stored.pages;
  if (!stored.ended()) fold.needed.push_back({query});
  std::span<const Node> rest = stored.entries;
  for (const auto& [size, date] : stored.dates) {
    std::vector<Node>& kept = fold.pages_by_age.insert({date.order, {date, {}}})->second.second;
    for (const Node entry : rest.first(size)) {
      const std::optional<Node> target = destination(entry, fold);
      if (!target) continue;
      if (query.direction == Direction::out || target == entry) {
        if (target != fold.owner && fold.seen.insert(*target).second) kept.push_back(*target);
      } else if (target == fold.owner && fold.seen.insert(entry).second) {
        // The entry redirects to the owner, so its in-list counts as the owner's. A redirect to
        // any other page is listed only for a link that a template adds, and is left out.
        const Query theirs{entry, Direction::in};
        add(theirs, cache_.lists.find(theirs, fold.drafts), fold);
      }
    }
    rest = rest.subspan(size);
  }
}

std::optional<Node> RedirectFolding::destination(Node node, Fold& fold) {
  for (int hops = 0; hops < most_redirect_hops; ++hops) {
    node = cache_.nodes.canonical(node);
    if (cache_.nodes.gone_since(node)) return node;
    const bool is_redirect = cache_.nodes.is(node, NodeCache::Kind::redirect);
    if (const auto target = is_redirect ? cache_.nodes.state(node)->target : std::nullopt) {
      node = *target;
      continue;
    }
    const NodeRecord record = cache_.tables.nodes.get(node);
    if (!is_redirect && (record.flags & NodeRecord::is_no_redirect) != 0 &&
        cache_.freshness.is_fresh(record.counted_at))
      return node;
    const CachedList own = cache_.lists.find({node}, DraftUse::include);
    if (own.state == ListState::gone || (!is_redirect && !own.dates.empty())) return node;
    // The first page of the node's own list is enough to show whether it is a redirect.
    using Amount = NeededList::Amount;
    if (!own.ended())
      fold.needed.push_back({{node}, is_redirect ? Amount::whole_list : Amount::next_page});
    fold.add_state(own.state == ListState::complete ? ListState::partial : own.state);
    break;
  }
  return std::nullopt;
}

}  // namespace wormpath
