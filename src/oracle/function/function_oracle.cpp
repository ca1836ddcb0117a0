#include "oracle/function/function_oracle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "http/url.hpp"
#include "oracle/cache/recent_failures.hpp"
#include "oracle/cache/store_status.hpp"
#include "store/forget.hpp"
#include "text/printable.hpp"

namespace wormpath {
namespace {

constexpr int most_refused_calls = 30;

std::vector<Rate> rates_in(const FunctionOptions& options) {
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

constexpr std::array<std::pair<ListState, StoredState>, 4> function_states{
    {{ListState::complete, StoredState::complete},
     {ListState::partial, StoredState::partial},
     {ListState::hidden, StoredState::hidden},
     {ListState::gone, StoredState::gone}}};

}  // namespace

FunctionOracle::FunctionOracle(FunctionOptions options, Clock& clock)
    : options_(std::move(options)),
      clock_(clock),
      rates_(rates_in(options_)),
      tables_({options_.store, identity_of(options_), options_.moved, options_.offline}, {}),
      ledger_(tables_.store, clock, "function", longest_period(rates_)),
      freshness_(clock, options_.max_age, ledger_.last_ticket()),
      mentions_(tables_, freshness_, {options_.on_notice, options_.on_progress}),
      cores_(tables_.store, "neighbors"),
      limiter_(ledger_, rates_) {}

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
    Resolved& result = results.emplace_back(Resolved{tables_.nodes.find_id(name)});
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
    std::optional<StoredList> list = stored(query);
    if (!list && stop == Stop::none) {
      stop = bring(query, ceiling);
      list = stored(query);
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

std::optional<StoredList> FunctionOracle::stored(Query query) {
  if (query.direction == Direction::in && options_.directed && !options_.has_in_lists)
    return StoredList{query, StoredState::hidden};
  std::optional<StoredList> list = tables_.lists.get(query);
  return list && freshness_.is_fresh(list->date) ? list : std::nullopt;
}

void FunctionOracle::pass_on(const StoredList& list, std::uint64_t requests, const FactSink& sink) {
  const auto* known = std::ranges::find_if(
      function_states, [&](const auto& each) { return each.second == list.state; });
  const ListState state = known == function_states.end() ? ListState::partial : known->first;
  ++(requests > 0 ? spend_.queries : spend_.cache_hits);
  sink(DatedList{{list.query, list.entries, state, static_cast<std::uint32_t>(requests)},
                 list.page_dates});
}

Stop FunctionOracle::bring(Query query, std::uint64_t ceiling) {
  if (options_.offline) return Stop::offline;
  std::optional<LockFile::Lock> lock;
  for (int refusals = 0; refusals < most_refused_calls;) {
    ledger_.sync_if_due();
    if (spend_.requests >= ceiling) return Stop::budget;
    if (options_.interrupted && options_.interrupted()) return Stop::interrupted;
    if (!lock && !(lock = tables_.store.locks().try_lock(lock_key(query)))) {
      wait(std::chrono::milliseconds(10));
      continue;
    }
    if (stored(query)) return Stop::none;
    const RateLimiter::Permit permit = limiter_.acquire(false, refusals > 0);
    if (permit.ticket == 0) {
      wait(permit.wait);
      continue;
    }
    ++spend_.requests;
    spend_.retries += static_cast<std::uint64_t>(refusals > 0);
    if (call(query, permit)) return Stop::none;
    ++refusals;
  }
  failure_ = fmt::format("the function asked {} times in a row to be called later for {}",
                         most_refused_calls, excerpt(id(query.node)));
  return Stop::unavailable;
}

bool FunctionOracle::call(Query query, const RateLimiter::Permit& permit) {
  FunctionReply reply;
  try {
    reply = options_.list_of(id(query.node), query.direction);
  } catch (...) {
    limiter_.release(permit, {});
    throw;
  }
  if (reply.retry_after) {
    const Duration pause = std::clamp<Duration>(*reply.retry_after, Duration(0), longest_wait);
    limiter_.release(permit, {.status = 429, .hints = {.retry_after = pause}, .refused = true});
    return false;
  }
  limiter_.release(permit, {.status = 200});
  keep(query, reply, {static_cast<std::int64_t>(permit.ticket), freshness_.now()});
  if (options_.on_activity) options_.on_activity(spend_, {});
  return true;
}

void FunctionOracle::keep(Query query, const FunctionReply& reply, Date date) {
  const auto* state = std::ranges::find_if(
      function_states, [&](const auto& each) { return each.first == reply.state; });
  const auto is_no_id = [](const std::string& text) {
    return text.empty() || text.size() > max_id_bytes;
  };
  if (state == function_states.end() || std::ranges::any_of(reply.ids, is_no_id)) {
    throw Error(ErrorKind::contract,
                fmt::format("the list of {} must be complete, partial, hidden or gone, and each id "
                            "in it from 1 to {} bytes long",
                            excerpt(id(query.node)), max_id_bytes));
  }
  Transaction transaction(tables_.store.database());
  StoredList list{query, state->second, date, 1};
  std::unordered_set<Node> seen;
  for (const std::string& text : reply.ids) {
    const auto node = tables_.nodes.put({text});
    if (node && seen.insert(*node).second) list.entries.push_back(*node);
  }
  tables_.lists.put(list);
  transaction.commit();
}

void FunctionOracle::wait(Duration duration) {
  if (options_.on_activity)
    options_.on_activity(spend_, std::chrono::ceil<std::chrono::milliseconds>(duration));
  const Duration slice = std::min<Duration>(duration, std::chrono::milliseconds(100));
  clock_.sleep(slice);
  spend_.wait_seconds += std::chrono::duration<double>(slice).count();
}

void FunctionOracle::recall_states(const FactSink& sink) {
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
  const auto node = tables_.nodes.find_id(name);
  wormpath::forget_node(tables_, node, {name});
  return node.has_value();
}

std::unique_ptr<Source> open_function(const FunctionOptions& options) {
  return std::make_unique<FunctionOracle>(options);
}

}  // namespace wormpath
