#include "cli/run.hpp"

#include <fmt/format.h>

#include "base/stop.hpp"
#include "cli/signals.hpp"
#include "experiment/amount.hpp"
#include "graph/chung_lu.hpp"
#include "graph/follow_graph.hpp"
#include "oracle/graph/stored_graph.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

void check_source_flags(const Settings& s) {
  const int sources = static_cast<int>(!s.api.empty()) + static_cast<int>(!s.graph.empty()) +
                      static_cast<int>(s.generate.has_value());
  if (sources != 1) {
    throw Error(
        ErrorKind::usage,
        fmt::format(
            "name {} source: --api PRESET (such as bluesky), --api FILE.toml or --graph EDGE_LIST",
            sources == 0 ? "a" : "only one"));
  }
  if (s.api.empty() &&
      (!s.base_url.empty() || !s.max_age.empty() || s.moved || s.clear_wait || s.free_redirects)) {
    throw Error(ErrorKind::usage,
                "--base-url, --max-age, --moved, --clear-wait and --free-redirects go with --api, "
                "not with a graph");
  }
  if (s.graph == "-" && s.pairs_file == "-")
    throw Error(ErrorKind::usage, "the graph and the pairs cannot both come from standard input");
}

/// The flag by which this command takes one of the library's options.
std::string flag_for(const Settings& settings, std::string_view option) {
  return settings.command == "experiment" && (option == "core_size" || option == "method")
             ? Error::as_flag(option) + "s"
             : Error::as_flag(option);
}

}  // namespace

Run::Run(const Settings& run_settings) : settings(run_settings), console(settings.quiet) {
  check_source_flags(settings);
  for (const std::string& rate : settings.rates) rates_.push_back(parse_rate(rate));
  if (!settings.summary.empty()) summary_.emplace(settings.summary, "--summary", settings);
}

ReadOptions Run::read_options() {
  ReadOptions options = settings.reading;
  options.notice = [this](const std::string& text) { console.say(text); };
  return options;
}

const std::shared_ptr<const Graph>& Run::graph() {
  if (!graph_)
    graph_ = std::make_shared<const Graph>(load_graph(settings.edges.value_or(Edges::either)));
  return graph_;
}

Graph Run::load_graph(Edges edges) {
  const std::uint64_t seed = settings.random_seed.value_or(1);
  if (generates_follows()) {
    Graph links = generate_follows(*settings.generate, seed);
    return edges == Edges::directed ? std::move(links) : reread(links, edges);
  }
  if (settings.generate) {
    return generate_chung_lu({.nodes = *settings.generate,
                              .mean_degree = static_cast<double>(settings.mean_degree.value_or(10)),
                              .seed = seed});
  }
  // Flags about a file's layout describe the pairs, if there are any.
  const ReadOptions reading =
      settings.pairs_file.empty() ? read_options() : ReadOptions{.notice = read_options().notice};
  try {
    return read_graph(settings.graph, edges, reading);
  } catch (const Error& error) {
    if (settings.pairs_file.empty() || error.option().empty()) throw;
    throw Error(ErrorKind::usage, fmt::format("{} (beside a pairs file, those flags describe the "
                                              "pairs: mend the graph's file instead)",
                                              error.what()));
  }
}

void Run::open(bool offline) {
  if (source_) return;
  offline = offline || settings.offline;
  if (settings.api.empty()) {
    source_ = make_graph_source(graph(),
                                {.page_size = settings.page_size.value_or(GraphOptions{}.page_size),
                                 .max_pages = settings.max_pages,
                                 .budget = settings.budget.value_or(unlimited),
                                 .offline = offline,
                                 .store = settings.store});
  } else {
    open_api(offline);
  }
  directory_ = Directory::of(*source_);
  circumstances_ = {.traits = source_->traits(),
                    .reading = reading(),
                    .keeps_lists = api_ != nullptr || !settings.store.empty(),
                    .avoids = !settings.avoid.empty() || !settings.avoid_file.empty(),
                    .all_paths = settings.all,
                    .has_max_error = settings.max_error.has_value()};
  defer_interrupts();
}

