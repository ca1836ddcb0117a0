// Each account has an appetite, which is how many it follows, and an appeal, in proportion to which
// it is followed. A follow goes to somebody in a window around the account on a line, and the
// window's width is anything from a circle of friends to the whole network.
#include "graph/follow_graph.hpp"

#include <algorithm>
#include <cmath>

#include "text/hash.hpp"

namespace wormpath {
namespace {

constexpr double idle_share = 0.45;
constexpr double usual_appetite = 24;
constexpr double appetite_spread =
    0.75;                            ///< Of a log-logistic law; its tail is the mass followers.
constexpr double appeal_tail = 0.8;  ///< Of a Pareto law; its tail is the celebrities.
constexpr double narrowest_window = 100;
constexpr double global_share = 0.35;

class FollowDraw {
 public:
  FollowDraw(std::size_t nodes, std::uint64_t seed)
      : state_(mix(seed)), appetite_(nodes), appeal_up_to_(nodes + 1) {
    const auto size = static_cast<double>(nodes);
    for (std::size_t node = 0; node < nodes; ++node) {
      const bool idle = chance() < idle_share;
      const double odds = 1 / chance() - 1;
      appetite_[node] =
          std::min(size / 25 + 1,
                   idle ? 1 + 5 * chance() : usual_appetite * std::pow(odds, appetite_spread));
      const double luck = std::pow(chance(), idle ? -0.25 : -appeal_tail);
      appeal_up_to_[node + 1] =
          appeal_up_to_[node] + std::min(size, std::min(appetite_[node], 500.0) * luck);
    }
  }

  std::vector<Link> links() {
    std::vector<Link> all;
    for (Node node = 0; node < appetite_.size(); ++node) {
      for (auto left = static_cast<std::size_t>(appetite_[node]); left > 0; --left) {
        const bool global = chance() < global_share;
        const Node other = pick(node, global);
        all.push_back({node, other});
        const double notice = std::min(
            1.0, 1.5 * appetite_[other] / (appeal_up_to_[other + 1] - appeal_up_to_[other]));
        if (appetite_[other] > 6 && chance() < notice * (global ? 0.15 : 0.5))
          all.push_back({other, node});
      }
    }
    return all;
  }

 private:
  /// Strictly between 0 and 1.
  double chance() { return (static_cast<double>(mix(state_++) >> 12) + 0.5) * 0x1p-52; }

  Node pick(Node node, bool global) {
    const auto size = static_cast<double>(appetite_.size());
    const double width =
        global ? size
               : std::min(size,
                          narrowest_window * std::pow(size / narrowest_window / 10 + 1, chance()));
    const auto first = static_cast<std::size_t>(std::clamp(node - width / 2, 0.0, size - width));
    const std::size_t last = first + static_cast<std::size_t>(width);
    const double point = std::lerp(appeal_up_to_[first], appeal_up_to_[last], chance());
    const double* sums = appeal_up_to_.data();
    return static_cast<Node>(std::lower_bound(sums + first + 1, sums + last, point) - sums - 1);
  }

  std::uint64_t state_;
  std::vector<double> appetite_;
  std::vector<double> appeal_up_to_;
};

}  // namespace

Graph generate_follows(std::size_t nodes, std::uint64_t seed) {
  if (nodes < 2 || nodes > 100'000'000)
    throw Error(ErrorKind::usage,
                "a network of follows has from 2 to 100,000,000 nodes; change $(generate)");
  IdTable ids;
  for (std::size_t node = 0; node < nodes; ++node) ids.intern(std::to_string(node));
  return build_graph(std::move(ids), FollowDraw(nodes, seed).links(), Edges::directed);
}

Graph reread(const Graph& links, Edges edges) {
  std::vector<Link> all;
  all.reserve(links.out.entry_count());
  for (Node node = 0; node < links.node_count(); ++node) {
    for (const Node other : links.out[node]) all.push_back({node, other});
  }
  return build_graph(links.ids, std::move(all), edges);
}

}  // namespace wormpath
