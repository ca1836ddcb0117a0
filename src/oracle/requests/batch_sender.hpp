#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/cache.hpp"
#include "oracle/requests/api_health.hpp"
#include "oracle/requests/batch_size.hpp"

namespace wormpath {

/// Sends requests about several nodes' lists, and learns from those that fail how many nodes the
/// next may have. Whatever a batch cannot bring is left to the list's own request.
class BatchSender {
 public:
  BatchSender(const Endpoint& endpoint, Cache& cache, ApiHealth& health);

  /// Nodes a request just now; zero if there are no batches.
  std::size_t size() const;
  /// The same for a batch that has this node in it, which is less if such batches have failed.
  std::size_t size_with(const Profile& node) const;
  void keep_out(const Profile& node) { limit(node, 0); }
  /// Whether some list in the store has come, or may yet come, by a batch.
  bool has_been_used() const;

  /// Drops questions from the end if the URL would be too long for common servers.
  void trim(std::vector<Question>& questions) const;
  /// The arguments must outlive the task.
  Task<std::vector<Reply>> ask(std::span<const Question> questions, Bill& bill);

 private:
  void limit(const Profile& node, std::size_t nodes);
  void learn(std::span<const Question> questions, const std::vector<Reply>& replies);
  void go_without(const std::string& why, bool for_good);

  const Endpoint& endpoint_;
  const ListBatchConfig& config_;
  Cache& cache_;
  ApiHealth& health_;
  BatchSize size_;
  bool offered_;
  bool has_worked_ = false;
  int lone_failures_ = 0;  ///< Of batches of one node, in a row.
  Instant paused_until_ = Instant::min();
};

}  // namespace wormpath
