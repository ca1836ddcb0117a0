#pragma once

#include <unordered_map>
#include <vector>

#include "base/monitor.hpp"
#include "routing/search/prover.hpp"

namespace wormpath {

/// Measures a batch's error on a random sample of its pairs. The sample is solved exactly only
/// after every answer has been given, so the audit's own fetches cannot make the answers look
/// better than they were.
class Audit {
 public:
  Audit(std::span<const Inquiry> inquiries, std::size_t sample_size, std::uint64_t random_seed);

  std::size_t size() const { return sample_.size(); }
  /// Records the answer to the inquiry at `index`, if that inquiry is in the sample.
  void note(std::size_t index, const Ends& ends, const Answer& answer);
  /// Solves the sampled pairs exactly, and fills in the report.
  Stop run(Prover& prover, const Monitor& monitor, AuditReport& report) const;

 private:
  struct Sampled {
    Node source = 0;
    Node target = 0;
    std::optional<std::size_t> length;  ///< This is empty if the batch found no path to judge.
  };

  std::vector<Sampled> sample_;  ///< The order is random, so that any prefix is a fair sample too.
  std::unordered_map<std::size_t, std::size_t> positions_;
};

/// The least and the most hops by which an answer may be longer than the shortest path.
struct ErrorRange {
  std::size_t least = 0;
  std::size_t most = 0;
};

/// Fills in the report's counts and estimates.
void summarize_errors(std::span<const ErrorRange> errors, AuditReport& report);

}  // namespace wormpath
