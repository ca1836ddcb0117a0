#include "oracle/edges/redirect_folding.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>
#include <utility>

namespace wormpath {

struct RedirectFolding::Fold {
  Node owner;
  bool pages_so_far;
  std::vector<ListNeed>& needs;
  ListState state = ListState::complete;
  std::uint32_t pages = 0;
  std::unordered_set<Node> seen;
  std::multimap<std::int64_t, std::pair<Date, std::vector<Node>>> pages_by_age;

  void note(ListState part) {
    for (const ListState graver : {ListState::unfinished, ListState::failed}) {
      if (state == graver || part == graver) return void(state = graver);
    }
    if (part != ListState::complete && part != ListState::gone) state = ListState::partial;
  }
};

CachedList RedirectFolding::fold(Query query, const CachedList& stored, bool pages_so_far,
                                 std::vector<ListNeed>& needs) {
  if (stored.state == ListState::gone || stored.state == ListState::hidden) return stored;
  Fold fold{query.node, pages_so_far, needs};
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
  fold.note(stored.state);
  fold.pages += stored.pages;
  if (!stored.ended()) fold.needs.push_back({query});
  std::span<const Node> rest = stored.entries;
  for (const auto& [size, date] : stored.dates) {
    std::vector<Node>& kept = fold.pages_by_age.insert({date.order, {date, {}}})->second.second;
    for (const Node entry : rest.first(size)) {
      const std::optional<Node> target = destination(entry, fold);
      if (!target) continue;
      if (query.direction == Direction::out || target == entry) {
        if (target != fold.owner && fold.seen.insert(*target).second) kept.push_back(*target);
      } else if (target == fold.owner && fold.seen.insert(entry).second) {
        // Any other redirect is here for a link that its templates add.
        const Query theirs{entry, Direction::in};
        add(theirs, cache_.lists.find(theirs, fold.pages_so_far), fold);
      }
    }
    rest = rest.subspan(size);
  }
}

std::optional<Node> RedirectFolding::destination(Node node, Fold& fold) {
  constexpr int most_redirects = 8;
  for (int hops = 0; hops < most_redirects; ++hops) {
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
    const CachedList own = cache_.lists.find({node}, true);
    if (own.state == ListState::gone || (!is_redirect && !own.dates.empty())) return node;
    if (!own.ended()) fold.needs.push_back({{node}, is_redirect});
    fold.note(own.state == ListState::complete ? ListState::partial : own.state);
    break;
  }
  return std::nullopt;
}

}  // namespace wormpath