const Circumstances& Run::circumstances() {
  circumstances_.proof_was_too_dear = settings.budget == source_->spend().requests &&
                                      !settings.max_error && settings.method == Method::automatic;
  return circumstances_;
}

void Run::open_api(bool offline) {
  ApiOptions options{.api = settings.api,
                     .base_url = settings.base_url,
                     .store = settings.store,
                     .moved = settings.moved,
                     .rates = settings.rates,
                     .concurrency = settings.concurrency,
                     .edges = settings.edges,
                     .max_pages = settings.max_pages,
                     .page_size = settings.page_size,
                     .budget = settings.budget.value_or(unlimited),
                     .offline = offline,
                     .run_label = settings.command,
                     .clear_wait = settings.clear_wait,
                     .free_redirects = settings.free_redirects};
  if (!settings.max_age.empty()) options.max_age = read_period(settings.max_age);
  options.on_activity = [this](const Spend& spend, std::chrono::milliseconds wait) {
    offer_output();
    console.activity(spend.requests, wait);
  };
  options.on_notice = [this](const std::string& text) { console.say(text); };
  if (settings.verbose) options.on_request = options.on_notice;
  options.on_progress = [this](const Progress& progress) { console.unforeseen_progress(progress); };
  options.interrupted = interrupted;
  auto oracle = std::make_unique<HttpOracle>(options);
  api_ = oracle.get();
  source_ = std::move(oracle);
  before_waiting_.emplace([this] { api_->pause(); });
  rates_ = api_->endpoint().config().limits.rates;
  console.set_rates(rates_);
}

NetworkOptions Run::network_options() {
  NetworkOptions options{.random_seed = settings.random_seed};
  if (settings.index_memory_mb)
    options.index_memory_limit = std::size_t{*settings.index_memory_mb} << 20;
  if (settings.cache_memory_mb) options.cache_memory = std::size_t{*settings.cache_memory_mb} << 20;
  options.on_progress = [this](const Progress& progress) { console.progress(progress); };
  options.on_notice = [this](const std::string& text) { console.say(text); };
  options.interrupted = interrupted;
  if (settings.command == "path") {
    options.on_search = [this](std::span<const Node> path, std::uint32_t bound) {
      std::string text = "at least " + counted(bound, "hop");
      for (const Node node : path)
        text += (node == path.front() ? "; best so far: " : " > ") + source_->name(node);
      console.set_finding(std::move(text));
    };
  }
  return options;
}

std::optional<Edges> Run::reading() const {
  if (api_ == nullptr) return settings.edges;
  const EndpointConfig& config = api_->endpoint().config();
  return config.undirected ? std::nullopt : std::optional(config.edges);
}

Network& Run::network() {
  if (!network_) network_.emplace(*source_, network_options());
  return *network_;
}

void Run::check_core_flags() const {
  if (settings.core_size.empty()) {
    if (!settings.seed.empty())
      throw Error(ErrorKind::usage,
                  "--seed names where a core starts; say how large with --core-size");
  } else if (parse_amount(settings.core_size, "--core-size").percent && !settings.api.empty() &&
             !settings.node_count) {
    throw Error(
        ErrorKind::usage,
        "an API does not tell how many nodes it has; give --core-size as a number of nodes, or add "
        "--node-count N");
  }
}

