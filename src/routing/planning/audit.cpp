#include "routing/planning/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "text/hash.hpp"

namespace wormpath {
namespace {

constexpr double z95 = 1.959964;

/// Wilson's score interval, which stays honest when nearly all or none succeed.
Estimate share_of(double successes, double trials) {
  const double share = successes / trials;
  const double pull = z95 * z95 / trials;
  const double centre = (share + pull / 2) / (1 + pull);
  const double margin = z95 * std::sqrt((share * (1 - share) + pull / 4) / trials) / (1 + pull);
  return {share, std::clamp(centre - margin, 0.0, share), std::clamp(centre + margin, share, 1.0)};
}

}  // namespace

Audit::Audit(std::span<const Inquiry> inquiries, std::size_t sample_size, std::uint64_t random_seed)
    : sample_(std::min(sample_size, inquiries.size())) {
  if (sample_.empty()) return;
  std::vector<std::size_t> order(inquiries.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t i = 0; i < sample_.size(); ++i) {
    std::swap(order[i], order[i + mix(mix(random_seed) + i) % (order.size() - i)]);
    positions_.emplace(order[i], i);
  }
}

void Audit::note(std::size_t index, const Ends& ends, const Answer& answer) {
  const auto position = positions_.find(index);
  if (position == positions_.end() || answer.status != Status::found) return;
  sample_[position->second] = {*ends.source.node, *ends.target.node, answer.length()};
}

Stop Audit::run(Prover& prover, const Monitor& monitor, AuditReport& report) const {
  std::vector<std::size_t> errors;
  Stop stop = Stop::none;
  report.sampled = sample_.size();
  for (std::size_t i = 0; i < sample_.size() && stop == Stop::none; ++i) {
    const auto& [source, target, length] = sample_[i];
    stop = monitor.checkpoint("audit", i, sample_.size());
    if (!length || stop != Stop::none) continue;
    const Answer& truth = prover.prove(source, target, 0);
    report.requests += truth.requests;
    // Going on past the budget would add only the pairs that are cheap to prove, a biased few.
    stop = truth.stop;
    if (truth.exact()) errors.push_back(*length - std::min(*length, truth.length()));
  }
  summarize_errors(errors, report);
  return stop;
}

void summarize_errors(std::span<const std::size_t> errors, AuditReport& report) {
  report.solved = errors.size();
  if (errors.empty()) return;
  const auto count = static_cast<double>(errors.size());
  const auto right = static_cast<double>(std::ranges::count(errors, std::size_t{0}));
  report.exact_share = share_of(right, count);

  const double mean = std::accumulate(errors.begin(), errors.end(), 0.0) / count;
  double squares = 0;
  for (const std::size_t error : errors) squares += std::pow(static_cast<double>(error) - mean, 2);
  const double margin = z95 * std::sqrt(squares / std::max(1.0, count - 1) / count);
  // With few wrong answers the normal interval shrinks to nothing. Each wrong answer is off by at
  // least a hop, so the interval of the share that is wrong sets a floor under both of its ends.
  const double hops_when_wrong = right < count ? mean * count / (count - right) : 1;
  report.mean_error = {mean, std::max(mean - margin, 1 - report.exact_share.high),
                       std::max(mean + margin, (1 - report.exact_share.low) * hops_when_wrong)};
}

}  // namespace wormpath
