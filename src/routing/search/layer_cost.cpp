#include "routing/search/layer_cost.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace wormpath {

LayerCost::LayerCost(Gateway& gateway, std::span<const Node> examples)
    : gateway_(gateway), knowledge_(gateway.knowledge()), spent_before_(gateway.budget().spent()) {
  double lists = 1;
  double pages = 1;
  for (const Node node : examples) {
    if (!knowledge_.evidence().lists().state({node})) continue;
    pages += pages_for(knowledge_.evidence().lists().entries({node}).size());
    ++lists;
  }
  usual_pages_ = pages / lists;
}

void LayerCost::add(Node node, Lists lists) {
  const StepCapabilities& offered = knowledge_.steps().tariff();
  const bool reads_both = knowledge_.paired() && lists == Lists::all;
  const std::optional<double> counted = counted_pages(node, lists);
  if (!counted) ++uncounted_;
  double pages = counted.value_or(usual_pages_ * (reads_both ? 2 : 1));
  if (reads_both && offered.both_lists_at_once) pages /= 2;
  const auto at_once = static_cast<double>(gateway_.lists_at_once());
  expected_.push_back(expected_.back() +
                      pages / (offered.lists_share_a_page ? std::sqrt(at_once) : at_once));
}

AroundOptions::Forecast LayerCost::forecast(std::uint32_t hop, std::size_t fetched) const {
  constexpr std::size_t enough_nodes = 100;
  const std::size_t nodes = expected_.size() - 1;
  const std::uint64_t spent = gateway_.budget().spent() - spent_before_;
  const double scale = fetched == 0 ? 1 : static_cast<double>(spent) / expected_[fetched];
  // If a request holds many lists, the first group is too large to wait for.
  const bool can_improve = uncounted_ > 0 && gateway_.lists_at_once() == 1;
  return {.hop = hop,
          .nodes = nodes,
          .requests = static_cast<std::uint64_t>(std::llround(scale * expected_.back())),
          .fetched = fetched,
          .spent = spent,
          .is_guess = can_improve && fetched < std::min(enough_nodes, (nodes + 3) / 4)};
}

double LayerCost::pages_for(std::uint64_t entries) const {
  return std::max(
      1.0, std::ceil(static_cast<double>(entries) / std::max(1U, knowledge_.traits().page_size)));
}

std::optional<double> LayerCost::counted_pages(Node node, Lists lists) const {
  if (!knowledge_.has_steps()) {
    const std::optional<std::uint64_t> hint = knowledge_.length_hint({node});
    if (!hint) return std::nullopt;
    return pages_for(*hint) + (knowledge_.paired() ? 1 : 0);
  }
  const StepCapabilities& offered = knowledge_.steps().tariff();
  const auto [out, in] = knowledge_.steps().counts(node);
  if (!out) return std::nullopt;
  const auto pages_left = [&](Direction direction, std::uint64_t entries) {
    return std::max(0.0, std::min<double>(pages_for(entries), offered.max_pages) -
                             knowledge_.steps().pages_read({node, direction}));
  };
  const double for_out = pages_left(Direction::out, *out);
  if (!knowledge_.paired() || lists == Lists::out) return std::max(1.0, for_out);
  if (!in) return std::nullopt;
  double for_in = pages_left(Direction::in, *in);
  // Under mutual edges, testing who follows back replaces an in-list that is longer or capped.
  if (knowledge_.paired() == Edges::mutual && offered.tests_both_ways &&
      offered.tests_at_once > 0) {
    const double readable = static_cast<double>(offered.max_pages) * knowledge_.traits().page_size;
    const double tests = std::ceil(std::min(static_cast<double>(*out), readable) /
                                   static_cast<double>(offered.tests_at_once));
    for_in = static_cast<double>(*in) > readable ? tests : std::min(for_in, tests);
  }
  return std::max(1.0, for_out + for_in);
}

// A stride near the golden section spreads the positions most evenly, and one that has no factor in
// common with the size visits each of them once.
std::vector<Node> interleaved(std::span<const Node> nodes) {
  auto stride = static_cast<std::size_t>(static_cast<double>(nodes.size()) / std::numbers::phi);
  while (std::gcd(stride, nodes.size()) > 1) ++stride;
  std::vector<Node> order;
  order.reserve(nodes.size());
  for (std::size_t at = nodes.size() / 2; order.size() < nodes.size();
       at = (at + stride) % nodes.size())
    order.push_back(nodes[at]);
  return order;
}

}  // namespace wormpath
