#include <fmt/format.h>

#include <filesystem>

#include "cli/answering.hpp"
#include "cli/commands.hpp"
#include "cli/signals.hpp"
#include "graph/follow_graph.hpp"
#include "report/experiment_files.hpp"
#include "report/experiment_report.hpp"
#include "report/recommendation.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

std::vector<Amount> amounts(const std::vector<std::string>& given,
                            const std::vector<std::string>& otherwise, std::string_view flag,
                            double highest_percent) {
  std::vector<Amount> all;
  for (const std::string& text : given.empty() ? otherwise : given)
    all.push_back(parse_amount(text, flag, highest_percent));
  return all;
}

void choose_pairs(Run& run, Plan& plan) {
  const Settings& s = run.settings;
  if (!s.pairs_file.empty()) {
    plan.given_pairs = read_inquiries(run);
    if (plan.given_pairs.empty()) throw Error(ErrorKind::usage, s.pairs_file + " holds no pairs");
  } else if (!s.api.empty()) {
    throw Error(ErrorKind::usage,
                "random pairs cannot be drawn from an API; name them with --pairs-file");
  }
  const std::size_t usual = !s.pairs_file.empty() ? plan.given_pairs.size()
                            : s.like.empty()      ? 5000
                                                  : 200;
  const std::string all = std::to_string(usual);
  for (const Amount& count : amounts(s.pair_counts, {all}, "--pairs", 100)) {
    plan.pair_counts.push_back(count.of(usual));
    if (!s.pairs_file.empty() && plan.pair_counts.back() > plan.given_pairs.size()) {
      throw Error(ErrorKind::usage,
                  fmt::format("--pairs asks for more than the {} in {}",
                              counted(plan.given_pairs.size(), "pair"), s.pairs_file));
    }
  }
  std::ranges::sort(plan.pair_counts);
}

Plan read_plan(Run& run) {
  const Settings& s = run.settings;
  const bool on_api = !s.api.empty();
  if (on_api && !s.budget)
    throw Error(
        ErrorKind::usage,
        "an experiment on an API needs --budget: the most requests for all methods together");
  if (!on_api && (s.offline || !s.store.empty()))
    throw Error(ErrorKind::usage,
                "an experiment on a graph uses no store; leave out --store and --offline");
  if (!on_api && s.budget && !s.budgets.empty())
    throw Error(ErrorKind::usage,
                "on a graph, --budget N is short for --budgets N; give only one of them");
  if (on_api && !s.like.empty())
    throw Error(
        ErrorKind::usage,
        "--like charges a graph as a service would; use it with --graph or --generate, not --api");
  if (!s.shape.empty() && !s.generate)
    throw Error(ErrorKind::usage, "--shape goes with --generate N");
  if (s.mean_degree && run.generates_follows())
    throw Error(ErrorKind::usage, "--mean-degree goes with --shape chung-lu");
  Plan plan{.overall_budget = s.budget.value_or(0),
            .repeats = s.repeats.value_or(on_api || !s.like.empty() ? 1 : 3),
            .truth_sample = s.truth_sample.value_or(100),
            .seed = s.seed,
            .random_seed = s.random_seed.value_or(1)};
  for (const std::string& name : s.methods) plan.contenders.push_back(parse_contender(name));
  using Words = std::vector<std::string>;
  const auto part = [&](std::uint64_t divisor) {
    return std::to_string(std::clamp<std::uint64_t>(plan.overall_budget / divisor, 1, 1'000'000));
  };
  plan.core_sizes = amounts(s.core_sizes,
                            on_api            ? Words{part(20), part(10)}
                            : !s.like.empty() ? Words{"100", "500"}
                                              : Words{"2%", "4%", "6%", "10%"},
                            "--core-sizes", 100);
  plan.budgets = amounts(s.budgets,
                         on_api     ? Words{"15%", "30%"}
                         : s.budget ? Words{part(1)}
                                    : Words{"40%", "55%", "65%", "80%"},
                         "--budgets", 1000);
  choose_pairs(run, plan);
  return plan;
}

std::string graph_name(const Run& run) {
  if (run.generates_follows()) return "a generated network of follows";
  return run.settings.generate ? "a Chung-Lu graph"
                               : std::filesystem::path(run.settings.graph).filename().string();
}

