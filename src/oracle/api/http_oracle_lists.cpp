// HttpOracle: scheduling the jobs for lists, and passing lists on from the store.
#include "base/stop.hpp"
#include "oracle/api/http_oracle.hpp"
#include "oracle/edges/follow_back.hpp"

namespace wormpath {

// A node's state comes before its list, and every other change before the call ends.
HttpOracle::Delivery HttpOracle::as_facts(const FactSink& sink) {
  return [this, &sink](const NodeLists& lists, std::uint32_t requests) {
    cache_.nodes.report_changes(sink);
    if (cache_.nodes.state(lists.query.node) != nullptr)
      sink(cache_.nodes.fact_about(lists.query.node));
    for (const LinkFact& test : lists.tests) sink(test);
    sink(reader_.as_fact(lists, requests));
  };
}

HttpOracle::Delivery HttpOracle::as_lists(const ListSink& sink) {
  return [this, &sink](const NodeLists& lists, std::uint32_t requests) {
    reader_.pass_on_as_list(lists, requests, sink);
  };
}

Stop HttpOracle::fetch_facts(const Demand& demand, const FactSink& sink) {
  const Stop stop = fetch_lists(demand, as_facts(sink));
  cache_.nodes.report_changes(sink);
  return stop;
}

// A plain List cannot say that its node is another's alias, so it is given that node's entries.
Stop HttpOracle::fetch(const Demand& demand, const ListSink& sink) {
  const std::uint64_t spent = spend().requests;
  std::vector<std::pair<Query, std::uint32_t>> merged;
  Stop stop = fetch_lists(demand, [&](const NodeLists& lists, std::uint32_t requests) {
    if (cache_.nodes.canonical(lists.query.node) == lists.query.node)
      return reader_.pass_on_as_list(lists, requests, sink);
    merged.emplace_back(lists.query, requests);
  });
  for (const auto& [alias, paid] : merged) {
    const Query target{cache_.nodes.canonical(alias.node), alias.direction};
    const std::uint64_t left =
        demand.allowance - std::min(demand.allowance, spend().requests - spent);
    stop = graver(
        stop, fetch_lists({{&target, 1}, {}, left}, [&, query = alias, before = paid](
                                                        NodeLists lists, std::uint32_t requests) {
          lists.query = query;
          reader_.pass_on_as_list(lists, before + requests, sink);
        }));
  }
  return stop;
}

Stop HttpOracle::fetch_lists(const Demand& demand, const Delivery& delivery) {
  if (demand.wanted.empty()) return Stop::none;
  if (sender_.size() > 0 || endpoint_->config().node.free_redirects)
    return fetch_in_rounds(demand, delivery);
  JobPool& jobs = runner_.jobs();
  std::vector<Query> queue;
  for (const Snapshot snapshot(cache_.tables.store.database()); const Query query : demand.wanted) {
    if (JobPool::Job* job = jobs.find(lock_key(query))) {
      job->bill.urgent = true;
    } else if (!deliver(query, delivery, false)) {
      queue.push_back(query);
    }
  }
  if (queue.empty() && jobs.urgent() == 0) return Stop::none;

  auto next = queue.begin();
  std::span<const Query> upcoming = demand.upcoming;
  ended_.clear();
  std::vector<Query> unfinished;
  const auto deliver_ended = [&] {
    for (const Query query : std::exchange(ended_, {})) {
      if (!deliver(query, delivery, false)) unfinished.push_back(query);
    }
  };
  const Stop stop = runner_.pump(demand.allowance, [&] {
    deliver_ended();
    while (next != queue.end() && jobs.urgent() < endpoint_->config().limits.concurrency)
      start_list(*next++, true);
    if (jobs.urgent() == 0) return false;
    start_prefetching(upcoming);
    return true;
  });
  if (demand.upcoming.empty()) runner_.drain();
  deliver_ended();
  unfinished.insert(unfinished.end(), next, queue.end());
  for (const Query query : unfinished) deliver(query, delivery, true);
  return unfinished.empty() ? Stop::none : stop;
}

// Tests are tried while they make progress. Whatever is left, the lists decide.
Task<bool> HttpOracle::complete(Query query, Bill& bill) {
  const Query out{query.node};
  const Query in{query.node, Direction::in};
  const bool may_test = reader_.paired() == Edges::mutual && tariff().tests_both_ways;
  if (may_test && counts(query.node)[1] != 0U)
    co_await fetcher_.read(out, std::numeric_limits<std::uint32_t>::max(), bill);
  bool counted = false;
  while (may_test && tariff().tests_at_once > 0 && health_.stop() == Stop::none) {
    const NodeLists lists = reader_.read(query, true);
    if (lists.undecided.empty()) break;
    const FollowBackProgress rest{lists.undecided.size(), lists.first.pages,
                                  lists.second.pages,     lists.second.ended(),
                                  counts(query.node)[1],  !counted && tariff().counts_at_once > 0};
    const Step::Kind next = rest.next(tariff(), endpoint_->config().paging.size);
    if (next == Step::Kind::read) {
      co_await fetcher_.read(
          in, lists.second.pages + FollowBackProgress::stride(lists.second.pages), bill);
    } else if (next == Step::Kind::count) {
      const std::span nodes(&query.node, 1);
      counted = true;
      co_await link_tester_.count(nodes, bill);
    } else {
      const auto others = std::span(lists.undecided)
                              .first(std::min(lists.undecided.size(), tariff().tests_at_once));
      std::vector<LinkFact> learned;
      co_await link_tester_.test(in, others, bill, learned);
      if (learned.empty()) break;
    }
  }
  co_return co_await fetcher_.complete(query, bill);
}

void HttpOracle::start_list(Query query, bool urgent) {
  runner_.jobs().start(
      lock_key(query), urgent, [&](Bill& bill) { return complete(query, bill); },
      [this, query](const JobPool::Job& job) {
        std::uint32_t& requests = unbilled_[job.key];
        if (job.bill.requests > 0) note_query(query);
        requests += job.bill.requests;
        if (job.bill.urgent) ended_.push_back(query);
      });
}

// A guess may be wasted, so none is made when the budget is nearly spent.
void HttpOracle::start_prefetching(std::span<const Query>& upcoming) {
  constexpr std::uint64_t requests_kept_per_connection = 64;
  const std::size_t connections = endpoint_->config().limits.concurrency;
  if (options_.budget - spend().requests < connections * requests_kept_per_connection) return;
  JobPool& jobs = runner_.jobs();
  for (; !upcoming.empty() && jobs.size() < connections; upcoming = upcoming.subspan(1)) {
    const std::uint64_t key = lock_key(upcoming.front());
    if (jobs.find(key) == nullptr && !unbilled_.contains(key)) start_list(upcoming.front(), false);
  }
}

void HttpOracle::note_query(Query query) {
  if (reader_.paired()) query.direction = Direction::out;
  if (was_queried(query)) return;
  std::vector<bool>& queried = queried_[static_cast<std::size_t>(query.direction)];
  queried.resize(std::max<std::size_t>(queried.size(), query.node + 1));
  queried[query.node] = true;
  ++queries_;
}

bool HttpOracle::was_queried(Query query) const {
  const std::vector<bool>& queried = queried_[static_cast<std::size_t>(query.direction)];
  return query.node < queried.size() && queried[query.node];
}

std::uint32_t HttpOracle::take_bill(Query query, bool ended) {
  const auto bill = unbilled_.extract(lock_key(query));
  const std::uint32_t requests = bill.empty() ? 0 : bill.mapped();
  cache_hits_ += static_cast<std::uint64_t>(requests == 0 && ended && !was_queried(query));
  return requests;
}

bool HttpOracle::deliver(Query query, const Delivery& delivery, bool pages_so_far) {
  const NodeLists lists = reader_.read(query, pages_so_far);
  if (!lists.ended() && !pages_so_far) return false;
  const std::uint32_t requests = take_bill(query, lists.ended());
  if (requests > 0 || lists.has_content()) delivery(lists, requests);
  return true;
}

void HttpOracle::recall_lists(Node node, const FactSink& sink) {
  const Snapshot snapshot(cache_.tables.store.database());
  if (cache_.lists.has_no_list_of(node)) return;
  for (const Direction direction : {Direction::out, Direction::in}) {
    if (direction == Direction::in && !reader_.directed()) break;
    const NodeLists lists = reader_.read_without_tests({node, direction}, recalls_drafts());
    if (lists.has_content()) as_facts(sink)(lists, take_bill(lists.query, lists.ended()));
  }
}

void HttpOracle::recall_links(Node node, const FactSink& sink) {
  cache_.tables.links.for_each_of(node,
                                  [&](const LinkFact& link) { pass_on_if_fresh(link, sink); });
}

void HttpOracle::recall_all(const FactSink& sink) {
  deliver_cached(as_facts(sink), recalls_drafts());
  cache_.tables.links.for_each([&](const LinkFact& link) { pass_on_if_fresh(link, sink); });
}

void HttpOracle::for_each_cached(const ListSink& sink) {
  deliver_cached(as_lists(sink), options_.offline);
}

// A search by whole lists is not given one that was cut off midway. A rerun then finishes it first,
// as an undisturbed run would have.
void HttpOracle::deliver_cached(const Delivery& delivery, bool with_drafts) {
  runner_.drain();
  reader_.for_each([&](const NodeLists& lists) { delivery(lists, take_bill(lists.query, true)); });
  if (!with_drafts) return;
  for (Query query : cache_.tables.lists.drafts()) {
    if (!reader_.directed()) query.direction = Direction::out;
    deliver(query, delivery, true);
  }
}

}  // namespace wormpath
