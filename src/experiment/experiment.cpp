#include "experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/stop.hpp"
#include "experiment/trial.hpp"

namespace wormpath {
namespace {

void check_plan(const Subject& subject, const Plan& plan) {
  const bool directed = subject.graph ? subject.graph->directed : subject.api->traits().directed;
  for (const Contender contender : plan.contenders) {
    const bool whole_index = contender == Contender::pll || contender == Contender::mll;
    if (whole_index && !subject.graph) {
      throw Error(ErrorKind::usage,
                  fmt::format("{} indexes a whole graph, so it needs $(graph) or $(generate)",
                              name_of(contender)));
    }
    if (directed && (whole_index || uses_core(contender))) {
      throw Error(ErrorKind::usage,
                  fmt::format("{} needs undirected edges; use $(edges) mutual or $(edges) either",
                              name_of(contender)));
    }
    if (uses_core(contender) && !subject.node_count &&
        std::ranges::any_of(plan.core_sizes, &Amount::percent)) {
      throw Error(ErrorKind::usage,
                  "an API does not tell how many nodes it has; give core sizes as numbers, or add "
                  "$(node_count) N");
    }
  }
}

// On a graph, exact search goes first, since budgets may be shares of its spend. On an API it goes
// last, being the likeliest to use up the overall budget.
std::vector<Entry> entries_of(const Subject& subject, const Plan& plan) {
  std::vector<Contender> order = plan.contenders;
  const auto has = [&](Contender contender) { return std::ranges::count(order, contender) > 0; };
  if (subject.graph && has(Contender::automatic) &&
      std::ranges::any_of(plan.budgets, &Amount::percent)) {
    order.push_back(Contender::exact);
  }
  std::ranges::sort(order);
  order.erase(std::unique(order.begin(), order.end()), order.end());
  if (!subject.graph)
    std::stable_partition(order.begin(), order.end(),
                          [](Contender c) { return c > Contender::balanced; });

  std::vector<Entry> entries;
  for (const Contender contender : order) {
    if (!uses_core(contender) && contender != Contender::automatic) {
      entries.push_back({contender});
      continue;
    }
    for (const Amount& setting : uses_core(contender) ? plan.core_sizes : plan.budgets)
      entries.push_back({contender, setting});
  }
  return entries;
}

void compare_with_exact(const Trial& exact, Trial& trial) {
  if (!exact.problem.empty() || !trial.problem.empty()) return;
  if (trial.route_seconds > 0) trial.speedup = exact.route_seconds / trial.route_seconds;
  const bool reusable_setup =
      trial.entry.contender != Contender::automatic && trial.curve.front().requests > 0;
  if (!reusable_setup) return;
  // The break-even point is the number of inquiries from which the trial stays cheaper.
  for (std::size_t n = trial.pairs; n > 0 && trial.curve[n].requests <= exact.curve[n].requests;
       --n) {
    trial.break_even_requests = n;
  }
  const double saved =
      (exact.route_seconds - trial.route_seconds) / static_cast<double>(trial.pairs);
  if (saved > 0)
    trial.break_even_time = static_cast<std::size_t>(std::ceil(trial.setup_seconds / saved));
}

}  // namespace

ExperimentRecord run_experiment(const Subject& subject, const Plan& plan,
                                const NetworkOptions& options) {
  check_plan(subject, plan);
  const std::vector<Entry> entries = entries_of(subject, plan);
  const std::size_t total = plan.repeats * plan.pair_counts.size() * entries.size();
  ExperimentRecord results{.subject = subject.name, .plan = plan};
  if (const auto& graph = subject.graph)
    results.graph = {graph->node_count(), graph->edge_count(), graph->directed,
                     subject.model.page_size};
  for (std::uint32_t repeat = 0; repeat < plan.repeats && !ends_run(results.stop); ++repeat) {
    const Workload workload = make_workload(subject, plan, repeat, options);
    results.pairs.push_back(workload.pairs);
    results.stop = more_severe(results.stop, workload.stop);
    for (const std::size_t pairs : plan.pair_counts) {
      const std::size_t first = results.trials.size();
      for (const Entry& entry : entries) {
        if (ends_run(results.stop)) break;
        if (options.on_progress) options.on_progress({"trials", results.trials.size(), total});
        Trial trial{entry, repeat + 1, pairs, workload.seed, workload.random_seed};
        if (uses_core(entry.contender))
          trial.core_size = entry.setting->of(subject.node_count.value_or(0));
        if (entry.contender == Contender::automatic) {
          const bool of_exact = subject.graph && entry.setting->percent;
          trial.budget = entry.setting->of(of_exact ? results.trials[first].curve.back().requests
                                                    : plan.overall_budget);
        }
        results.stop = more_severe(results.stop, run_trial(subject, workload, options, trial));
        results.trials.push_back(std::move(trial));
      }
      const auto group = std::span(results.trials).subspan(first);
      const auto exact = std::ranges::find(group, Contender::exact,
                                           [](const Trial& t) { return t.entry.contender; });
      if (exact == group.end()) continue;
      for (Trial& trial : group) compare_with_exact(*exact, trial);
    }
  }
  return results;
}

}  // namespace wormpath