/// Also takes the service's limits for the quota.
Subject subject_like(Run& run, Plan& plan) {
  const Settings& s = run.settings;
  EndpointConfig config = load_endpoint_config(s.like);
  config.edges = s.edges.value_or(config.undirected ? Edges::either : config.edges);
  config.max_pages = s.max_pages.value_or(config.max_pages);
  config.paging.size = s.page_size.value_or(config.paging.size);
  plan.quota = config.limits.rates;
  if (config.lists[1].url.empty() && !config.undirected)
    throw Error(ErrorKind::usage,
                "--like needs an API with [neighbors], or with both [out] and [in]");
  const auto links = std::make_shared<const Graph>(run.load_graph(Edges::directed));
  defer_interrupts();
  return {.name = graph_name(run) + ", charged as " + config.name,
          .graph = config.edges == Edges::directed
                       ? links
                       : std::make_shared<const Graph>(reread(*links, config.edges)),
          .model = {.page_size = config.paging.size, .max_pages = config.max_pages},
          .links = config.undirected ? nullptr : links,
          .service = model_of(config),
          .node_count = links->node_count()};
}

Subject open_subject(Run& run) {
  const Settings& s = run.settings;
  if (s.api.empty()) {
    const auto& graph = run.graph();
    defer_interrupts();
    return {.name = graph_name(run),
            .graph = graph,
            .model = {.page_size = s.page_size.value_or(GraphOptions{}.page_size),
                      .max_pages = s.max_pages},
            .node_count = graph->node_count()};
  }
  run.open();
  const Endpoint& endpoint = run.api()->endpoint();
  return {.name = endpoint.config().name + " at " + endpoint.base().text(),
          .api = &run.source(),
          .needs_lookup =
              [&endpoint](const std::string& name) {
                return !endpoint.config().names.lookup_url.empty() &&
                       endpoint.names().read(name).kind == TypedName::Kind::handle;
              },
          .node_count = s.node_count};
}

std::vector<Contender> default_contenders(const Subject& subject) {
  using enum Contender;
  if (subject.graph ? subject.graph->directed : subject.api->traits().directed)
    return {exact, automatic};
  return subject.graph && !subject.links ? std::vector{exact, balanced, e, h, m, automatic}
                                         : std::vector{exact, e, h, automatic};
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const auto& row : rows) {
    std::string line = fmt::format("{:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i < row.size(); ++i) line += fmt::format("  {:>{}}", row[i], widths[i]);
    print(line + "\n");
  }
}

}  // namespace

Exit experiment_command(Run& run) {
  const Settings& settings = run.settings;
  if (settings.out.empty())
    throw Error(ErrorKind::usage, "name a folder for the results with --out");
  Plan plan = read_plan(run);
  const Subject subject = settings.like.empty() ? open_subject(run) : subject_like(run, plan);
  if (plan.contenders.empty()) plan.contenders = default_contenders(subject);
  if (!run.rates().empty()) plan.quota = run.rates();
  if (plan.quota.empty()) plan.quota = {parse_rate("5000/1h")};

  std::error_code error;
  const std::filesystem::path folder(settings.out);
  create_directories(folder, error);
  if (error)
    throw Error(ErrorKind::usage,
                fmt::format("cannot make the folder {}: {}", settings.out, error.message()));
  const auto file = [&](const std::string& name) {
    return OutputFile((folder / name).string(), "--out", settings);
  };
  const auto save = [&](const std::string& name, const std::string& text) {
    OutputFile output = file(name);
    output.write(text);
    output.commit();
  };
  file("results.csv");  // Fails now, if it is going to.

  const Results results = run_experiment(subject, plan, run.network_options());
  run.note(results.stop);
  const std::vector<Group> groups = group_trials(results, plan.quota);
  save("results.csv", results_csv(results, plan));
  save("curves.csv", curves_csv(results));
  save("results.json", results_json(subject, plan, results));
  save("requests.svg", requests_chart(groups));
  save("report.html", experiment_report_html(subject, plan, results));
  for (std::size_t i = 0; plan.given_pairs.empty() && i < results.pairs.size(); ++i) {
    save(fmt::format("pairs-{}.csv", i + 1), pairs_csv(results.pairs[i]));
  }

  run.console.clear_bar();
  if (settings.format == Format::text) {
    print_table(summary_table(groups));
    for (const std::string& paragraph : recommend(groups, plan)) print("\n" + paragraph + "\n");
  } else {
    print(settings.format == Format::csv
              ? results_csv(results, plan)
              : replace_all(results_json(subject, plan, results), "\n", "") + "\n");
  }
  for (const Trial& trial : results.trials) {
    if (!trial.problem.empty())
      run.console.say(fmt::format("Not finished: {}: {}.", trial.entry.label(), trial.problem));
  }
  run.console.say("Wrote " + (folder / "report.html").string() +
                  ", with results.csv and results.json beside it.");
  return results.stop == Stop::none ? Exit::done : Exit::unfinished;
}

}  // namespace wormpath::cli
