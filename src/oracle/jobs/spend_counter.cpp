#include "oracle/jobs/spend_counter.hpp"

#include <chrono>

namespace wormpath {

Spend SpendCounter::spend() const {
  const Dispatcher::Totals& totals = dispatcher_.totals();
  return {totals.requests, totals.retries, queries_, cache_hits_,
          std::chrono::duration<double>(totals.waited).count()};
}

void SpendCounter::note_query(Query list) {
  if (reader_.paired()) list.direction = Direction::out;
  if (was_queried(list)) return;
  std::vector<bool>& queried = queried_[static_cast<std::size_t>(list.direction)];
  queried.resize(std::max<std::size_t>(queried.size(), list.node + 1));
  queried[list.node] = true;
  ++queries_;
}

void SpendCounter::note_answer_from_cache(Query query) {
  if (!was_queried(query)) ++cache_hits_;
}

std::uint32_t SpendCounter::take_cost(Query query) {
  const auto cost = costs_.extract(lock_key(query));
  return cost.empty() ? 0 : cost.mapped();
}

bool SpendCounter::was_queried(Query query) const {
  const std::vector<bool>& queried = queried_[static_cast<std::size_t>(query.direction)];
  return query.node < queried.size() && queried[query.node];
}

}  // namespace wormpath
