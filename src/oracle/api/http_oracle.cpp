#include "oracle/api/http_oracle.hpp"

#include <utility>

#include "oracle/api/api_setup.hpp"
#include "store/id_folding.hpp"

namespace wormpath {
namespace {

Task<Done> ask_once(Requester& requester, const Question& question, RequestTracker& tracker,
                    Reply& reply) {
  const std::span questions(&question, 1);
  const Requester::Result result =
      co_await requester.ask(questions, tracker, Requester::MismatchRetries::few);
  reply = result.replies.front();
  co_return Done{};
}

/// Where ids ignore case, an older store may hold one node under several spellings.
void unify_spellings_of_ids(const NameParser& names, Cache& cache) {
  if (!names.ids_ignore_case()) return;
  const Date now{static_cast<std::int64_t>(cache.ledger.last_ticket()), cache.freshness.now()};
  const auto fold = [&](const std::string& id) { return names.fold_id(id); };
  for (const auto& [duplicate, node] : fold_stored_ids(cache.tables.store, fold))
    cache.nodes.set_state(duplicate, NodeCache::Kind::merged, now, node);
}

}  // namespace

HttpOracle::HttpOracle(ApiOptions options, Clock& clock)
    : options_(std::move(options)),
      endpoint_(make_endpoint(options_)),
      cache_(store_path(options_, *endpoint_), options_, *endpoint_, clock),
      reader_(endpoint_->config(), cache_),
      clock_(clock),
      requests_(*endpoint_, options_, cache_, clock),
      counter_(options_.budget, requests_.dispatcher, reader_),
      fetchers_(*endpoint_, cache_, reader_, requests_, counter_),
      runner_(options_, cache_, requests_, counter_),
      names_(*endpoint_, options_, cache_, requests_.callbacks),
      profiles_(endpoint_->config(), options_, cache_, fetchers_.profiles, runner_),
      resolver_(*endpoint_, cache_, requests_, counter_, fetchers_, runner_, names_, profiles_),
      vetter_(*endpoint_, cache_, requests_, counter_, fetchers_, runner_, names_),
      eraser_(*endpoint_, cache_, names_, requests_.callbacks),
      details_(*endpoint_, cache_, requests_, fetchers_.profiles, runner_),
      searcher_(options_, cache_, requests_, counter_),
      delivery_(endpoint_->config(), cache_, reader_, counter_),
      scheduler_(endpoint_->config(), cache_, reader_, requests_.batches, counter_, fetchers_,
                 runner_, delivery_),
      accounts_{{*endpoint_, cache_, requests_, runner_},
                {*endpoint_, cache_, requests_, runner_, resolver_},
                {endpoint_->config(), cache_, requests_, counter_, fetchers_, runner_, scheduler_,
                 vetter_}},
      steps_(cache_, reader_, counter_, fetchers_.steps, delivery_, scheduler_),
      rechecker_(cache_, counter_, fetchers_.lists, runner_),
      facts_(endpoint_->config(), options_, cache_, reader_, runner_, delivery_, scheduler_, steps_,
             rechecker_, vetter_) {
  unify_spellings_of_ids(endpoint_->names(), cache_);
}

std::vector<Resolved> HttpOracle::resolve(const Lookup& lookup) {
  std::vector<Resolved> results = resolver_.resolve(lookup);
  vetter_.follow_moves(lookup, results);
  return results;
}

std::string HttpOracle::name(Node node) {
  NodeRecord record = cache_.tables.nodes.get(node);
  return record.name.empty() ? std::move(record.id) : std::move(record.name);
}

OracleTraits HttpOracle::traits() const {
  const EndpointConfig& config = endpoint_->config();
  return {.directed = reader_.directed(),
          .has_in_lists = !config.list(Direction::in).url.empty(),
          .lists_gone_nodes = config.node.gone_are_listed,
          .remote = true,
          .page_size = config.paging.size,
          .empty_lists_are_true = config.node.empty_means != EmptyMeans::unsure,
          .lists_omit_bystanders =
              config.batch.omits_bystanders && requests_.batches.may_have_batched_lists(),
          .offline = options_.offline};
}

// Drafts are passed on only when offline. An online caller asks for such a list, which finishes it.
void HttpOracle::for_each_cached(const ListSink& sink) {
  runner_.drain();
  delivery_.deliver_all(options_.offline ? DraftUse::include : DraftUse::ignore,
                        delivery_.as_lists(sink));
}

Stop HttpOracle::finish() {
  const ApiHealth& health = requests_.health;
  runner_.drain();
  const bool ran_out_of_budget = counter_.budget_left() == 0 && !health.has_stopped();
  if (health.is_in_doubt())
    runner_.run_one(
        [this](RequestTracker& tracker) { return requests_.checked.settle_doubts(tracker); });
  if (options_.offline) return health.stop();
  if (ran_out_of_budget && health.stop() != Stop::refused) {
    cache_.recent_failures.save(cache_.tables.store);
  } else if (options_.budget != unlimited && !health.has_stopped()) {
    cache_.recent_failures.save_only_inherited_absences(cache_.tables.store);
  } else {
    RecentFailures::clear_saved(cache_.tables.store);
  }
  eraser_.finish_erasures();
  return health.stop();
}

void HttpOracle::begin_call(std::optional<Edges> edges, Duration abort_delay) {
  requests_.dispatcher.set_abort_delay(abort_delay);
  runner_.drain();
  if (edges) reader_.set_edges(*edges);
  cache_.nodes.catch_up();
}

CoreTable& HttpOracle::cores() {
  const std::string mode = reader_.mode_name();
  return cores_.try_emplace(mode, cache_.tables.store, mode).first->second;
}

StoreAccess HttpOracle::store_access() {
  return {.store = &cache_.tables.store,
          .names = cache_.tables.nodes.name_rules(),
          .endpoint = endpoint_.get(),
          .freshness = &cache_.freshness,
          .clock = &clock_,
          .rates = endpoint_->config().all_rates(),
          .quota_owner = cache_.ledger.owner()};
}

StoreStatus HttpOracle::status() {
  StoreStatus status =
      read_status(cache_.path, cache_.tables, cache_.ledger, endpoint_->config().limits.rates);
  status.reading = reader_.mode_name();
  status.index_bytes = cores().index_bytes();
  return status;
}

void HttpOracle::verify() {
  cache_.mentions.verify();
  cache_.tables.store.verify();
}

Stop HttpOracle::try_out(const Question& question, const Client::Trace& trace, Reply& reply) {
  requests_.log.set_trace(trace);
  const Stop stop = runner_.run_one([&](RequestTracker& tracker) {
    return ask_once(requests_.requester, question, tracker, reply);
  });
  requests_.log.set_trace(nullptr);
  return stop;
}

std::unique_ptr<Source> open_api(const ApiOptions& options) {
  return std::make_unique<HttpOracle>(options);
}

}  // namespace wormpath
