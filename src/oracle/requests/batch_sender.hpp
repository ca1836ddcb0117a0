#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/cache.hpp"
#include "oracle/requests/batch_failures.hpp"
#include "oracle/requests/batch_size.hpp"
#include "oracle/requests/optional_requester.hpp"

namespace wormpath {

/// Sends batches, which are requests for the lists of several nodes, and learns from their failures
/// how many nodes the next batch may have. A list that no batch can bring is left to be fetched by
/// a request of its own.
class BatchSender {
 public:
  BatchSender(const Endpoint& endpoint, Cache& cache, Requester& requester,
              OptionalRequester& optional, ApiHealth& health);

  /// Returns how many nodes a batch may have at present, or zero if batches cannot be used.
  std::size_t size() const;
  /// Returns how many nodes a batch that includes this node may have. That is less than `size()` if
  /// batches with the node have failed.
  std::size_t size_with(const Profile& node) const;
  /// Keeps the node out of all further batches.
  void exclude(const Profile& node) { limit_size_with(node, 0); }
  /// Whether some list in the store has come, or may yet come, from a batch.
  bool may_have_batched_lists() const;

  /// Drops questions from the end if the URL would be too long for common servers.
  void trim(std::vector<Question>& questions) const;
  /// Returns one reply for each question. The arguments must outlive the task.
  Task<std::vector<Reply>> ask(std::span<const Question> questions, RequestTracker& tracker);

 private:
  void limit_size_with(const Profile& node, std::size_t nodes);
  void learn_from(std::span<const Question> questions, const std::vector<Reply>& replies);
  /// Whether the replies show that batches cannot work on this server or with this token.
  bool cannot_work(const std::vector<Reply>& replies, std::size_t nodes) const;
  /// Stops sending batches for a few minutes.
  void pause(const std::string& why);
  /// Stops sending batches for the rest of the run, or only pauses if some have worked in it.
  void disable(const std::string& why);

  const Endpoint& endpoint_;
  const ListBatchConfig& config_;
  Cache& cache_;
  Requester& requester_;
  OptionalRequester& optional_;
  ApiHealth& health_;
  BatchSize size_;
  BatchFailures failures_;
  bool enabled_;
  bool has_worked_ = false;
  int single_node_failures_ = 0;  ///< Counts the batches of one node that have failed in a row.
  Instant paused_until_ = Instant::min();
};

}  // namespace wormpath
