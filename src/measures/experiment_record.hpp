// What an experiment that compares the methods' costs is asked to do, and what it records. The
// experiment layer fills these in, and the report layer shows them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "http/rate.hpp"
#include "measures/amount.hpp"
#include "wormpath/provenance.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// A method that an experiment can compare: those of the router, and three baselines.
enum class Contender { exact, balanced, e, h, m, automatic, pll, mll };

/// Returns the name by which users choose the method.
std::string_view name_of(Contender contender);
/// Returns the method of that name. Throws Error if there is none.
Contender parse_contender(const std::string& name);
constexpr bool uses_core(Contender contender) {
  return contender == Contender::e || contender == Contender::h || contender == Contender::m;
}

/// The methods, settings and pairs that an experiment is to try.
struct Plan {
  std::vector<Contender> contenders;
  std::vector<Amount> core_sizes;
  /// The budgets for `automatic`. A percentage is of what exact search spent or, on an API, of
  /// `overall_budget`.
  std::vector<Amount> budgets;
  std::uint64_t overall_budget = 0;      ///< On an API, the most requests for all trials together.
  std::vector<std::size_t> pair_counts;  ///< The sizes of the batches, in ascending order.
  std::vector<Inquiry> given_pairs;      ///< If empty, random connected pairs are drawn.
  std::uint32_t repeats = 1;
  /// On an API, how many pairs are solved exactly, to measure the error.
  std::size_t truth_sample = 100;
  /// The node from which cores are grown. If empty, a node of a random pair is used.
  std::string seed;
  std::uint64_t random_seed = 1;
  std::vector<Rate> quota;  ///< The limits under which requests are converted to hours.
};

/// One method with one setting.
struct Entry {
  Contender contender = Contender::exact;
  std::optional<Amount> setting;  ///< The core's size or the budget, as it was asked for.

  /// Returns a label such as "e, core 6%".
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

  std::vector<CurvePoint> curve;  ///< Point n holds the totals after n inquiries.
  std::size_t answered = 0;
  std::vector<std::size_t> errors;  ///< How many judged pairs were too long by 0, 1, 2, ... hops.
  std::size_t missed = 0;  ///< How many pairs got no path, although they are known to have one.
  double relative_error_sum = 0;
  double setup_seconds = 0;
  std::uint64_t setup_bytes = 0;
  double route_seconds = 0;
  FactDates facts;  ///< The dates of the lists that were read from an API.

  // These compare the trial with exact search on the same pairs, and are empty if that was not run.
  std::optional<double> speedup;
  std::optional<std::size_t> break_even_requests;  ///< Inquiries until it has cost fewer requests.
  std::optional<std::size_t> break_even_time;      ///< Inquiries until it has taken less time.
};

/// Everything that the files and the report of an experiment are made from.
struct ExperimentRecord {
  struct GraphSize {
    std::uint64_t nodes = 0;
    std::uint64_t edges = 0;
    bool directed = false;
    std::uint32_t page_size = 0;
  };

  std::string subject;             ///< The name of the graph or the API.
  std::optional<GraphSize> graph;  ///< Empty for an API.
  Plan plan;
  std::vector<Trial> trials;
  std::vector<std::vector<Inquiry>> pairs;  ///< The pairs of each repeat.
  Stop stop = Stop::none;
};

}  // namespace wormpath
