#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/monitor.hpp"
#include "routing/planning/error_estimate.hpp"
#include "routing/search/prover.hpp"

namespace wormpath {

/// Measures how much too long a batch's paths are. A proven path has no error, so only the others
/// are sampled and solved exactly.
///
/// Call `note` for every answer, and then `run`. If answers improve after that, call `revise` for
/// each, so that the report describes the answers that the user gets.
class Audit {
 public:
  Audit(std::size_t inquiries, std::size_t sample_size, std::uint64_t random_seed);

  /// The most pairs that `run` solves.
  std::size_t size() const { return sample_size_; }
  void note(std::size_t index, const Answer& answer);
  Stop run(Prover& prover, const Monitor& monitor);
  void revise(std::size_t index, const Answer& answer);
  AuditReport report() const;

 private:
  struct PathEnds {
    Node source = 0;
    Node target = 0;
  };

  std::size_t sample_size_;
  std::uint64_t random_seed_;
  /// These two have an entry for each inquiry, unless `sample_size_` is zero.
  std::vector<AuditedPair> pairs_;
  std::vector<PathEnds> ends_;
  std::uint64_t requests_ = 0;
};

}  // namespace wormpath
