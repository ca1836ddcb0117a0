#include "routing/planning/planned_core.hpp"

#include <algorithm>
#include <functional>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "routing/planning/page_reader.hpp"
#include "routing/planning/tuning.hpp"

namespace wormpath {
namespace {

/// Chooses and reads the hubs for one turn of the core.
class CoreTurn {
 public:
  explicit CoreTurn(PlannedBatch& batch)
      : batch_(batch), knowledge_(batch.knowledge), reader_(batch) {
    std::unordered_map<Node, std::size_t> pairs_by_end;
    for (const PlannedBatch::Pair* pair : batch.live()) {
      if (!pair->started || !pair->ends.known()) continue;
      ++pairs_by_end[pair->source()];
      if (!knowledge_.traits().directed) ++pairs_by_end[pair->target()];
    }
    std::unordered_map<Node, std::size_t> pairs_by_entry;
    for (const auto& [end, pairs] : pairs_by_end) {
      const auto neighbors = knowledge_.graph().edges(end);
      near_ends_.insert(neighbors.begin(), neighbors.end());
      near_ends_.insert(end);
      for (const Node entry : reader_.entries({end})) pairs_by_entry[entry] += pairs;
    }
    for (const auto& [node, pairs] : pairs_by_entry) {
      if (knowledge_.nodes().passable(node))
        ranking_.push_back({static_cast<double>(pairs), knowledge_.keys().of(node), node});
    }
    std::ranges::sort(ranking_, std::greater());
  }

  void run(std::uint64_t requests) {
    const std::uint64_t end = batch_.spent() + requests;
    if (knowledge_.has_steps() && !knowledge_.traits().directed)
      rank_by_degree(1 + requests / tuning::preparation_divisor);
    std::vector<Query> group;
    std::vector<Node> hubs;
    for (auto next = ranking_.begin(); batch_.spent() < end && batch_.left() > 0;) {
      std::erase_if(group, [&](Query hub) { return !reader_.can_read(hub); });
      for (; next != ranking_.end() && group.size() < batch_.group_size(1); ++next) {
        near_ends_.insert(next->node);
        if (!reader_.can_read({next->node})) continue;
        group.push_back({next->node});
        hubs.push_back(next->node);
      }
      if (group.empty()) break;
      reader_.read(group);
    }
    for (const Node hub : hubs)
      reader_.confirm(
          hub, [&](Node entry) { return near_ends_.contains(entry); }, unlimited);
  }

 private:
  struct Ranked {
    double weight;
    std::uint64_t key;
    Node node;

    bool operator>(const Ranked& other) const {
      return std::tie(weight, key, node) > std::tie(other.weight, other.key, other.node);
    }
  };

  // The most listed nodes of an undirected network need not have many edges, since a celebrity
  // returns few follows. Their counts show which of them do.
  void rank_by_degree(std::uint64_t requests) {
    CostEstimator estimator(knowledge_);
    std::vector<Node> uncounted;
    for (const Ranked& ranked : ranking_) {
      if (uncounted.size() >= requests * knowledge_.steps().tariff().counts_at_once) break;
      if (estimator.lacks_counts(ranked.node)) uncounted.push_back(ranked.node);
    }
    batch_.count(uncounted);
    for (Ranked& ranked : ranking_)
      ranked.weight = estimator.lacks_counts(ranked.node) ? 0 : estimator.degree({ranked.node});
    std::ranges::sort(ranking_, std::greater());
  }

  PlannedBatch& batch_;
  Knowledge& knowledge_;
  PageReader reader_;
  std::vector<Ranked> ranking_;
  /// The nodes that a hub's edge must lead to in order to help: the pairs' ends, their neighbors,
  /// and other hubs.
  std::unordered_set<Node> near_ends_;
};

}  // namespace

void read_ends(PlannedBatch& batch, std::uint64_t requests) {
  const std::uint64_t end = batch.spent() + requests;
  const Direction to_target = batch.knowledge.traits().directed ? Direction::in : Direction::out;
  PageReader reader(batch);
  for (auto next = batch.live().begin();
       next != batch.live().end() && batch.spent() < end && batch.left() > 0;) {
    batch.evict_if_due();
    std::vector<Query> ends;
    for (; next != batch.live().end() && ends.size() < batch.group_size(tuning::group_size);
         ++next) {
      PlannedBatch::Pair& pair = **next;
      if (pair.started || !batch.try_resolve(pair, PlannedBatch::Lookups::may_request)) continue;
      pair.started = true;
      for (const Query query : {Query{pair.source()}, Query{pair.target(), to_target}}) {
        if (reader.is_unread(query) && std::ranges::count(ends, query) == 0) ends.push_back(query);
      }
    }
    for (std::vector<Query> unread = ends; !unread.empty() && batch.left() > 0;) {
      reader.read(unread);
      std::erase_if(unread, [&](Query query) { return !reader.is_unread(query); });
    }
    for (const Query query : ends)
      reader.confirm(
          query.node, [](Node) { return true; }, 1);
  }
}

void grow_planned_core(PlannedBatch& batch, std::uint64_t requests) {
  batch.evict_if_due();
  CoreTurn(batch).run(requests);
}

}  // namespace wormpath
