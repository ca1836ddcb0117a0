// The gains of steps can be compared between the pairs of one network, so a priority queue can give
// each request to the pair that gains most from it. Finding a path costs far less than proving it,
// so this stage spends nothing on proofs.
#include "routing/planning/step_stages.hpp"

#include <cmath>
#include <queue>

#include "routing/planning/tuning.hpp"

namespace wormpath {

void shorten_by_steps(PlannedBatch& batch) {
  const std::vector<PlannedBatch::Pair*>& pairs = batch.live();
  std::priority_queue<std::pair<double, std::size_t>> queue;
  for (std::size_t i = 0; i < pairs.size(); ++i) queue.emplace(infinite_gain, pairs.size() - i);
  while (!queue.empty() && batch.left() > 0) {
    const auto [promised, place] = queue.top();
    queue.pop();
    PlannedBatch::Pair& pair = *pairs[pairs.size() - place];
    const std::uint64_t spent = batch.spent();
    const std::size_t length = pair.answer.length();
    const SpendingLimit limit(
        batch.budget, tuning::turn + 2 * (batch.knowledge.steps().tariff().requests_a_test - 1));
    const double gain = batch.shorten(pair);
    if (!pair.finished && gain > 0 && (batch.spent() > spent || pair.answer.length() != length))
      queue.emplace(
          pair.answer.length() != length
              ? infinite_gain
              : gain * std::pow(tuning::weight_per_hop, static_cast<double>(pair.answer.length())),
          place);
  }
}

}  // namespace wormpath
