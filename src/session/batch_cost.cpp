#include "session/batch_cost.hpp"

#include <array>
#include <cmath>
#include <string_view>
#include <unordered_map>

namespace wormpath {
namespace {

/// Returns the factor by which an end that comes up for the nth time lowers the cost of an exact
/// search. Each use finds more of the end's surroundings in the cache, but a pair is never free.
double repeated_end_factor(std::size_t nth) {
  constexpr double floor = 0.08;
  constexpr double decay = 0.75;
  return nth == 1 ? 1 : floor + (1 - floor) * std::pow(static_cast<double>(nth), -decay);
}

/// The cost grows as the sum of the weights to this power. A search by steps reads less of each
/// hub, and so leaves less in the cache for unrelated pairs.
double cache_exponent_of(BatchCostCurve::Search search) {
  return search == BatchCostCurve::Search::whole_lists ? 0.8 : 0.95;
}

}  // namespace

BatchCostCurve::BatchCostCurve(std::span<const Inquiry> inquiries, const OracleTraits& traits,
                               Search search)
    : cache_exponent_(cache_exponent_of(search)), weights_{0} {
  weights_.reserve(inquiries.size() + 1);
  std::array<std::unordered_map<std::string_view, std::size_t>, 2> uses;
  for (const Inquiry& inquiry : inquiries) {
    const std::size_t source = ++uses[0][inquiry.source];
    const std::size_t target = ++uses[traits.directed ? 1 : 0][inquiry.target];
    // The way from an end to the core is fetched once, whatever the other end is.
    const double weight = search == Search::through_core
                              ? (source == 1 ? 1 : 0) + (target == 1 ? 1 : 0)
                              : repeated_end_factor(source) * repeated_end_factor(target);
    weights_.push_back(weights_.back() + weight);
  }
}

double BatchCostCurve::cost_of_first(std::size_t pairs) const {
  return std::pow(weights_[pairs], cache_exponent_);
}

}  // namespace wormpath
