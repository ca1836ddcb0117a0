#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "store/store.hpp"

namespace wormpath {

/// Estimates how many nodes the server accepts in one batch (a request for many nodes' lists), and
/// keeps the estimate in the store.
///
/// The estimate is lowered only once a smaller batch has worked, so that an outage is not mistaken
/// for a limit. To recover from a temporary failure, a batch of twice the size is tried from time
/// to time, at growing intervals.
class BatchSize {
 public:
  BatchSize(Store& store, std::size_t most)
      : store_(store),
        most_(most),
        size_(std::clamp<std::size_t>(load("batch_size", most), 1, most)),
        trial_interval_(load("batch_patience", shortest_trial_interval)),
        until_trial_(load("batch_trial_in", 0)),
        failures_(static_cast<int>(load("batch_failures", 0))),
        too_heavy_(load("batch_too_heavy", 0)) {}

  std::size_t get() const {
    if (failures_ > 0) return smaller();
    return until_trial_ == 0 ? std::min(most_, 2 * size_) : size_;
  }

  /// Records that a batch of so many nodes timed out, or was refused as too expensive.
  void note_too_heavy(std::size_t nodes) {
    too_heavy_ = failures_++ == 0 ? nodes : std::min(too_heavy_, nodes);
    save();
  }

  /// Records that even a batch of one node failed, so size did not cause the latest failures.
  void note_outage() {
    failures_ = 0;
    save();
  }

  void note_success(std::size_t nodes) {
    if (failures_ > 0) {
      size_ = smaller();
      failures_ = 0;
      until_trial_ = trial_interval_ = std::min(2 * trial_interval_, longest_trial_interval);
    } else if (nodes > size_) {
      size_ = nodes;
      if (size_ == most_) trial_interval_ = shortest_trial_interval;
    } else if (until_trial_ > 0 && 2 * nodes > size_) {
      --until_trial_;
    } else {
      return;
    }
    save();
  }

 private:
  static constexpr std::size_t shortest_trial_interval = 32;
  static constexpr std::size_t longest_trial_interval = 4096;

  std::size_t load(const char* key, std::size_t fallback) const {
    return static_cast<std::size_t>(store_.meta_number(key).value_or(fallback));
  }

  void save() {
    store_.set_meta("batch_size", size_);
    store_.set_meta("batch_patience", trial_interval_);
    store_.set_meta("batch_trial_in", until_trial_);
    store_.set_meta("batch_failures", failures_);
    store_.set_meta("batch_too_heavy", too_heavy_);
  }

  // Returns the size to try after a failure. It at most halves with each failure, so that one
  // failure of a small batch does not bring it far down.
  std::size_t smaller() const {
    if (too_heavy_ > size_) return size_;
    return std::max({std::size_t{1}, too_heavy_ / 2, size_ >> std::min(failures_, 16)});
  }

  Store& store_;
  std::size_t most_;
  std::size_t size_;
  std::size_t trial_interval_;
  std::size_t until_trial_;  ///< The nearly full batches to send before trying a larger one.
  // These two describe the batches that were too heavy since the last success.
  int failures_;
  std::size_t too_heavy_;  ///< The size of the smallest batch that was too heavy.
};

}  // namespace wormpath
