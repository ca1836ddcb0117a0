#include "routing/knowledge/list_cache.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "base/stopwatch.hpp"
#include "text/hash.hpp"

namespace wormpath {

ListCache::ListCache(NodeOracle& oracle)
    : oracle_(oracle), traits_(oracle.traits()), sink_([this](const List& list) { take(list); }) {
  for (const Node node : oracle.known_gone()) take({{node}, {}, ListState::gone, 0});
}

Stop ListCache::fetch(std::span<const Query> wanted, std::span<const Query> upcoming) {
  missing_.clear();
  for (const Query query : wanted) {
    if (fetchable(query)) missing_.push_back(query);
  }
  if (missing_.empty()) return Stop::none;
  // Under a ceiling nothing is fetched on a guess: it would be spent without being counted here.
  const Demand demand{missing_, ceiling_ == unlimited ? upcoming : std::span<const Query>(),
                      allowance()};
  Stop stop = Stop::none;
  if (traits_.remote) {
    const Stopwatch watch;
    stop = oracle_.fetch(demand, sink_);
    waiting_seconds_ += watch.seconds();
  } else {
    stop = oracle_.fetch(demand, sink_);
  }
  if (stop == Stop::none && std::ranges::any_of(missing_, [&](Query q) { return fetchable(q); })) {
    throw Error(ErrorKind::contract, "NodeOracle::fetch must deliver every wanted list or return a reason to stop");
  }
  return stop;
}

std::vector<Resolved> ListCache::resolve(std::span<const std::string> names, Direction needed) {
  std::vector<Resolved> results =
      oracle_.resolve({names, traits_.directed ? needed : Direction::out, allowance()});
  if (results.size() != names.size()) {
    throw Error(ErrorKind::contract, "NodeOracle::resolve must return one result for each name");
  }
  for (const Resolved& result : results) {
    requests_ += result.requests;
    if (result.node) admit(*result.node);
  }
  return results;
}

void ListCache::load_cached() {
  if (std::exchange(loaded_cached_, true)) return;
  // Newer lists overrule older ones, so those that are here already must take their place by age.
  std::vector<Delivery> earlier = std::exchange(journal_, {});
  std::array<std::vector<bool>, 2> placed;
  oracle_.for_each_cached([&](const List& list) {
    admit(list.query.node);
    if (fetchable(list.query)) {
      take(list);
    } else {
      journal_.push_back({list.query, 0});
    }
    placed[side(list.query)].resize(node_count_);
    placed[side(list.query)][list.query.node] = true;
  });
  for (const Delivery& delivery : earlier) {
    const auto& marks = placed[side(delivery.query)];
    if (delivery.query.node >= marks.size() || !marks[delivery.query.node])
      journal_.push_back(delivery);
  }
}

std::uint64_t ListCache::key(Node node) const {
  const std::atomic_ref slot(keys_[node]);
  std::uint64_t key = slot.load(std::memory_order_relaxed);
  if (key == 0) {
    const std::lock_guard lock(id_mutex_);
    key = stable_hash(oracle_.id(node));
    slot.store(key, std::memory_order_relaxed);
  }
  return key;
}

void ListCache::take(const List& list) {
  const Node owner = list.query.node;
  Node* copy = arena_.allocate(list.neighbors.size() + 1);
  Node highest = owner;
  Node size = 0;
  for (const Node neighbor : list.neighbors) {
    highest = std::max(highest, neighbor);
    if (neighbor != owner) copy[++size] = neighbor;
  }
  copy[0] = size;
  admit(highest);
  requests_ += list.requests;
  journal_.push_back({list.query, list.requests});
  if (list.state == ListState::gone) {
    any_gone_ = true;
    for (const Direction direction : {Direction::out, Direction::in}) {
      set_state({owner, direction}, ListState::gone);
      lists_[side({owner, direction})][owner] = nullptr;
    }
  } else if (!gone(owner)) {
    set_state(list.query, list.state);
    lists_[side(list.query)][owner] = copy;
  }
}

void ListCache::grow(Node highest) {
  node_count_ = std::max<std::size_t>(
      {std::size_t{highest} + 1, node_count_ + node_count_ / 4, traits_.node_count.value_or(0)});
  for (std::size_t i = 0; i < (traits_.directed ? 2U : 1U); ++i) {
    reserve_large(lists_[i], node_count_);
    states_[i].resize(node_count_, never_fetched);
    lists_[i].resize(node_count_);
  }
  reserve_large(keys_, node_count_);
  keys_.resize(node_count_);
}

}  // namespace wormpath
