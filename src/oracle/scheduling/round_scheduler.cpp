#include "oracle/scheduling/round_scheduler.hpp"

#include <list>

namespace wormpath {

RoundScheduler::RoundScheduler(const EndpointConfig& config, Cache& cache, NeighborReader& reader,
                               const BatchSender& sender, SpendCounter& counter,
                               BatchFetcher& fetcher, JobRunner& runner, ListDelivery& delivery)
    : connections_(config.limits.concurrency),
      cache_(cache),
      reader_(reader),
      sender_(sender),
      counter_(counter),
      fetcher_(fetcher),
      runner_(runner),
      delivery_(delivery) {}

Undelivered RoundScheduler::fetch(const Demand& demand, const ListDelivery::Receiver& receiver) {
  const CallAllowance allowance(counter_, demand.allowance);
  std::list<Query> pending(demand.wanted.begin(), demand.wanted.end());
  Stop stop = Stop::none;
  for (;;) {
    // This many lists fill a round, since each node in a batch can have two.
    const std::size_t enough = 2 * connections_ * lists_at_once();
    BatchFetcher::Candidates candidates;
    {
      const Snapshot snapshot(cache_.tables.store.database());
      for (auto query = pending.begin();
           query != pending.end() && candidates.lists.size() < enough;) {
        if (delivery_.deliver_if_ended(*query, receiver) == ListDelivery::Result::delivered) {
          query = pending.erase(query);
        } else {
          reader_.add_needed(*query++, candidates.lists);
        }
      }
      if (pending.empty() || stop != Stop::none) break;
      candidates.needed = candidates.lists.size();
      for (const Query query : demand.upcoming) {
        if (candidates.lists.size() < enough && lists_at_once() > 1)
          reader_.add_needed(query, candidates.lists);
      }
    }
    if (candidates.needed == 0) continue;  // Another process has just stored the lists.
    const std::uint64_t before = allowance.spent();
    stop = run_round(candidates, std::min(connections_, candidates.needed), allowance);
    // A round serves many queries, and its whole cost is charged to the most urgent one.
    counter_.add_cost(pending.front(), static_cast<std::uint32_t>(allowance.spent() - before));
  }
  return {{pending.begin(), pending.end()}, stop};
}

Stop RoundScheduler::read_next_pages(std::span<const Step> steps, std::uint64_t most_requests) {
  BatchFetcher::Candidates candidates{.needed = steps.size()};
  for (const Step& step : steps)
    candidates.lists.push_back({step.query, NeededList::Amount::next_page});
  const auto has_grown = [&](const Step& step) {
    return cache_.lists.find(step.query, DraftUse::include).goes_beyond(step.pages_known);
  };
  const CallAllowance allowance(counter_, most_requests);
  Stop stop = Stop::none;
  while (stop == Stop::none && std::ranges::none_of(steps, has_grown))
    stop = run_round(candidates, 1, allowance);
  return stop;
}

// Only the first job waits for a locked list, which keeps the rounds from spinning while another
// process has them all. It also has a key, so that its failed attempts carry over to the next run.
Stop RoundScheduler::run_round(const BatchFetcher::Candidates& candidates, std::size_t batches,
                               const CallAllowance& allowance) {
  using IfAllLocked = BatchFetcher::IfAllLocked;
  return runner_.run_all(batches, batches, allowance.left(), [&](std::size_t job) {
    const bool is_first = job == 0;
    runner_.jobs().start(
        is_first ? internal_key("round") : JobPool::no_key, [&](RequestTracker& tracker) {
          return fetcher_.fetch(
              candidates, is_first ? IfAllLocked::wait_for_first : IfAllLocked::give_up, tracker);
        });
  });
}

}  // namespace wormpath
