#include "session/open_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "oracle/function/function_oracle.hpp"
#include "oracle/graph/stored_graph.hpp"
#include "session/reading/graph_reader.hpp"
#include "session/reading/store_reader.hpp"
#include "session/spend_arithmetic.hpp"
#include "text/characters.hpp"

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

/// Returns the configured terms. Another server that only runs the service's software is called by
/// its host, while one on loopback is taken to be a mock of the service.
ServiceTerms terms_of(const Endpoint& endpoint) {
  const Url& base = endpoint.base();
  const std::vector<std::string>& domains = endpoint.config().terms.domains;
  const bool is_the_service = base.is_loopback() || domains.empty() ||
                              std::ranges::any_of(domains, [&](const std::string& domain) {
                                return ("." + base.host).ends_with("." + ascii_lowercase(domain));
                              });
  ServiceTerms terms = endpoint.config().terms.words;
  if (terms.service.empty() || !is_the_service)
    terms.service = base.is_loopback() ? endpoint.config().name : base.host;
  return terms;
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
    : network_options_(std::move(network_options)) {
  Opened& opened = adopt(std::visit([this](const auto& kind) { return open(kind); }, options));
  opened.circumstances.spell = std::move(spell);
  current_ = &views_.emplace_back();
  current_->opened = &opened;
  current_->edges = opened.circumstances.reading;
}

OpenSource::Opened& OpenSource::adopt(Opened opened) {
  Opened& kept = opened_.emplace_back(std::move(opened));
  kept.people.emplace(*kept.source, kept.api, kept.graph.get());
  return kept;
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
                        .api = api_identity(api.endpoint()),
                        .terms = terms_of(api.endpoint())},
      .store = api.store_access()};
}

OpenSource::Opened OpenSource::open(const GraphSource& source) {
  std::vector<Rate> rates = read_rates(source.rates);
  graph_variants_.emplace(source, network_options_.random_seed.value_or(1));
  graph_options_ = source.options;
  Opened opened = open_graph_oracle(graph_variants_->own(), source.options);
  opened.rates = std::move(rates);
  return opened;
}

OpenSource::Opened OpenSource::open_graph_oracle(std::shared_ptr<const Graph> graph,
                                                 const GraphOptions& options) const {
  Opened opened{.graph = std::move(graph),
                .circumstances = {.reading = options.edges, .keeps_lists = !options.store.empty()}};
  opened.circumstances.has_names = !opened.graph->names.empty();
  opened.circumstances.marks_discreet = opened.graph->names.marks_discreet();
  std::unique_ptr<GraphOracle> oracle = make_graph_source(opened.graph, options);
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
                        .takes_addresses = false},
      .store = function.store_access()};
}

std::vector<Edges> OpenSource::edge_choices() {
  if (graph_variants_) return graph_variants_->choices();
  if (!views_.front().edges) return {};
  const HttpOracle* api = opened_.front().api;
  if (api == nullptr || !api->traits().has_in_lists) return {Edges::directed};
  return {Edges::mutual, Edges::either, Edges::directed};
}

OpenSource::View& OpenSource::view_for(std::optional<Edges> edges) {
  if (const auto made = std::ranges::find(views_, edges, &View::edges); made != views_.end())
    return *made;
  const std::vector<Edges> choices = edges ? edge_choices() : std::vector<Edges>();
  if (choices.empty()) return views_.front();
  if (std::ranges::count(choices, edges) == 0) {
    throw Error(ErrorKind::usage,
                fmt::format("this source can be read only with $(edges) {}, because {}",
                            word_for(choices.front()),
                            graph_variants_ ? "the directions of its links cannot be read again"
                                            : "it cannot give both kinds of list for each node"));
  }
  Opened* opened = &opened_.front();
  if (graph_variants_) {
    // A graph's store belongs to the edges that it was filled with.
    GraphOptions options = graph_options_;
    options.edges = *edges;
    options.store.clear();
    Opened other = open_graph_oracle(graph_variants_->load(*edges, options.on_progress), options);
    other.rates = opened->rates;
    other.circumstances.spell = opened->circumstances.spell;
    opened = &adopt(std::move(other));
  }
  View& view = views_.emplace_back();
  view.opened = opened;
  view.edges = edges;
  return view;
}

void OpenSource::begin_call(std::optional<Edges> edges, Duration abort_delay) {
  current_ = &view_for(edges);
  people().clear();
  if (api() != nullptr) api()->begin_call(current_->edges, abort_delay);
  const std::optional<StoreAccess>& access = current_->opened->store;
  if (!access) return;
  const std::uint64_t version = access->store->database().invalidation_count();
  if (std::exchange(store_version_, version) == version) return;
  for (View& view : views_) view.is_stale = true;
}

Spend OpenSource::spend() const {
  Spend total;
  for (const Opened& opened : opened_) total = spend_sum(total, opened.source->spend());
  return total;
}

void OpenSource::set_budget(std::uint64_t requests) {
  const std::uint64_t spent_by_others = spend().requests - oracle().spend().requests;
  current_->opened->set_budget(requests == unlimited ? requests : requests - spent_by_others);
}

Circumstances OpenSource::circumstances() {
  Circumstances circumstances = current_->opened->circumstances;
  circumstances.reading = current_->edges;
  circumstances.traits = oracle().traits();
  return circumstances;
}

SourceAbilities OpenSource::abilities(Circumstances circumstances) {
  const bool is_online_api = api() != nullptr && !circumstances.traits.offline;
  return {.circumstances = std::move(circumstances),
          .searches_names = is_online_api && !api()->endpoint().config().search.url.empty(),
          .draws_accounts = api() != nullptr && !api()->endpoint().config().accounts.url.empty()};
}

std::unique_ptr<SourceReader> OpenSource::make_reader() {
  if (graph_variants_) return std::make_unique<GraphReader>(*graph_variants_);
  return std::make_unique<StoreReader>(opened_.front().store.value(), edge_choices());
}

// The views of an API share its store, so each misses what the others fetch. The one that is left
// is emptied, so that all of them together keep to the limit on memory.
Network& OpenSource::network() {
  View& view = *current_;
  if (View* left = std::exchange(last_used_, &view); left != nullptr && left != &view) {
    if (left->network) left->network->refresh();
    view.is_stale = true;
  }
  const bool is_stale = std::exchange(view.is_stale, false);
  if (!view.network) return view.network.emplace(oracle(), network_options_);
  if (is_stale) view.network->refresh();
  return *view.network;
}

Router& OpenSource::router(const RouteOptions& options) {
  const RouterKey key{options.method, options.max_error, options.all_paths, options.max_paths};
  Network& routed = network();
  View& view = *current_;
  if (!view.router || key != view.router_key) {
    view.router.emplace(routed, options);
    view.router_key = key;
  }
  return *view.router;
}

}  // namespace wormpath
