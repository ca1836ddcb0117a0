// A hub's list contains the ends of many pairs, so hubs are fetched first. Ends that are in no
// hub's list are then connected by fetching outwards from them. The remaining requests go to the
// nodes that are likeliest to reveal a shortcut.
#include "routing/planning/hub_stages.hpp"

#include <algorithm>
#include <queue>

#include "routing/planning/components.hpp"
#include "routing/planning/exact_trial.hpp"
#include "routing/planning/shortcuts.hpp"
#include "routing/planning/tuning.hpp"

namespace wormpath {
namespace {

using Pair = PlannedBatch::Pair;

double unlisted_end_count(PlannedBatch& batch) {
  double count = 0;
  for (Pair* pair : batch.live()) {
    batch.try_resolve(*pair, PlannedBatch::Lookups::free_only);
    for (const Resolved& end : {pair->ends.source, pair->ends.target}) {
      count += static_cast<double>(!end.node || batch.knowledge.graph().edges(*end.node).empty());
    }
  }
  return count;
}

class HubQueue {
 public:
  explicit HubQueue(PlannedBatch& batch) : batch_(batch) {
    for (Node node = 0; node < batch.knowledge.nodes().count(); ++node) enqueue(node);
  }

  bool empty() const { return queue_.empty(); }

  void fetch_best(std::size_t count) {
    std::vector<Node> group;
    for (; group.size() < count && !queue_.empty(); queue_.pop()) {
      const Node node = std::get<2>(queue_.top());
      const bool current =
          batch_.knowledge.lists().fetchable({node}) && queue_.top() == batch_.rank(node);
      if (current && std::ranges::count(group, node) == 0) group.push_back(node);
    }
    batch_.fetch(group);
    for (const Node node : group) {
      for (const Node neighbor : batch_.knowledge.graph().edges(node)) enqueue(neighbor);
    }
  }

 private:
  void enqueue(Node node) {
    if (batch_.knowledge.lists().fetchable({node}) && !batch_.knowledge.graph().edges(node).empty())
      queue_.push(batch_.rank(node));
  }

  PlannedBatch& batch_;
  std::priority_queue<std::tuple<std::size_t, std::uint64_t, Node>> queue_;
};

class Connector {
 public:
  explicit Connector(PlannedBatch& batch)
      : batch_(batch), components_(batch.knowledge.nodes(), batch.knowledge.lists()) {}

  void run() {
    // Pairs with an end in a large component are the cheapest, and go first in case the budget
    // cannot cover all.
    std::vector<Pair*> order = batch_.live();
    const auto size_of = [&](const Resolved& end) {
      return end.node ? components_.size_of(*end.node) : 0;
    };
    std::ranges::stable_sort(order, std::greater(), [&](const Pair* pair) {
      return std::max(size_of(pair->ends.source), size_of(pair->ends.target));
    });
    std::vector<Pair*> active;
    auto next = order.begin();
    do {
      std::vector<Node> group;
      std::erase_if(active,
                    [&](Pair* pair) { return add_next_nodes(*pair, group) == Added::nothing; });
      for (; active.size() < batch_.group_size(tuning::group_size) && next != order.end() &&
             batch_.left() > 0;
           ++next) {
        if (batch_.try_resolve(**next, PlannedBatch::Lookups::may_request) &&
            add_next_nodes(**next, group) == Added::some)
          active.push_back(*next);
      }
      batch_.fetch(group);
    } while (!active.empty() && batch_.left() > 0);
  }

 private:
  enum class Added : std::uint8_t { nothing, some };

  /// Adds to `group` the next nodes to fetch for the pair. It adds nothing if the pair is
  /// connected, or if its smaller component has nothing left to fetch.
  Added add_next_nodes(const Pair& pair, std::vector<Node>& group) {
    if (components_.together(pair.source(), pair.target())) return Added::nothing;
    const bool from_source =
        components_.size_of(pair.source()) <= components_.size_of(pair.target());
    std::vector<Node> nearest;
    const std::uint32_t radius =
        find_nearest_unfetched(from_source ? pair.source() : pair.target(), nearest);
    if (nearest.empty()) return Added::nothing;
    // Distant nodes take long to find, so all of them are fetched at once.
    const auto taken =
        nearest.begin() +
        static_cast<std::ptrdiff_t>(
            radius >= tuning::far_distance
                ? nearest.size()
                : std::max<std::size_t>(1, nearest.size() / tuning::nearest_nodes_divisor));
    std::ranges::partial_sort(nearest, taken, std::greater(),
                              [&](Node node) { return batch_.rank(node); });
    group.insert(group.end(), nearest.begin(), taken);
    return Added::some;
  }