std::optional<CoreReport> Run::grow_core(const std::string& fallback_seed) {
  if (settings.core_size.empty()) return std::nullopt;
  const std::uint64_t nodes =
      settings.node_count.value_or(source_->traits().node_count.value_or(0));
  const std::size_t size = parse_amount(settings.core_size, "--core-size").of(nodes);
  const bool needs_seed = settings.seed.empty() && network().core_size() == 0;
  const Stopwatch watch;
  const CoreReport core = network().grow_core(
      {size, needs_seed ? fallback_seed : settings.seed, settings.command == "core"});
  core_seconds_ += watch.seconds();
  if (core.seed_failed && settings.seed.empty() && needs_seed) return core;
  note(core.stop);
  summary_fields.update({{"core_size", core.inner}, {"core_requests", core.requests}});
  if (core.exhausted) {
    console.say(
        fmt::format("The seed's component ran out: the core has {} of the {} nodes asked for. "
                    "For a larger one, start from another --seed.",
                    with_commas(core.inner), with_commas(size)));
  }
  if (!core.useful) {
    console.say(
        "Found no useful core: this network has no hubs, as with roads. Paths stay valid, but a "
        "core saves nothing here and can lengthen them; use --method exact.");
  }
  return core;
}

void Run::note(Stop stop) {
  stop_ = more_severe(stop_, stop);
}

Exit Run::close(Exit outcome) {
  offer_output();
  note(source_ ? source_->finish() : Stop::none);
  if (!drain_output()) note(Stop::interrupted);
  if (source_ && show_spend) {
    const Spend spend = source_->spend();
    std::string line = fmt::format(
        "Spent {}{}{}", counted(spend.requests, api_ != nullptr ? "request" : "modelled request"),
        spend.retries > 0 ? fmt::format(" ({} retried)", with_commas(spend.retries)) : "",
        spend.queries > 0 ? " on " + counted(spend.queries, "node") : "");
    if (spend.cache_hits > 0)
      line += fmt::format("; read {} from the store", counted(spend.cache_hits, "list"));
    line += ". Took " + readable_time(elapsed_.seconds());
    if (spend.wait_seconds >= 0.5)
      line += ", " + readable_time(spend.wait_seconds) + " of it waiting";
    console.say(line + ".");
  }
  const Exit exit = explain_stop(outcome);
  write_summary(exit);
  return exit;
}

Exit Run::explain_stop(Exit outcome) {
  const std::string kept = circumstances_.keeps_lists
                               ? " What was fetched is kept: run the same command again to go on."
                               : "";
  switch (stop_) {
    case Stop::refused:
    case Stop::unavailable: {
      const std::string failure = source_->failure();
      console.complain(fmt::format("wormpath: {}.{}",
                                   failure.empty() ? "the API keeps failing on the seed" : failure,
                                   source_->spend().queries > 1 ? kept : ""));
      return Exit::api_failed;
    }
    case Stop::interrupted: console.complain("Interrupted." + kept); return Exit::interrupted;
    case Stop::budget:
      if (outcome == Exit::unfinished) console.say("The budget is spent." + kept);
      break;
    case Stop::offline:
      if (outcome == Exit::unfinished)
        console.say("The store does not hold enough; run without --offline to fetch the rest.");
      break;
    case Stop::none: break;
  }
  return outcome;
}

Exit Run::abandon(const Error& error) {
  // A seed that seems hidden may in truth be a bad key, which is the more useful thing to be told.
  try {
    if (source_ && source_->finish() == Stop::refused) return close(Exit::api_failed);
  } catch (const Error&) {
    // The first error is the one to report.
  }
  console.complain("wormpath: " + error.worded([this](std::string_view option) {
    return flag_for(settings, option);
  }));
  if (source_) write_summary(Exit::bad_input);
  return Exit::bad_input;
}

void Run::write_summary(Exit exit) {
  if (!summary_) return;
  const Spend spend = source_ ? source_->spend() : Spend{};
  Record summary{{"requests", spend.requests},         {"retries", spend.retries},
                 {"queries", spend.queries},           {"cache_hits", spend.cache_hits},
                 {"wait_seconds", spend.wait_seconds}, {"core_seconds", core_seconds_},
                 {"route_seconds", route_seconds},     {"elapsed_seconds", elapsed_.seconds()}};
  summary.update(summary_fields);
  summary["exit_code"] = static_cast<int>(exit);
  summary_->write(json_line(summary));
  summary_->commit();
  summary_.reset();
}

}  // namespace wormpath::cli
