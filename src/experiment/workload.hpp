#pragma once

#include "experiment/experiment.hpp"

namespace wormpath {

/// The pairs of one repeat of an experiment, with their true distances.
struct Workload {
  std::vector<Inquiry> pairs;
  std::vector<std::optional<std::size_t>> distances;  ///< Empty where unknown or unconnected.
  /// The name of the node from which cores are grown.
  std::string seed;
  std::uint64_t random_seed = 0;
  /// Set if, on an API, the sample of pairs could not all be solved exactly.
  Stop stop = Stop::none;
};

/// Draws or takes the pairs of a repeat. On a graph, distances come from a plain search that shares
/// nothing with the routers. On an API they come from exact search on a random sample.
Workload make_workload(const Subject& subject, const Plan& plan, std::uint32_t repeat,
                       const NetworkOptions& options);

}  // namespace wormpath
