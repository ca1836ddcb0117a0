#include "routing/search/shared_ends.hpp"

#include <algorithm>
#include <string>

#include "routing/stepping/bound_search.hpp"
#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/step_tuning.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {
namespace {

/// The search for inquiries with the same end looks at no more than this many, to limit its time.
constexpr std::size_t max_inquiries_scanned = 2000;

}  // namespace

std::optional<Step> SharedEnds::next_step(Node source, Node target) {
  const Reuse& reuse = gateway_.reuse;
  const int side = reuse[0] >= reuse[1] ? 0 : 1;
  if (reuse[side] == 1 || knowledge_.nodes().gone(source) || knowledge_.nodes().gone(target))
    return std::nullopt;
  for (const Node end : {source, target}) knowledge_.loader().load_own_facts(end);
  if (knowledge_.evidence().edge({source}, target) != LinkStatus::unknown) return std::nullopt;
  return step_at(side, BoundSearch::query(side, side == 0 ? source : target),
                 side == 0 ? target : source);
}

std::optional<Step> SharedEnds::step_at(int side, Query end, Node other) {
  const double reuse = gateway_.reuse[side];
  // Where a request reads many lists, StepSearch includes the shared end's list by itself.
  if (const auto estimate = estimator_.estimate_read(end);
      !is_closed(knowledge_, end) && estimate.cost_to_close <= reuse) {
    if (knowledge_.steps().tariff().lists_at_once > 1) return std::nullopt;
    return estimator_.read(*estimate.list);
  }
  if (!both_exist(end.node, other)) return std::nullopt;

  const auto is_unknown = [&](Node node) {
    return node != end.node && !knowledge_.nodes().gone(node) &&
           knowledge_.evidence().edge(end, node) == LinkStatus::unknown;
  };
  UnconfirmedEdges edges(knowledge_);
  edges.add(end, other, 1);
  for (const Node partner : next_partners(side)) {
    knowledge_.loader().load_own_facts(partner);
    if (partner != other && is_unknown(partner) && both_exist(end.node, partner))
      edges.add(end, partner, 1);
  }
  // The ends of the inquiries after those may be any of the list's entries.
  if (const auto list = bounding_list(knowledge_, end)) {
    const std::span<const Node> entries = knowledge_.evidence().lists().entries(*list);
    const double chance = std::min(0.5, reuse / static_cast<double>(entries.size()));
    for (const Node entry : entries) {
      if (entry != other && is_unknown(entry)) edges.add(end, entry, chance);
    }
  }
  auto choice = edges.best_step(UnconfirmedEdges::Focus::first_edge);
  if (!choice || choice->value < step_tuning::min_shared_inquiries) return std::nullopt;
  return std::move(choice->step);
}

std::vector<Node> SharedEnds::next_partners(int side) {
  const std::span<const Inquiry> inquiries = gateway_.reuse.inquiries;
  const std::size_t room = knowledge_.steps().tariff().tests_at_once;
  if (inquiries.empty() || room < 2) return {};
  const std::string& shared = side == 0 ? inquiries[0].source : inquiries[0].target;
  const bool directed = knowledge_.traits().directed;
  std::vector<std::string> names;
  for (const Inquiry& later :
       inquiries.first(std::min(inquiries.size(), max_inquiries_scanned)).subspan(1)) {
    if (later.source == shared && (side == 0 || !directed)) names.push_back(later.target);
    if (later.target == shared && (side == 1 || !directed)) names.push_back(later.source);
    if (names.size() >= 2 * room) break;
  }
  const std::uint64_t requests_left = gateway_.requests_left();
  const SpendingLimit limit(gateway_.budget(), 0);
  std::vector<Node> partners;
  for (const Resolved& name : gateway_.resolve(names, side == 0 ? Direction::in : Direction::out)) {
    if (name.node) partners.push_back(knowledge_.nodes().canonical(*name.node));
  }
  knowledge_.steps().reload_tariff(requests_left);
  return partners;
}

bool SharedEnds::is_half_known(Node node, Node other) const {
  const Evidence& evidence = knowledge_.evidence();
  return knowledge_.paired() == Edges::mutual &&
         (evidence.link(node, other).present() || evidence.link(other, node).present());
}

bool SharedEnds::both_exist(Node node, Node other) {
  return is_half_known(node, other) ||
         (knowledge_.steps().has_counts(node) && knowledge_.steps().has_counts(other));
}

}  // namespace wormpath
