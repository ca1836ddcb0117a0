#include "oracle/scheduling/list_scheduler.hpp"

#include <algorithm>
#include <utility>

#include "base/stop.hpp"

namespace wormpath {

ListScheduler::ListScheduler(const EndpointConfig& config, Cache& cache, NeighborReader& reader,
                             const BatchSender& sender, SpendCounter& counter, Fetchers& fetchers,
                             JobRunner& runner, ListDelivery& delivery)
    : config_(config),
      cache_(cache),
      sender_(sender),
      counter_(counter),
      fetcher_(fetchers.steps),
      runner_(runner),
      delivery_(delivery),
      pipeline_(config, cache, counter, fetchers.steps, runner, delivery),
      rounds_(config, cache, reader, sender, counter, fetchers.batches, runner, delivery) {}

Stop ListScheduler::fetch(const Demand& demand, const ListDelivery::Receiver& receiver) {
  if (demand.wanted.empty()) return Stop::none;
  const bool in_rounds = sender_.size() > 0 || config_.node.free_redirects;
  const Undelivered left =
      in_rounds ? rounds_.fetch(demand, receiver) : pipeline_.fetch(demand, receiver);
  for (const Query query : left.queries) delivery_.deliver_so_far(query, receiver);
  return left.queries.empty() ? Stop::none : left.stop;
}

Stop ListScheduler::fetch_plain_lists(const Demand& demand, const ListSink& sink) {
  struct Alias {
    Query query;
    std::uint32_t requests;
  };
  const CallAllowance allowance(counter_, demand.allowance);
  const ListDelivery::Receiver to_sink = delivery_.as_lists(sink);
  std::vector<Alias> aliases;
  Stop stop = fetch(demand, [&](const NodeLists& lists, std::uint32_t requests) {
    if (cache_.nodes.canonical(lists.query.node) == lists.query.node)
      return to_sink(lists, requests);
    aliases.push_back({lists.query, requests});
  });
  for (const Alias& alias : aliases) {
    const Query target{cache_.nodes.canonical(alias.query.node), alias.query.direction};
    const auto as_alias = [&](NodeLists lists, std::uint32_t requests) {
      lists.query = alias.query;
      to_sink(lists, alias.requests + requests);
    };
    stop = more_severe(stop, fetch({{&target, 1}, {}, allowance.left()}, as_alias));
  }
  return stop;
}

Stop ListScheduler::take_steps(std::span<const Step> steps, std::uint64_t allowance,
                               std::vector<LinkFact>& learned) {
  const auto is_read = [](const Step& step) { return step.kind == Step::Kind::read; };
  if (sender_.size() > 0 && !steps.empty() && std::ranges::all_of(steps, is_read))
    return rounds_.read_next_pages(steps, allowance);
  return take_one_job_each(steps, allowance, learned);
}

Stop ListScheduler::take_one_job_each(std::span<const Step> steps, std::uint64_t allowance,
                                      std::vector<LinkFact>& learned) {
  std::vector<Step> to_take;
  for (Step step : steps) {
    // Offline, any job would count as a missing fact, even one that makes no request.
    if (fetcher_.is_futile_test(step)) continue;
    if (step.kind == Step::Kind::read) {
      const CachedList list = cache_.lists.find(step.query, DraftUse::include);
      if (list.goes_beyond(step.pages_known)) continue;
      // The caller also counts the fragments of shared pages, which ListFetcher does not.
      step.pages_known = list.pages;
    }
    to_take.push_back(std::move(step));
  }
  if (to_take.empty()) return Stop::none;
  return runner_.run_all(to_take.size(), config_.limits.concurrency, allowance, [&](std::size_t i) {
    const Step& step = to_take[i];
    runner_.jobs().start(
        step.kind == Step::Kind::read ? lock_key(step.query) : JobPool::no_key,
        [&](RequestTracker& tracker) { return fetcher_.take(step, tracker, learned); },
        [this, &step](const JobPool::Job& job) {
          if (job.tracker.requests > 0 && step.kind != Step::Kind::count)
            counter_.note_query(step.query);
        });
  });
}

}  // namespace wormpath
