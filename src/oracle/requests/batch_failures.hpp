// Finds the cause of failed batches, for BatchSender.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "endpoint/reply.hpp"

namespace wormpath {

/// Whether the replies to a batch say in any way that it timed out or was too expensive.
bool is_too_heavy(const std::vector<Reply>& replies);

/// Recognizes causes of failure that no single reply names, but that a series of batches shows.
class BatchFailures {
 public:
  /// Records the replies to a batch of so many nodes. `attempt` is `retry` if any of the nodes has
  /// been in a batch that failed.
  void note(std::span<const Question> questions, const std::vector<Reply>& replies,
            std::size_t nodes, AttemptKind attempt);

  /// Whether the latest batch failed because of its size. One bad node cannot explain the failure
  /// of batches that have no node in common.
  bool point_to_size() const { return latest_failed_ && unrelated_failures_ >= 2; }
  /// Whether several batches in a row were answered, but gave nothing for any node known to exist.
  bool reject_every_node() const { return useless_batches_ >= 3; }

 private:
  bool latest_failed_ = false;
  // These two members describe the failures since a batch of the same size last worked.
  int unrelated_failures_ = 0;
  std::size_t smallest_failed_ = 0;
  int useless_batches_ = 0;
};

}  // namespace wormpath
