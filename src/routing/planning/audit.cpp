#include "routing/planning/audit.hpp"

#include <algorithm>

#include "text/hash.hpp"

namespace wormpath {

Audit::Audit(std::size_t inquiries, std::size_t sample_size, std::uint64_t random_seed)
    : sample_size_(std::min(sample_size, inquiries)),
      random_seed_(random_seed),
      pairs_(sample_size_ > 0 ? inquiries : 0),
      ends_(pairs_.size()) {}

void Audit::note(std::size_t index, const Answer& answer) {
  if (pairs_.empty()) return;
  revise(index, answer);
  if (answer.status != Status::found || answer.exact()) return;
  pairs_[index].unproven_length = pairs_[index].length;
  ends_[index] = {answer.path.front(), answer.path.back()};
}

void Audit::revise(std::size_t index, const Answer& answer) {
  if (pairs_.empty()) return;
  AuditedPair& pair = pairs_[index];
  pair.length.reset();
  if (answer.status != Status::found) return;
  pair.length = static_cast<std::uint32_t>(answer.length());
  pair.narrow(answer.lower_bound, *pair.length);
}

Stop Audit::run(Prover& prover, const Monitor& monitor) {
  std::vector<std::size_t> unproven;
  for (std::size_t index = 0; index < pairs_.size(); ++index) {
    if (pairs_[index].unproven_length) unproven.push_back(index);
  }
  const std::size_t size = std::min(sample_size_, unproven.size());
  Stop stop = Stop::none;
  // The order is random, so the sample is fair wherever the budget ends. Continuing after that
  // would add only pairs that are cheap to prove.
  for (std::size_t i = 0; i < size && stop == Stop::none; ++i) {
    stop = monitor.checkpoint("audit", i, size);
    if (stop != Stop::none) break;
    std::swap(unproven[i], unproven[i + mix(mix(random_seed_) + i) % (unproven.size() - i)]);
    const auto [source, target] = ends_[unproven[i]];
    const Answer& truth = prover.prove(source, target, 0);
    requests_ += truth.requests;
    stop = truth.stop;
    AuditedPair& pair = pairs_[unproven[i]];
    pair.is_sampled = true;
    pair.narrow(truth.lower_bound, truth.path.empty() ? pair.most_distance
                                                      : static_cast<std::uint32_t>(truth.length()));
  }
  return stop;
}

// A proven path counts as a solved member of the sample if too few paths are unproven to fill it.
AuditReport Audit::report() const {
  AuditReport report = estimate_errors(pairs_);
  const std::size_t proven_in_sample =
      std::min(report.proven, sample_size_ - std::min(sample_size_, report.unproven));
  report.sampled = sample_size_;
  report.judged = report.checked + proven_in_sample;
  report.solved += proven_in_sample;
  report.requests = requests_;
  return report;
}

}  // namespace wormpath
