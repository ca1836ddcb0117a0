#include "routing/planning/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "text/hash.hpp"

namespace wormpath {
namespace {

constexpr double z95 = 1.959964;

/// Computes Wilson's score interval, which stays accurate when nearly all or none of the trials
/// succeed.
Estimate share_of(double successes, double trials) {
  const double share = successes / trials;
  const double pull = z95 * z95 / trials;
  const double centre = (share + pull / 2) / (1 + pull);
  const double margin = z95 * std::sqrt((share * (1 - share) + pull / 4) / trials) / (1 + pull);
  return {share, std::clamp(centre - margin, 0.0, share), std::clamp(centre + margin, share, 1.0)};
}

struct Estimates {
  Estimate exact_share;
  Estimate mean_error;
};

Estimates estimate(std::span<const ErrorRange> ranges, std::size_t ErrorRange::*end) {
  const auto count = static_cast<double>(ranges.size());
  const auto right = static_cast<double>(std::ranges::count(ranges, std::size_t{0}, end));
  const Estimate share = share_of(right, count);

  double mean = 0;
  for (const ErrorRange& range : ranges) mean += static_cast<double>(range.*end) / count;
  double squares = 0;
  for (const ErrorRange& range : ranges)
    squares += std::pow(static_cast<double>(range.*end) - mean, 2);
  const double margin = z95 * std::sqrt(squares / std::max(1.0, count - 1) / count);
  // With few wrong answers the normal interval shrinks to nothing. Each wrong answer is off by at
  // least a hop, so the interval of the share that is wrong sets a floor under both of its ends.
  const double hops_when_wrong = right < count ? mean * count / (count - right) : 1;
  return {share,
          {mean, std::max(mean - margin, 1 - share.high),
           std::max(mean + margin, (1 - share.low) * hops_when_wrong)}};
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
  std::vector<ErrorRange> errors;
  Stop stop = Stop::none;
  report.sampled = sample_.size();
  for (std::size_t i = 0; i < sample_.size() && stop == Stop::none; ++i) {
    const auto& [source, target, length] = sample_[i];
    stop = monitor.checkpoint("audit", i, sample_.size());
    if (!length || stop != Stop::none) continue;
    const Answer& truth = prover.prove(source, target, 0);
    report.requests += truth.requests;
    // Continuing after the budget is spent would add only pairs that are cheap to prove, and so
    // bias the sample.
    stop = truth.stop;
    const std::size_t best = truth.path.empty() ? *length : std::min(*length, truth.length());
    errors.push_back({*length - best, *length - std::min<std::size_t>(best, truth.lower_bound)});
  }
  summarize_errors(errors, report);
  return stop;
}

void summarize_errors(std::span<const ErrorRange> errors, AuditReport& report) {
  report.judged = errors.size();
  report.solved = static_cast<std::size_t>(
      std::ranges::count_if(errors, [](ErrorRange range) { return range.least == range.most; }));
  if (errors.empty()) return;
  const Estimates best = estimate(errors, &ErrorRange::least);
  const Estimates worst = estimate(errors, &ErrorRange::most);
  report.exact_share = {best.exact_share.value, worst.exact_share.low, best.exact_share.high};
  report.mean_error = {best.mean_error.value, best.mean_error.low,
                       std::max(best.mean_error.high, worst.mean_error.high)};
}

}  // namespace wormpath
