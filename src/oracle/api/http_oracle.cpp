// HttpOracle: its wiring, and what the commands need besides routing.
#include "oracle/api/http_oracle.hpp"

#include <fmt/format.h>

#include "oracle/api/api_setup.hpp"
#include "store/forget.hpp"
#include "text/printable.hpp"

namespace wormpath {
namespace {

Task<bool> ask_once(Requester& requester, const Question& question, Bill& bill, Reply& reply) {
  const std::span questions(&question, 1);
  const Requester::Result result = co_await requester.ask(questions, bill, true);
  reply = result.replies.front();
  co_return true;
}

}  // namespace

HttpOracle::HttpOracle(ApiOptions options, Clock& clock)
    : options_(std::move(options)),
      endpoint_(make_endpoint(options_)),
      callbacks_(options_),
      cache_(options_, *endpoint_, clock),
      reader_(endpoint_->config(), cache_),
      cores_(cache_.tables.store, reader_.name()),
      dispatcher_(cache_.ledger, clock, endpoint_->config().limits.rates,
                  endpoint_->config().limits.concurrency, endpoint_->credentials(),
                  endpoint_->config().transport),
      client_(dispatcher_, clock, endpoint_->credentials(), endpoint_->config().retry,
              [this](const Request& request, const Response& response) {
                log_attempt(request, response);
              }),
      requester_(*endpoint_, client_, cache_.freshness, cache_.tables.store, cache_.recent_failures,
                 callbacks_),
      health_(*endpoint_, requester_, dispatcher_, cache_, callbacks_, options_),
      fetcher_(*endpoint_, cache_, reader_, dispatcher_, health_),
      sender_(*endpoint_, cache_, health_),
      batches_(*endpoint_, cache_, dispatcher_, sender_, fetcher_,
               [this](Query list) { note_query(list); }),
      link_tester_(*endpoint_, cache_, health_),
      resolver_(*endpoint_, cache_, fetcher_, sender_, dispatcher_, health_, callbacks_,
                options_.offline),
      runner_(options_, cache_, dispatcher_, health_, callbacks_, [this] { return spend(); }) {}

void HttpOracle::log_attempt(const Request& request, const Response& response) {
  if (options_.on_request) {
    const bool whole = response.fault == TransportFault::none;
    callbacks_.defer([this, line = printable(endpoint_->credentials().conceal(fmt::format(
                                "{} {} -> {}", request.method(), request.url,
                                whole ? std::to_string(response.status) : response.fault_text)))] {
      options_.on_request(line);
    });
  }
  if (trace_) callbacks_.defer([this, request, response] { trace_(request, response); });
}

OracleTraits HttpOracle::traits() const {
  const EndpointConfig& config = endpoint_->config();
  return {.directed = reader_.directed(),
          .has_in_lists = !config.lists[1].url.empty(),
          .lists_gone_nodes = config.node.gone_are_listed,
          .remote = true,
          .page_size = config.paging.size,
          .empty_lists_are_true = config.node.empty_means != EmptyMeans::unsure,
          .lists_omit_bystanders = config.batch.omits_bystanders && sender_.has_been_used(),
          .offline = options_.offline};
}

std::string HttpOracle::name(Node node) {
  NodeRecord record = cache_.tables.nodes.get(node);
  return record.name.empty() ? std::move(record.id) : std::move(record.name);
}

Spend HttpOracle::spend() const {
  const Dispatcher::Totals& totals = dispatcher_.totals();
  return {totals.requests, totals.retries, queries_, cache_hits_,
          std::chrono::duration<double>(totals.waited).count()};
}

Stop HttpOracle::finish() {
  runner_.drain();
  const bool cut_short = spend().requests == options_.budget && health_.stop() == Stop::none;
  if (health_.has_doubts()) runner_.run([this](Bill& bill) { return health_.conclude(bill); });
  if (options_.offline) return health_.stop();
  cache_.recent_failures.hand_on(cache_.tables.store, cut_short && health_.stop() != Stop::refused);
  // Lists that were under way may have named them again.
  for (const Node node : cache_.nodes.erased()) erase_node(cache_.tables, node);
  if (!cache_.nodes.erased().empty()) {
    callbacks_.notice(
        scrub(cache_.tables.store)
            ? "Somebody whom you had forgotten was stored under an older name, and is erased now."
            : "Somebody whom you had forgotten was stored under an older name. Run `wormpath "
              "forget` again once nothing else uses the store, to clear the last copies.");
    callbacks_.send();
  }
  return health_.stop();
}

StoreStatus HttpOracle::status() {
  StoreStatus status =
      read_status(cache_.path, cache_.tables, cache_.ledger, endpoint_->config().limits.rates);
  status.reading = reader_.name();
  status.index_bytes = cores_.index_bytes();
  return status;
}

HttpOracle::Forgotten HttpOracle::forget(const std::string& typed) {
  const Database& database = cache_.tables.store.database();
  if (database.path().empty() || !database.writable()) {
    throw Error(
        ErrorKind::store, "store",
        fmt::format("there is no writable store at {}; check $(api), $(base_url) and $(store)",
                    cache_.path));
  }
  TypedName name = endpoint_->names().read(typed);
  if (name.kind == TypedName::Kind::refused) throw Error(ErrorKind::usage, name.text);
  if (name.kind == TypedName::Kind::impossible) {
    throw Error(ErrorKind::usage, fmt::format("{} cannot be a name or id on {}", excerpt(typed),
                                              endpoint_->config().name));
  }
  if (!name.verbatim.empty() && resolver_.stored_as({name.kind, name.verbatim}))
    name.text = name.verbatim;
  const auto node = resolver_.stored_as(name);
  const bool is_name =
      name.kind == TypedName::Kind::handle && endpoint_->config().node.names_are_typed();
  return {name, node.has_value(),
          wormpath::forget_node(cache_.tables, node,
                                is_name ? NodeRecord{.name = name.text} : NodeRecord{name.text})};
}

Stop HttpOracle::try_out(const Question& question, const Client::Trace& trace, Reply& reply) {
  trace_ = trace;
  const Stop stop =
      runner_.run([&](Bill& bill) { return ask_once(requester_, question, bill, reply); });
  trace_ = nullptr;
  return stop;
}

std::unique_ptr<Source> open_api(const ApiOptions& options) {
  return std::make_unique<HttpOracle>(options);
}

}  // namespace wormpath
