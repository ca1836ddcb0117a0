#include "oracle/function/function_oracle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "http/url.hpp"
#include "oracle/cache/store_listeners.hpp"
#include "oracle/cache/store_status.hpp"
#include "oracle/edges/neighbor_reader.hpp"
#include "store/forget.hpp"

namespace wormpath {
namespace {

/// Checks the options, so that a mistake is reported before the store is opened.
std::vector<Rate> checked_rates(const FunctionOptions& options) {
  if (!options.list_of)
    throw Error(ErrorKind::usage, "there is no function to call; set $(list_of)");
  std::vector<Rate> rates(options.rates.size());
  std::ranges::transform(options.rates, rates.begin(), parse_rate);
  return rates;
}

std::string identity_of(const FunctionOptions& options) {
  return fmt::format("function:{} {}", percent_encode(options.name),
                     options.directed ? "directed" : "undirected");
}

}  // namespace

FunctionOracle::FunctionOracle(FunctionOptions options, Clock& clock)
    : options_(std::move(options)),
      rates_(checked_rates(options_)),
      clock_(clock),
      tables_({options_.store, identity_of(options_), options_.moved, options_.offline,
               store_listeners(options_)},
              {}),
      ledger_(tables_.store, clock, "function", longest_period(rates_)),
      freshness_(clock, options_.max_age, ledger_.last_ticket()),
      mentions_(tables_, freshness_, {options_.on_notice, options_.on_progress}),
      cores_(tables_.store, plain_neighbors_mode),
      caller_(options_, rates_, clock, tables_, ledger_, freshness_, spend_),
      spellings_(tables_, options_.canonical_id) {
  options_.list_of = [this, list_of = options_.list_of](const std::string& id,
                                                        Direction direction) {
    FunctionReply reply = list_of(id, direction);
    for (std::string& entry : reply.ids) entry = spellings_.stored_id(entry);
    return reply;
  };
  if (options_.clear_wait && tables_.store.database().writable())
    ledger_.atomically([&] { ledger_.set_pacing({}); });
}

OracleTraits FunctionOracle::traits() const {
  return {.directed = options_.directed,
          .has_in_lists = options_.has_in_lists,
          .remote = true,
          .page_size = std::numeric_limits<std::uint32_t>::max(),
          .empty_lists_are_true = true,
          .offline = options_.offline};
}

std::vector<Resolved> FunctionOracle::resolve(const Lookup& lookup) {
  std::vector<Resolved> results;
  for (const std::string& name : lookup.names) {
    Resolved& result =
        results.emplace_back(Resolved{tables_.nodes.find_id(spellings_.stored_id(name))});
    if (result.node || name.empty() || tables_.nodes.is_forgotten({name})) continue;
    result =
        options_.offline ? Resolved{.stop = Stop::offline} : Resolved{tables_.nodes.put({name})};
  }
  return results;
}

Stop FunctionOracle::fetch(const Demand& demand, const ListSink& sink) {
  return fetch_facts(demand, [&](const Fact& fact) { sink(std::get<DatedList>(fact).list); });
}

Stop FunctionOracle::fetch_facts(const Demand& demand, const FactSink& sink) {
  const std::uint64_t ceiling =
      spend_.requests + std::min(demand.allowance, options_.budget - spend_.requests);
  Stop stop = Stop::none;
  for (const Query query : demand.wanted) {
    const std::uint64_t spent = spend_.requests;
    std::optional<StoredList> list = caller_.stored(query);
    if (!list && stop == Stop::none) {
      stop = caller_.fetch(query, ceiling);
      list = caller_.stored(query);
    }
    if (list) {
      pass_on(*list, spend_.requests - spent, sink);
    } else if (spend_.requests > spent) {
      sink(DatedList{
          {query, {}, ListState::unfinished, static_cast<std::uint32_t>(spend_.requests - spent)}});
    }
  }
  return stop;
}

void FunctionOracle::pass_on(const StoredList& list, std::uint64_t requests, const FactSink& sink) {
  const ListState state = list_state_of(list.state);
  ++(requests > 0 ? spend_.queries : spend_.cache_hits);
  sink(DatedList{{list.query, list.entries, state, static_cast<std::uint32_t>(requests)},
                 list.page_dates});
}

void FunctionOracle::recall_states(const FactSink& sink) {
  for (const auto& [duplicate, node] : spellings_.duplicates())
    sink(NodeFact{duplicate, NodeState::merged, {}, node});
  tables_.lists.for_each_gone([&](const StoredList& list) {
    if (freshness_.is_fresh(list.date)) sink(NodeFact{list.query.node, NodeState::gone, list.date});
  });
}

void FunctionOracle::recall_lists(Node node, const FactSink& sink) {
  for (const Direction direction : {Direction::out, Direction::in}) {
    const auto list = tables_.lists.get({node, direction});
    if (list && freshness_.is_fresh(list->date)) pass_on(*list, 0, sink);
  }
}

void FunctionOracle::recall_all(const FactSink& sink) {
  tables_.lists.for_each([&](const StoredList& list) {
    if (freshness_.is_fresh(list.date)) pass_on(list, 0, sink);
  });
}

std::optional<StoreReport> FunctionOracle::store_report() {
  return read_status(options_.store, tables_, ledger_, rates_).report();
}

bool FunctionOracle::forget_node(const std::string& name) {
  const Database& database = tables_.store.database();
  if (database.path().empty() || !database.writable())
    throw Error(ErrorKind::store, "there is no writable store to forget in; check $(store)");
  const auto node = tables_.nodes.find_id(spellings_.stored_id(name));
  for (const auto& [duplicate, kept] : spellings_.duplicates()) {
    if (kept == node) wormpath::forget_node(tables_, duplicate, {id(duplicate)});
  }
  wormpath::forget_node(tables_, node, {name});
  return node.has_value();
}

std::unique_ptr<Source> open_function(const FunctionOptions& options) {
  return std::make_unique<FunctionOracle>(options);
}

}  // namespace wormpath
