// A query-budget experiment: the same pairs, answered by each method from an empty cache.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "experiment/amount.hpp"
#include "graph/graph.hpp"
#include "http/rate.hpp"
#include "oracle/graph/modelled_service.hpp"
#include "wormpath/router.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

enum class Contender { exact, balanced, e, h, m, automatic, pll, mll };

std::string_view name_of(Contender contender);
/// Throws Error.
Contender parse_contender(const std::string& name);
constexpr bool uses_core(Contender contender) {
  return contender == Contender::e || contender == Contender::h || contender == Contender::m;
}

/// Where the lists come from: a graph, or else an API that all methods share.
struct Subject {
  std::string name;
  std::shared_ptr<const Graph> graph;
  GraphOptions model;
  /// If set, `graph` is a reading of these links, which are charged as `service` says.
  std::shared_ptr<const Graph> links;
  ServiceModel service;
  Source* api = nullptr;
  /// Whether a name would take a request of its own, if no list had shown it.
  std::function<bool(const std::string&)> needs_lookup;
  std::optional<std::uint64_t> node_count;
};

struct Plan {
  std::vector<Contender> contenders;
  std::vector<Amount> core_sizes;
  /// For `automatic`. A percentage is of exact search's spend or, on an API, of `overall_budget`.
  std::vector<Amount> budgets;
  std::uint64_t overall_budget = 0;
  std::vector<std::size_t> pair_counts;  ///< Ascending.
  std::vector<Inquiry> given_pairs;      ///< Empty: random connected pairs.
  std::uint32_t repeats = 1;
  std::size_t truth_sample = 100;
  std::string seed;  ///< Empty: a random end of a pair.
  std::uint64_t random_seed = 1;
  std::vector<Rate> quota;
};

/// One method with one setting.
struct Entry {
  Contender contender = Contender::exact;
  std::optional<Amount> setting;  ///< The core's size or the budget, as it was asked for.

  /// Such as "e, core 6%".
  std::string label() const;
};

/// Running totals after some number of inquiries, set-up included.
struct CurvePoint {
  std::uint64_t requests = 0;
  std::uint64_t nodes_fetched = 0;
  std::uint64_t nodes_seen = 0;
};

/// One entry's run on one set of pairs.
struct Trial {
  Entry entry;
  std::uint32_t repeat = 0;
  std::size_t pairs = 0;
  std::string seed;
  std::uint64_t random_seed = 0;
  std::optional<std::uint64_t> core_size;
  std::optional<std::uint64_t> budget;
  std::string problem;  ///< Why the trial did not finish; empty if it did.

  std::vector<CurvePoint> curve;  ///< From zero inquiries to all, one point each.
  std::size_t answered = 0;
  std::vector<std::size_t> errors;  ///< How many judged pairs were too long by 0, 1, 2, ... hops.
  double relative_error_sum = 0;
  double setup_seconds = 0;
  std::uint64_t setup_bytes = 0;
  double route_seconds = 0;

  // Against exact search on the same pairs, where that was run.
  std::optional<double> speedup;
  std::optional<std::size_t> break_even_requests;
  std::optional<std::size_t> break_even_time;
};

struct Results {
  std::vector<Trial> trials;
  std::vector<std::vector<Inquiry>> pairs;  ///< Of each repeat.
  Stop stop = Stop::none;
};

/// Uses the callbacks and the memory limit of `options`. Throws Error for a plan that cannot work.
Results run_experiment(const Subject& subject, const Plan& plan, const NetworkOptions& options);

}  // namespace wormpath
