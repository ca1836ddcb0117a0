// A step's chance of showing a shorter path is on one scale for all pairs of a network, so a queue
// can hand each request to the pair that gains most from it. Finding a path costs far less than
// proving it, and so none of this goes to proofs.
#include "routing/planning/step_stages.hpp"

#include <cmath>
#include <queue>

#include "routing/planning/tuning.hpp"

namespace wormpath {

void shorten_by_steps(Campaign& campaign) {
  const std::vector<Campaign::Pair*>& pairs = campaign.live();
  std::priority_queue<std::pair<double, std::size_t>> queue;
  for (std::size_t i = 0; i < pairs.size(); ++i) queue.emplace(priceless, pairs.size() - i);
  while (!queue.empty() && campaign.left() > 0) {
    const auto [promised, place] = queue.top();
    queue.pop();
    Campaign::Pair& pair = *pairs[pairs.size() - place];
    const std::uint64_t spent = campaign.spent();
    const std::size_t length = pair.answer.length();
    const SpendingLimit limit(campaign.budget,
                              tuning::turn + 2 * (campaign.knowledge.tariff().requests_a_test - 1));
    const double gain = campaign.shorten(pair);
    if (!pair.finished && gain > 0 && (campaign.spent() > spent || pair.answer.length() != length))
      queue.emplace(
          pair.answer.length() != length
              ? priceless
              : gain * std::pow(tuning::weight_per_hop, static_cast<double>(pair.answer.length())),
          place);
  }
}

}  // namespace wormpath
