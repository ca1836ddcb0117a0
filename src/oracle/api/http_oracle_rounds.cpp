// HttpOracle: fetching round by round, where one request serves several lists or one list takes
// several others.
#include <algorithm>
#include <list>

#include "oracle/api/http_oracle.hpp"

namespace wormpath {

Stop HttpOracle::read_round(const BatchFetcher::Order& order, std::size_t jobs,
                            std::uint64_t allowance) {
  // Under this key, failed attempts are handed on to the next run with a budget.
  const std::uint64_t first_job = lock_key(std::string("\nround"));
  return runner_.run_all(jobs, jobs, allowance, [&](std::size_t job) {
    runner_.jobs().start(job == 0 ? first_job : 0, true,
                         [&](Bill& bill) { return batches_.read(order, job == 0, bill); }, {});
  });
}

Stop HttpOracle::fetch_in_rounds(const Demand& demand, const Delivery& delivery) {
  const std::size_t connections = endpoint_->config().limits.concurrency;
  const std::uint64_t start = spend().requests;
  std::list<Query> open(demand.wanted.begin(), demand.wanted.end());
  Stop stop = Stop::none;
  for (;;) {
    // Twice what a round can take, since a node has two lists.
    const std::size_t enough = 2 * connections * lists_at_once();
    BatchFetcher::Order order;
    {
      const Snapshot snapshot(cache_.tables.store.database());
      for (auto query = open.begin(); query != open.end() && order.lists.size() < enough;) {
        if (deliver(*query, delivery, false)) {
          query = open.erase(query);
        } else {
          reader_.add_needs(*query++, order.lists);
        }
      }
      if (open.empty() || stop != Stop::none) break;
      order.needed = order.lists.size();
      for (const Query query : demand.upcoming) {
        if (order.lists.size() < enough && lists_at_once() > 1)
          reader_.add_needs(query, order.lists);
      }
    }
    if (order.needed == 0) continue;  // Another process has just brought them.
    const std::uint64_t before = spend().requests;
    stop =
        read_round(order, std::min(connections, order.needed), demand.allowance - (before - start));
    unbilled_[lock_key(open.front())] += static_cast<std::uint32_t>(spend().requests - before);
  }
  for (const Query query : open) deliver(query, delivery, true);
  return open.empty() ? Stop::none : stop;
}

Stop HttpOracle::read_together(std::span<const Step> steps, std::uint64_t allowance) {
  BatchFetcher::Order order{.needed = steps.size()};
  for (const Step& step : steps) order.lists.push_back({step.query, false});
  const std::uint64_t start = spend().requests;
  Stop stop = Stop::none;
  while (stop == Stop::none &&
         std::ranges::none_of(steps, [&](const Step& step) { return is_paid_for(step); }))
    stop = read_round(order, 1, allowance - (spend().requests - start));
  return stop;
}

}  // namespace wormpath
