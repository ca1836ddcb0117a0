// A neighborhood is fetched layer by layer, nearest first. It is computed from the known edges
// again after each layer, because a list further out can reveal an edge of a node whose own list is
// hidden.
#include "routing/search/neighborhood.hpp"

#include <algorithm>
#include <set>

#include "routing/knowledge/ball.hpp"
#include "routing/search/layer_cost.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {
namespace {

class Crawl {
 public:
  Crawl(Gateway& gateway, const Monitor& monitor, const AroundOptions& options)
      : gateway_(gateway),
        knowledge_(gateway.knowledge()),
        monitor_(monitor),
        options_(options),
        estimator_(knowledge_) {}

  void run(Node center, Neighborhood& result) {
    for (;;) {
      grow_ball(knowledge_.nodes().canonical(center));
      std::vector<Node> to_fetch;
      std::uint32_t hop = 0;
      for (; hop <= ball_.depth(); ++hop) {
        std::ranges::copy_if(ball_.layer(hop), std::back_inserter(to_fetch),
                             [&](Node node) { return needs_fetch(node); });
        if (!to_fetch.empty()) break;
      }
      if (to_fetch.empty() || result.stop != Stop::none) return;
      result.stop = fetch(hop, gateway_.lists_at_once() > 1 ? to_fetch : interleaved(to_fetch));
    }
  }

  void describe(Neighborhood& result) {
    if (knowledge_.nodes().gone(ball_[0])) return result.center.node.reset();
    result.center.node = ball_[0];
    const bool directed = knowledge_.traits().directed;
    for (const Node node : ball_.nodes()) {
      const bool known = !knowledge_.lists().open({node}) ||
                         (needs_only_out_list(node) &&
                          knowledge_.evidence().lists().state({node}) == ListState::complete);
      result.members.push_back({node, ball_.depth_of(node), Ring::periphery,
                                known ? ListState::complete : knowledge_.lists().state({node})});
      if (!known) ++(is_expanded(node) ? result.open_inside : result.open_at_edge);
      if (is_expanded(node) && knowledge_.graph().has_gone_neighbor(node, Direction::out))
        ++result.naming_gone;
      add_dates(result, knowledge_.dates_of(node));
      for (const Node next : knowledge_.graph().edges(node)) {
        if (!ball_.contains(next) || (!directed && ball_.position(next) <= ball_.position(node)))
          continue;
        result.edges.emplace_back(ball_.position(node), ball_.position(next));
        result.edge_dates.push_back(
            knowledge_.dated() ? knowledge_.evidence().edge_unix_ms(node, next) : 0);
      }
    }
    // An unseen edge joins two open nodes.
    if (!directed && !knowledge_.paired() && result.open_inside == 0 && result.open_at_edge == 1)
      result.open_at_edge = 0;
  }

 private:
  bool is_expanded(Node node) const {
    return ball_.depth_of(node) < options_.hops &&
           (node == ball_[0] || knowledge_.nodes().passable(node));
  }

  // For nodes in the last layer, only the edges among them are missing, and their out-lists show
  // both links of each.
  bool needs_only_out_list(Node node) const {
    return knowledge_.has_steps() && knowledge_.paired() && !is_expanded(node);
  }

  bool needs_fetch(Node node) const {
    return knowledge_.lists().fetchable({node}) &&
           !(needs_only_out_list(node) &&
             knowledge_.evidence().lists().state({node}) == ListState::complete);
  }

  void grow_ball(Node center) {
    for (std::optional<std::uint64_t> revision; revision != knowledge_.graph().revision();) {
      knowledge_.loader().load_edges({&center, 1});
      revision = knowledge_.graph().revision();
      ball_.restart(center);
      while (ball_.depth() < options_.hops && !ball_.frontier().empty()) {
        for (std::uint32_t i = ball_.frontier_begin(); i < ball_.frontier_end(); ++i) {
          const Node node = ball_[i];
          if (i > 0 && !knowledge_.nodes().passable(node)) continue;
          for (const Node next : knowledge_.graph().edges(node)) {
            if (!ball_.contains(next) && !knowledge_.nodes().is_avoided(next))
              ball_.add(next, node);
          }
        }
        ball_.close_layer();
        knowledge_.loader().load_edges(ball_.frontier());
      }
    }
  }

  /// Fetches a layer's lists in groups, and reports an estimate of the whole cost before each.
  Stop fetch(std::uint32_t hop, std::span<const Node> to_fetch) {
    // A group is large enough to keep every request full, and small enough for progress to be
    // reported often. Where a request holds one list, the first groups are smaller still, because
    // they are the sample for the estimate.
    const std::size_t most = 16 * gateway_.parallelism() * gateway_.lists_at_once();
    const std::size_t least = gateway_.lists_at_once() > 1 ? most : 4;
    LayerCost cost(gateway_, ball_.nodes().subspan(1));
    for (const Node node : to_fetch)
      cost.add(node, needs_only_out_list(node) ? LayerCost::Lists::out : LayerCost::Lists::all);
    const bool is_new_layer = forecast_hops_.insert(hop).second;
    if (is_new_layer && options_.on_forecast) options_.on_forecast(cost.forecast(hop, 0));
    for (std::size_t done = 0; done < to_fetch.size();) {
      if (options_.on_estimate) options_.on_estimate(cost.forecast(hop, done));
      Stop stop = monitor_.checkpoint("lists", done, to_fetch.size());
      const auto group = to_fetch.subspan(
          done, std::min(std::clamp(done / 2, least, most), to_fetch.size() - done));
      if (stop == Stop::none) stop = read_out_lists(group);
      std::vector<Query> lists;
      for (const Node node : group) {
        if (needs_fetch(node)) lists.push_back({node});
      }
      if (stop == Stop::none) stop = gateway_.fetch(lists);
      if (stop != Stop::none) return stop;
      done += group.size();
    }
    return Stop::none;
  }

  Stop read_out_lists(std::span<const Node> nodes) {
    for (;;) {
      const std::size_t most =
          gateway_.lists_at_once() > 1 ? 2 * gateway_.lists_at_once() : nodes.size();
      std::vector<Step> steps;
      for (const Node node : nodes) {
        if (steps.size() == most || !needs_only_out_list(node) || !estimator_.is_readable({node}))
          continue;
        steps.push_back(estimator_.read({node}));
        steps.back().pages_wanted = std::min(knowledge_.steps().tariff().max_pages, 1U << 20);
      }
      if (steps.empty()) return Stop::none;
      if (const Stop stop = gateway_.take(steps); stop != Stop::none) return stop;
    }
  }

  Gateway& gateway_;
  Knowledge& knowledge_;
  const Monitor& monitor_;
  const AroundOptions& options_;
  CostEstimator estimator_;
  Ball ball_;
  std::set<std::uint32_t> forecast_hops_;
};

}  // namespace

Neighborhood crawl_around(Gateway& gateway, const Monitor& monitor, const AroundOptions& options) {
  const std::uint64_t spent = gateway.budget().spent();
  Neighborhood result{.center = gateway.resolve({&options.center, 1}).front()};
  result.stop = result.center.stop;
  result.as_of = result.newest_fact = result.center.as_of;
  if (result.center.node) {
    gateway.vet_without_request(*result.center.node);
    Crawl crawl(gateway, monitor, options);
    crawl.run(*result.center.node, result);
    crawl.describe(result);
  }
  result.requests = gateway.budget().spent() - spent;
  return result;
}

}  // namespace wormpath
