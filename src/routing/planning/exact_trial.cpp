#include "routing/planning/exact_trial.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "routing/planning/tuning.hpp"

namespace wormpath {
namespace {

using Pair = PlannedBatch::Pair;

/// Returns the share of exact search's work that is done after each pair. Half of the work is taken
/// to go to the pairs and half to their different ends, since pairs with a common end share that.
std::vector<double> shares_done(std::span<Pair* const> pairs) {
  std::unordered_set<std::string_view> ends;
  std::vector<double> shares;
  shares.reserve(pairs.size());
  for (const Pair* pair : pairs) {
    ends.insert({pair->names->source, pair->names->target});
    shares.push_back(static_cast<double>(ends.size()));
  }
  for (std::size_t i = 0; i < shares.size(); ++i) {
    shares[i] = std::midpoint(shares[i] / static_cast<double>(ends.size()),
                              static_cast<double>(i + 1) / static_cast<double>(shares.size()));
  }
  return shares;
}

/// Returns the most that the pairs tried so far may cost, as a share of the budget, if the others
/// are still to have a fair chance of fitting. The cost of a few pairs varies widely, so it is
/// judged as if it had paid for some more.
double affordable_share(const ExactTrial& trial, double share_done, double deviations) {
  const auto cost = [&](double share) { return std::pow(share, trial.cost_exponent); };
  const double margin = 1 + deviations / std::sqrt(static_cast<double>(trial.pairs));
  return 1 / (1 + (1 - cost(share_done)) / cost(margin * share_done));
}

}  // namespace

double ExactTrial::marginal_cost(double spent) const {
  const double pairs_paid = static_cast<double>(pairs) *
                            std::pow(spent / static_cast<double>(requests + 1), 1 / cost_exponent);
  return cost_exponent * spent / pairs_paid;
}

ExactTrial prove_while_all_fit(PlannedBatch& batch, const TrialAllowance& allowance) {
  const std::vector<Pair*>& pairs = batch.live();
  const std::uint64_t start = batch.spent();
  const auto available = static_cast<double>(batch.left());
  ExactTrial trial{.cost_exponent = batch.knowledge.has_steps() ? 1 : tuning::cost_exponent};
  const std::vector<double> done = shares_done(pairs);
  for (Pair* pair : pairs) {
    ++trial.pairs;
    const double share = affordable_share(trial, done[trial.pairs - 1], allowance.deviations);
    const auto allowed =
        static_cast<std::uint64_t>(std::max(allowance.requests, share * available));
    const SpendingLimit limit(batch.budget, allowed - std::min(allowed, trial.requests));
    batch.prove(*pair, 0);
    trial.requests = batch.spent() - start;
    if (!pair->finished) break;
  }
  batch.review();
  return trial;
}

// Each pair gets an equal share, which doubles in every round. A search that is cut off resumes
// later without repeating a request.
void prove_in_rounds(PlannedBatch& batch, std::uint32_t slack) {
  std::vector<Pair*> waiting = batch.live();
  std::uint64_t share = 1 + batch.left() / std::max<std::size_t>(1, waiting.size());
  for (; !waiting.empty() && batch.left() > 0; share *= 2) {
    std::erase_if(waiting, [&](Pair* pair) {
      if (batch.left() == 0 || (slack == any_path && pair->answer.status == Status::found))
        return true;
      const SpendingLimit limit(batch.budget, share);
      batch.prove(*pair, slack);
      return pair->finished || batch.left() > 0;
    });
  }
}

}  // namespace wormpath
