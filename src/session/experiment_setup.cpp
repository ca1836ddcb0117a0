#include "session/experiment_setup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "experiment/experiment.hpp"
#include "graph/follow_graph.hpp"
#include "session/graph_loading.hpp"
#include "session/recorded_ids.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

using Words = std::vector<std::string>;

std::vector<Amount> amounts_or(const Words& given, const Words& defaults, std::string_view option,
                               double highest_percent) {
  std::vector<Amount> amounts;
  for (const std::string& text : given.empty() ? defaults : given)
    amounts.push_back(parse_amount(text, option, highest_percent));
  return amounts;
}

void check_experiment_source(const Call& call, const ExperimentCall& options) {
  const bool has_budget = call.requests_left().has_value();
  if (const auto* graph = std::get_if<GraphSource>(&call.session.options.source)) {
    if (graph->options.offline || !graph->options.store.empty())
      throw Error(ErrorKind::usage,
                  "an experiment on a graph uses no store; leave out $(store) and $(offline)");
    if (has_budget && !options.budgets.empty())
      throw Error(ErrorKind::usage,
                  "on a graph, $(budget) N is short for $(budgets) N; give only one of them");
    return;
  }
  if (!has_budget)
    throw Error(ErrorKind::usage,
                "an experiment on an API needs $(budget): the most requests for all methods "
                "together");
  if (options.like)
    throw Error(ErrorKind::usage,
                "$(like) charges a graph as a service would; use it with $(graph) or $(generate), "
                "not $(api)");
  if (options.pairs.empty())
    throw Error(ErrorKind::usage,
                "random pairs cannot be drawn from an API; name them with $(pairs_file)");
}

std::vector<std::size_t> pair_counts_of(const ExperimentCall& options) {
  const std::size_t given = options.pairs.size();
  const std::size_t usual = given > 0 ? given : options.like ? 200 : 5000;
  std::vector<std::size_t> counts;
  for (const Amount& count :
       amounts_or(options.pair_counts, {std::to_string(usual)}, "pairs", 100)) {
    counts.push_back(count.of(usual));
    if (given > 0 && counts.back() > given) {
      throw Error(ErrorKind::usage,
                  fmt::format("$(pairs) asks for more than the {} in $(pairs_file)",
                              counted(given, "pair")));
    }
  }
  std::ranges::sort(counts);
  return counts;
}

/// Returns the plan, except for the default methods and the quota, which depend on the subject.
Plan plan_of(const Call& call, const ExperimentCall& options) {
  const bool on_api = !std::holds_alternative<GraphSource>(call.session.options.source);
  const std::optional<std::uint64_t> budget = call.requests_left();
  Plan plan{.overall_budget = budget.value_or(0),
            .pair_counts = pair_counts_of(options),
            .given_pairs = options.pairs,
            .repeats = options.repeats.value_or(on_api || options.like ? 1 : 3),
            .truth_sample = options.truth_sample.value_or(Plan{}.truth_sample),
            .seed = options.seed,
            .random_seed = call.session.options.random_seed.value_or(1)};
  for (const std::string& name : options.methods) plan.contenders.push_back(parse_contender(name));
  const auto budget_over = [&](std::uint64_t divisor) {
    return std::to_string(std::clamp<std::uint64_t>(plan.overall_budget / divisor, 1, 1'000'000));
  };
  plan.core_sizes = amounts_or(options.core_sizes,
                               on_api         ? Words{budget_over(20), budget_over(10)}
                               : options.like ? Words{"100", "500"}
                                              : Words{"2%", "4%", "6%", "10%"},
                               "core_sizes", 100);
  plan.budgets = amounts_or(options.budgets,
                            on_api   ? Words{"15%", "30%"}
                            : budget ? Words{budget_over(1)}
                                     : Words{"40%", "55%", "65%", "80%"},
                            "budgets", 1000);
  return plan;
}

std::string name_of_graph(const GraphSource& source) {
  if (const auto* path = std::get_if<std::string>(&source.graph))
    return std::filesystem::path(*path).filename().string();
  return std::get<GeneratedGraph>(source.graph).shape == GeneratedGraph::Shape::chung_lu
             ? "a Chung-Lu graph"
             : "a generated network of follows";
}

Subject graph_subject(const GraphSource& source, const Plan& plan) {
  const GraphOptions& options = source.options;
  const auto graph =
      std::make_shared<const Graph>(load_graph(source, options.edges, plan.random_seed));
  return {.name = name_of_graph(source),
          .graph = graph,
          .model = {.page_size = options.page_size, .max_pages = options.max_pages},
          .node_count = graph->node_count()};
}

Edges edges_like(const ExperimentCall::ModelledApi& like, const EndpointConfig& config) {
  return like.edges.value_or(config.undirected ? Edges::either : config.edges);
}

