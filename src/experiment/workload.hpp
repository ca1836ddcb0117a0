#pragma once

#include "experiment/experiment.hpp"

namespace wormpath {

/// The pairs of one repeat of an experiment, with their true distances.
struct Workload {
  std::vector<Inquiry> pairs;
  std::vector<std::optional<std::size_t>> distances;  ///< Empty where unknown or unconnected.
  std::string seed;
  std::uint64_t random_seed = 0;
  Stop stop = Stop::none;  ///< Set if an API's truth sample could not be finished.
};

/// Draws or takes the pairs of a repeat. On a graph, distances come from a plain search that shares
/// nothing with the routers. On an API they come from exact search on a random sample.
Workload make_workload(const Subject& subject, const Plan& plan, std::uint32_t repeat,
                       const NetworkOptions& options);

}  // namespace wormpath
