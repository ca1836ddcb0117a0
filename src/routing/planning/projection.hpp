// Rough forecasts of what exact search costs. Later inquiries find more in the cache, and on social
// networks a fixed power law fits that better than one that is estimated from the first few.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "routing/planning/tuning.hpp"

namespace wormpath {

/// Whether exact search fetches whole lists, or takes single steps (see StepSource).
enum class SearchKind : std::uint8_t { whole_lists, steps };

inline double cost_exponent(SearchKind kind) {
  return kind == SearchKind::steps ? tuning::step_cost_exponent : tuning::cost_exponent;
}

/// Returns the cost of `pairs` inquiries divided by the cost of the first `done` of them.
inline double cost_growth(SearchKind kind, std::size_t done, std::size_t pairs) {
  return std::pow(static_cast<double>(pairs) / static_cast<double>(done), cost_exponent(kind));
}

/// Returns the cost of one more inquiry after `spent` requests, given that the first `done`
/// inquiries cost `cost`.
inline double marginal_cost(SearchKind kind, std::size_t done, double cost, double spent) {
  return cost_exponent(kind) * spent /
         (static_cast<double>(done) * std::pow(spent / cost, 1 / cost_exponent(kind)));
}

}  // namespace wormpath
