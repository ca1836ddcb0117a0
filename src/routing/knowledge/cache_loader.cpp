#include "routing/knowledge/cache_loader.hpp"

#include <array>
#include <variant>

#include "base/stopwatch.hpp"

namespace wormpath {
namespace {

/// Returns the list that the fact is about, or nothing for a fact about a node or a link.
std::optional<Query> query_of(const Fact& fact) {
  if (const auto* list = std::get_if<DatedList>(&fact)) return list->list.query;
  if (const auto* pair = std::get_if<ListPair>(&fact)) return pair->out.list.query;
  return std::nullopt;
}

}  // namespace

void CacheLoader::switch_to_lazy() {
  has_extent_ = true;
  data_.loaded.switch_to_lazy();
}

void CacheLoader::switch_to_eager() {
  if (!data_.loaded.is_lazy()) return;
  data_.loaded.switch_to_eager();
  if (data_.edges.is_built()) updater_.drop_cached_facts();
}

void CacheLoader::read_lists(Node node) {
  data_.loaded.set_level(node, LoadLevel::lists);
  const Stopwatch watch;
  ++loads_;
  std::array<std::vector<Node>, 2> unconfirmed;
  const std::size_t directions = data_.source.traits.directed ? 2 : 1;
  for (std::size_t i = 0; data_.edges.is_built() && i < directions; ++i) {
    const auto row = data_.edges[{node, static_cast<Direction>(i)}];
    unconfirmed[i].assign(row.begin(), row.end());
  }
  for (const Node alias : data_.nodes.with_aliases(node)) {
    data_.source.facts->recall_lists(alias, [this](const Fact& fact) {
      const auto query = query_of(fact);
      if (!query || data_.lists.fetchable(*query)) updater_.learn(fact);
    });
  }
  for (std::size_t i = 0; i < 2; ++i)
    data_.edges.check_unconfirmed({node, static_cast<Direction>(i)}, unconfirmed[i]);
  seconds_ += watch.seconds();
}

void CacheLoader::read_link_tests(Node node) {
  // Fetching a node delivers its lists, but not every cached test of its links.
  if (data_.loaded.is_lazy() || data_.lists.fetchable({node}) ||
      data_.lists.fetchable({node, Direction::in}))
    load_lists(node);
  const Stopwatch watch;
  ++loads_;
  data_.loaded.set_level(node, LoadLevel::link_tests);
  for (const Node alias : data_.nodes.with_aliases(node))
    data_.source.facts->recall_links(alias, [this](const Fact& fact) { updater_.learn(fact); });
  seconds_ += watch.seconds();
}

void CacheLoader::read_edges(std::span<const Node> nodes) {
  if (!data_.loaded.is_lazy()) return load_all();
  if (!data_.edges.is_built()) data_.edges.build();
  for (const Node node : nodes) {
    if (data_.loaded.level(node) != LoadLevel::mentions) read_mentions(node);
  }
}

void CacheLoader::read_mentions(Node node) {
  load_own_facts(node);
  const Stopwatch watch;
  ++loads_;
  data_.loaded.set_level(node, LoadLevel::mentions);
  if (data_.nodes.is_gone_or_merged(node)) return;
  mentions_.clear();
  for (const Node alias : data_.nodes.with_aliases(node))
    data_.source.facts->recall_mentions(alias, mentions_);
  for (const Query list : mentions_) updater_.admit(list.node);
  std::erase_if(mentions_, [&](Query list) {
    return data_.loaded.has_lists(list.node) || data_.nodes.is_gone_or_merged(list.node);
  });
  data_.edges.add_unconfirmed({node, Direction::out}, mentions_);
  if (data_.source.traits.directed) data_.edges.add_unconfirmed({node, Direction::in}, mentions_);
  seconds_ += watch.seconds();

  // An empty list counts as complete unless a confirmed edge shows it to be private. So the node's
  // neighbors are loaded until one of them confirms its edge.
  for (const Direction direction : {Direction::out, Direction::in}) {
    const Query own{node, direction};
    const auto is_complete = [&] { return data_.lists.state(own) == ListState::complete; };
    if (!data_.evidence.may_be_private(own) || !is_complete()) continue;
    for (const Node neighbor : std::vector(data_.edges[own].begin(), data_.edges[own].end())) {
      if (is_complete()) load_lists(neighbor);
    }
  }
}

void CacheLoader::load_all() {
  const Stopwatch watch;
  load_all_facts();
  data_.edges.build();
  seconds_ += watch.seconds();
}

// The arrivals are rebuilt in the cache's order, which is oldest first, and lists that are in
// memory already move to their place in it. For lists without dates, only that order tells which is
// newer.
void CacheLoader::load_all_facts() {
  if (data_.loaded.all_loaded()) return;
  switch_to_eager();
  data_.loaded.mark_all_loaded();
  OwnLists& lists = data_.lists;
  const std::vector<OwnLists::Arrival> earlier = lists.take_arrivals();
  std::array<std::vector<bool>, 2> in_cache;
  const auto add_list = [&](Query query, const auto& fact) {
    updater_.admit(query.node);
    lists.fetchable(query) ? updater_.learn(fact) : lists.repeat_arrival(query);
    in_cache[lists.side(query)].resize(data_.nodes.count());
    in_cache[lists.side(query)][query.node] = true;
  };
  if (data_.source.facts != nullptr) {
    data_.source.facts->recall_all([&](const Fact& fact) {
      const auto query = query_of(fact);
      query ? add_list(*query, fact) : updater_.learn(fact);
    });
  } else {
    oracle_.for_each_cached([&](const List& list) { add_list(list.query, list); });
  }
  for (const auto& [query, requests] : earlier) {
    const auto& marks = in_cache[lists.side(query)];
    if (query.node >= marks.size() || !marks[query.node]) lists.repeat_arrival(query);
  }
}

}  // namespace wormpath
