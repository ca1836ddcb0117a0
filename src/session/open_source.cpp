#include "session/open_source.hpp"

#include <utility>

#include "oracle/function/function_oracle.hpp"
#include "oracle/graph/stored_graph.hpp"
#include "session/graph_loading.hpp"

namespace wormpath {
namespace {

template <class Oracle>
std::function<void(std::uint64_t)> budget_setter(Oracle& oracle) {
  return [&oracle](std::uint64_t requests) { oracle.set_budget(requests); };
}

/// Returns the text for Circumstances::api. Servers that run the same software have different ids,
/// so it includes the host. A server on loopback is a mock or a tunnel, whose address says nothing.
std::string api_identity(const Endpoint& endpoint) {
  const Url& base = endpoint.base();
  return endpoint.config().name + (base.is_loopback() ? "" : " at " + base.host);
}

}  // namespace

std::vector<Rate> read_rates(const std::vector<std::string>& texts) {
  std::vector<Rate> rates;
  rates.reserve(texts.size());
  for (const std::string& text : texts) rates.push_back(parse_rate(text));
  return rates;
}

OpenSource::OpenSource(const SourceOptions& options, NetworkOptions network_options,
                       Error::Spelling spell)
    : network_options_(std::move(network_options)),
      opened_(std::visit([this](const auto& kind) { return open(kind); }, options)),
      people_(*opened_.source, opened_.api) {
  opened_.circumstances.spell = std::move(spell);
}

OpenSource::Opened OpenSource::open(const ApiOptions& options) const {
  auto oracle = std::make_unique<HttpOracle>(options);
  HttpOracle& api = *oracle;
  const EndpointConfig& config = api.endpoint().config();
  return {
      .source = std::move(oracle),
      .set_budget = budget_setter(api),
      .api = &api,
      .rates = config.limits.rates,
      .circumstances = {.reading = config.undirected ? std::nullopt : std::optional(config.edges),
                        .keeps_lists = true,
                        .marks_discreet = !config.node.discreet.empty(),
                        .takes_addresses = !config.names.rewrites.empty(),
                        .has_names = config.node.name || api.endpoint().names().has_handles(),
                        .api = api_identity(api.endpoint())}};
}

OpenSource::Opened OpenSource::open(const GraphSource& source) const {
  Opened opened{.rates = read_rates(source.rates),
                .circumstances = {.reading = source.options.edges,
                                  .keeps_lists = !source.options.store.empty()}};
  opened.graph = std::make_shared<const Graph>(
      load_graph(source, source.options.edges, network_options_.random_seed.value_or(1)));
  opened.circumstances.has_names = !opened.graph->names.empty();
  opened.circumstances.marks_discreet = opened.graph->names.marks_discreet();
  std::unique_ptr<GraphOracle> oracle = make_graph_source(opened.graph, source.options);
  opened.set_budget = budget_setter(*oracle);
  opened.source = std::move(oracle);
  return opened;
}

OpenSource::Opened OpenSource::open(const FunctionOptions& options) const {
  auto oracle = std::make_unique<FunctionOracle>(options);
  FunctionOracle& function = *oracle;
  return {
      .source = std::move(oracle),
      .set_budget = budget_setter(function),
      .rates = read_rates(options.rates),
      .circumstances = {.reading = options.directed ? std::optional(Edges::directed) : std::nullopt,
                        .keeps_lists = !options.store.empty(),
                        .is_function = true,
                        .takes_addresses = false}};
}

Circumstances OpenSource::circumstances() {
  Circumstances circumstances = opened_.circumstances;
  circumstances.traits = oracle().traits();
  return circumstances;
}

Network& OpenSource::network() {
  if (!network_) network_.emplace(oracle(), network_options_);
  return *network_;
}

Router& OpenSource::router(const RouteOptions& options) {
  const RouterKey key{options.method, options.max_error, options.all_paths, options.max_paths};
  if (!router_ || key != router_key_) {
    router_.emplace(network(), options);
    router_key_ = key;
  }
  return *router_;
}

}  // namespace wormpath