  /// Collects the nearest unfetched nodes and, if those are far away, the ones a little further
  /// too. Returns the distance of the nearest.
  std::uint32_t find_nearest_unfetched(Node start, std::vector<Node>& nearest) {
    std::uint32_t radius = 0;
    for (ball_.restart(start); !ball_.frontier().empty(); ball_.close_layer()) {
      if (nearest.empty()) radius = ball_.depth();
      for (const Node node : ball_.frontier()) {
        if (batch_.knowledge.lists().fetchable({node})) nearest.push_back(node);
      }
      if (!nearest.empty() && ball_.depth() >= radius + radius / tuning::far_distance) break;
      for (std::uint32_t i = ball_.frontier_begin(); i < ball_.frontier_end(); ++i) {
        for (const Node neighbor : batch_.knowledge.graph().edges(ball_[i])) {
          if (!ball_.contains(neighbor)) ball_.add(neighbor, ball_[i]);
        }
      }
    }
    return radius;
  }

  PlannedBatch& batch_;
  Components components_;
  Ball ball_;
};

/// Spends about `requests` on one ranking of the nodes. `salt` seeds its random estimates.
void fetch_best_shortcuts(PlannedBatch& batch, std::uint64_t requests, std::uint64_t salt) {
  std::vector<UnprovenPair> pairs;
  for (const Pair* pair : batch.live()) {
    if (pair->answer.status == Status::found)
      pairs.push_back({pair->source(), pair->target(), pair->answer.length()});
  }
  const std::vector<Node> ranking = rank_shortcuts(batch.knowledge, pairs, salt);
  const std::uint64_t end = batch.spent() + requests;
  for (std::span<const Node> rest = ranking;
       !rest.empty() && batch.spent() < end && batch.left() > 0;) {
    const auto group = rest.first(std::min(rest.size(), batch.group_size(tuning::group_size)));
    batch.fetch({group.begin(), group.end()});
    rest = rest.subspan(group.size());
  }
}

}  // namespace

void grow_hubs(PlannedBatch& batch) {
  const auto spent = [&] { return static_cast<double>(batch.spent()); };
  const auto left = [&] { return static_cast<double>(batch.left()); };
  const auto pairs = static_cast<double>(batch.live().size());
  const double budget = spent() + left();
  const double window =
      std::max(1.0, std::min(tuning::window_per_pair * pairs, left() * tuning::most_window_share));
  const double floor = std::min(tuning::least_hub_share * budget, pairs);
  const auto group = std::clamp<std::size_t>(
      static_cast<std::size_t>(window / tuning::groups_per_window), 1, tuning::group_size);

  HubQueue hubs(batch);
  const auto can_grow = [&] {
    return spent() < tuning::most_hub_share * budget && left() > 0 && !hubs.empty();
  };
  for (double unlisted = unlisted_end_count(batch); can_grow();) {
    const double start = spent();
    while (spent() - start < window && can_grow()) hubs.fetch_best(batch.group_size(group));
    const double before = std::exchange(unlisted, unlisted_end_count(batch));
    const double yield = (before - unlisted) / std::max(1.0, spent() - start);
    // When the budget is short, a request for a hub must reveal at least one end, since fetching an
    // end directly does that.
    const bool tight = left() < tuning::attach_cost * unlisted;
    if (tight ? yield < 1 : yield < tuning::least_yield && spent() >= floor) break;
  }
}

void connect_pairs(PlannedBatch& batch) {
  Connector(batch).run();
  // A pair that is still unconnected needs a request or two to tell "no path" from "no such node".
  batch.review();
  prove_in_rounds(batch, any_path);
  if (has_hubs(batch.knowledge)) return;
  batch.monitor.notice(
      "Plan: found no useful core: this network has no hubs, as with roads. Paths are valid but "
      "may "
      "be far from shortest.");
}

void fetch_shortcuts(PlannedBatch& batch) {
  if (!has_hubs(batch.knowledge)) return;
  for (std::uint64_t round = tuning::shortcut_rounds;
       round > 0 && batch.left() > 0 && !batch.live().empty(); --round) {
    prove_while_all_fit(batch);
    fetch_best_shortcuts(batch, (batch.left() + round - 1) / round, round);
  }
}

bool has_hubs(const Knowledge& knowledge) {
  const auto& arrivals = knowledge.lists().arrivals();
  std::size_t longest = 0;
  std::size_t entries = 0;
  for (const auto& arrival : arrivals) {
    const std::size_t size = knowledge.lists().entries(arrival.query).size();
    longest = std::max(longest, size);
    entries += size;
  }
  return arrivals.size() < tuning::fewest_lists ||
         longest * arrivals.size() >= tuning::least_hub_ratio * entries ||
         longest >= tuning::long_list;
}

}  // namespace wormpath
