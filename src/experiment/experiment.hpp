// An experiment compares what the methods cost in requests. Each method answers the same pairs,
// starting from an empty cache.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "graph/graph.hpp"
#include "measures/experiment_record.hpp"
#include "oracle/graph/modelled_service.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// The network that an experiment runs on: either a graph, or an API that all methods share.
struct Subject {
  std::string name;
  std::shared_ptr<const Graph> graph;  ///< Null for an API.
  GraphOptions model;                  ///< How the lists of `graph` are paged.
  /// If set, `graph` was derived from these one-way links, and requests are counted as `service`
  /// would count them.
  std::shared_ptr<const Graph> links;
  ServiceModel service;
  Source* api = nullptr;  ///< Null for a graph.
  /// Tells whether a name would take a request of its own, if no list had shown it.
  std::function<bool(const std::string&)> needs_lookup;
  std::optional<std::uint64_t> node_count;
};

/// Runs every trial of the plan. Of `options`, only the callbacks and the label index's memory
/// limit are used. Throws Error for a plan that cannot work.
ExperimentRecord run_experiment(const Subject& subject, const Plan& plan,
                                const NetworkOptions& options);

}  // namespace wormpath