/// Returns a graph that is charged like a service, and sets the plan's quota to that service's.
Subject modelled_subject(const GraphSource& source, const ExperimentCall::ModelledApi& like,
                         Plan& plan) {
  EndpointConfig config = load_endpoint_config(like.api);
  config.edges = edges_like(like, config);
  config.max_pages = source.options.max_pages.value_or(config.max_pages);
  config.paging.size = like.page_size.value_or(config.paging.size);
  plan.quota = config.limits.rates;
  if (config.list(Direction::in).url.empty() && !config.undirected)
    throw Error(ErrorKind::usage,
                "$(like) needs an API with [neighbors], or with both [out] and [in]");
  const auto links =
      std::make_shared<const Graph>(load_graph(source, Edges::directed, plan.random_seed));
  return {.name = name_of_graph(source) + ", charged as " + config.name,
          .graph = config.edges == Edges::directed
                       ? links
                       : std::make_shared<const Graph>(reread(*links, config.edges)),
          .model = {.page_size = config.paging.size, .max_pages = config.max_pages},
          .links = config.undirected ? nullptr : links,
          .service = model_of(config),
          .node_count = links->node_count()};
}

Subject remote_subject(OpenSource& source, std::optional<std::uint64_t> node_count) {
  Subject subject{.name = "a function",
                  .api = &source.oracle(),
                  .needs_lookup = [](const std::string&) { return false; },
                  .node_count = node_count};
  if (HttpOracle* api = source.api()) {
    const Endpoint& endpoint = api->endpoint();
    subject.name = endpoint.config().name + " at " + endpoint.base().origin;
    subject.needs_lookup = [&endpoint](const std::string& name) {
      return !endpoint.config().names.lookup_url.empty() &&
             endpoint.names().read(name).kind == TypedName::Kind::handle;
    };
  }
  return subject;
}

/// Loads the graph or opens the API, and sets the plan's quota.
Subject prepare_subject(Call& call, const ExperimentCall& options, Plan& plan) {
  const SourceOptions source = call.session.sources.connected_options();
  const auto* graph = std::get_if<GraphSource>(&source);
  Subject subject = graph == nullptr ? remote_subject(call.source(), options.node_count)
                    : options.like   ? modelled_subject(*graph, *options.like, plan)
                                     : graph_subject(*graph, plan);
  const std::vector<Rate> rates =
      graph == nullptr ? call.source().rates() : read_rates(graph->rates);
  if (!rates.empty()) plan.quota = rates;
  if (plan.quota.empty()) plan.quota = {parse_rate("5000/1h")};
  return subject;
}

std::vector<Contender> default_contenders(const Subject& subject) {
  using enum Contender;
  if (subject.graph ? subject.graph->directed : subject.api->traits().directed)
    return {exact, automatic};
  return subject.graph && !subject.links ? std::vector{exact, balanced, e, h, m, automatic}
                                         : std::vector{exact, e, h, automatic};
}

void record_plan(Call& call, const ExperimentCall& options, const Plan& plan) {
  Words methods;
  for (const Contender contender : plan.contenders) methods.emplace_back(name_of(contender));
  call.provenance.set_method(fmt::to_string(fmt::join(methods, ",")));
  call.provenance.set_random_seed(plan.random_seed);
  call.provenance.note_name(plan.seed);
  // An experiment loads a graph itself, so no open source can say how its edges were read.
  if (const auto* graph = std::get_if<GraphSource>(&call.session.options.source)) {
    call.provenance.set_edges(
        options.like ? edges_like(*options.like, load_endpoint_config(options.like->api))
                     : graph->options.edges);
  }
}

}  // namespace

void conduct_experiment(Call& call, const ExperimentCall& options, ExperimentResult& result) {
  check_experiment_source(call, options);
  Plan plan = plan_of(call, options);
  const Subject subject = prepare_subject(call, options, plan);
  if (subject.api != nullptr) {
    const RecordedPairs pairs(call, options.pairs, options.recorded);
    plan.given_pairs.assign(pairs.to_look_up().begin(), pairs.to_look_up().end());
  }
  if (plan.contenders.empty()) plan.contenders = default_contenders(subject);
  record_plan(call, options, plan);
  if (options.on_start) options.on_start();

  result.record = std::make_shared<const ExperimentRecord>(
      run_experiment(subject, plan, call.session.sources.network_options()));
  call.note_stop(result.record->stop);
  if (result.record->stop != Stop::none) call.set_outcome(Outcome::unfinished);
  for (const Trial& trial : result.record->trials) {
    call.note_fact_dates(trial.facts);
    if (!trial.problem.empty())
      call.notifier.notice(
          fmt::format("Not finished: {}: {}.", trial.entry.label(), trial.problem));
  }
}

}  // namespace wormpath
