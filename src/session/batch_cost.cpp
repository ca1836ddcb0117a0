#include "session/batch_cost.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <unordered_map>

namespace wormpath {
namespace {

/// How the cost of exact search falls. A search by steps reads less of each list than one by whole
/// lists, and so leaves less in the cache for later pairs.
struct Savings {
  /// The factor on the usual cost of a pair for an end that has come up many times.
  double familiar_end;
  /// The cost grows as the sum of the pairs' weights to this power.
  double cache_power;
};

constexpr Savings savings_of(BatchCost::Search search) {
  return search == BatchCost::Search::whole_lists ? Savings{0.08, 0.85} : Savings{0.2, 0.95};
}

}  // namespace

BatchCost::BatchCost(std::span<const Inquiry> inquiries, std::size_t free_pairs,
                     const OracleTraits& traits, Search search)
    : search_(search), free_pairs_(free_pairs), answered_(free_pairs) {
  const auto usual_factor = [familiar = savings_of(search).familiar_end](double uses) {
    return familiar + (1 - familiar) / (uses * std::sqrt(uses));
  };
  std::array<std::unordered_map<std::string_view, std::size_t>, 2> uses;
  for (const Inquiry& inquiry : inquiries) {
    const auto source = static_cast<double>(++uses[0][inquiry.source]);
    const auto target = static_cast<double>(++uses[traits.directed ? 1 : 0][inquiry.target]);
    // The way from an end to the core is fetched once, whatever the other end is.
    const double new_ends = (source == 1 ? 1 : 0) + (target == 1 ? 1 : 0);
    const bool is_routed = search == Search::through_core;
    usual_.push_back(usual_.back() +
                     (is_routed ? new_ends : usual_factor(source) * usual_factor(target)));
    excess_.push_back(excess_.back() + (is_routed ? new_ends : 1 / (source * target)));
  }
  ends_ = uses[0].size() + uses[1].size();
}

void BatchCost::add(std::uint64_t requests) {
  ++answered_;
  spent_ += requests;
  ++pairs_by_cost_[requests];
}

bool BatchCost::has_full_sample() const {
  constexpr std::size_t enough_pairs = 50;
  constexpr double most_growth = 5;
  const std::size_t pairs = usual_.size() - 1;
  // In a group, each end comes up many times, and the first pairs all have the same source.
  const bool is_group = 4 * ends_ < pairs;
  if (sample() < std::min((is_group ? 2 : 1) * enough_pairs, (pairs - free_pairs_) / 4))
    return false;
  // With whole lists, a rare pair reads a whole further layer around a shared end, which can cost
  // more than all the pairs before it.
  const bool has_rare_costs = search_ == Search::whole_lists && 2 * ends_ < 3 * pairs;
  return (!is_group && !has_rare_costs) || growth(usual_) <= most_growth;
}

double BatchCost::total() const {
  constexpr double usual_share = 0.85;
  double usual = 0;
  std::size_t pairs = 0;
  std::uint64_t most_usual = 1;
  for (const auto& [requests, count] : pairs_by_cost_) {
    if (static_cast<double>(pairs) < usual_share * static_cast<double>(sample()))
      most_usual = std::max(most_usual, requests);
    usual += static_cast<double>(count * std::min(requests, most_usual));
    pairs += count;
  }
  return usual * growth(usual_) + (static_cast<double>(spent_) - usual) * growth(excess_);
}

double BatchCost::growth(const Weights& weights) const {
  const auto cost_until = [&, power = savings_of(search_).cache_power](std::size_t pairs) {
    return std::pow(weights[pairs], power) - std::pow(weights[free_pairs_], power);
  };
  const double so_far = cost_until(answered_);
  return so_far > 0 ? cost_until(weights.size() - 1) / so_far : 1;
}

}  // namespace wormpath
