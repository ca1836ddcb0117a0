#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "store/store.hpp"

namespace wormpath {

/// How many nodes the server takes in one request, as the store remembers it.
///
/// A size is given up only once a smaller one has worked, so that an outage is not taken for a
/// limit. A passing failure is made good by trying twice the size now and then, ever more rarely.
class BatchSize {
 public:
  BatchSize(Store& store, std::size_t most)
      : store_(store),
        most_(most),
        size_(std::clamp<std::size_t>(recall("batch_size", most), 1, most)),
        patience_(recall("batch_patience", least_patience)),
        until_trial_(recall("batch_trial_in", 0)),
        failures_(static_cast<int>(recall("batch_failures", 0))),
        too_heavy_(recall("batch_too_heavy", 0)) {}

  std::size_t get() const {
    if (failures_ > 0) return smaller();
    return until_trial_ == 0 ? std::min(most_, 2 * size_) : size_;
  }

  void note_too_heavy(std::size_t nodes) {
    too_heavy_ = failures_++ == 0 ? nodes : std::min(too_heavy_, nodes);
    save();
  }

  /// Even one node fails, so weight is not the cause.
  void note_outage() {
    failures_ = 0;
    save();
  }

  void note_success(std::size_t nodes) {
    if (failures_ > 0) {
      size_ = smaller();
      failures_ = 0;
      until_trial_ = patience_ = std::min(2 * patience_, most_patience);
    } else if (nodes > size_) {
      size_ = nodes;
      if (size_ == most_) patience_ = least_patience;
    } else if (until_trial_ > 0 && 2 * nodes > size_) {
      --until_trial_;
    } else {
      return;
    }
    save();
  }

 private:
  static constexpr std::size_t least_patience = 32;
  static constexpr std::size_t most_patience = 4096;

  std::size_t recall(const char* key, std::size_t usual) const {
    return static_cast<std::size_t>(store_.meta_number(key).value_or(usual));
  }

  void save() {
    store_.set_meta("batch_size", size_);
    store_.set_meta("batch_patience", patience_);
    store_.set_meta("batch_trial_in", until_trial_);
    store_.set_meta("batch_failures", failures_);
    store_.set_meta("batch_too_heavy", too_heavy_);
  }

  // One failure of a small batch must not bring the size far down.
  std::size_t smaller() const {
    if (too_heavy_ > size_) return size_;
    return std::max({std::size_t{1}, too_heavy_ / 2, size_ >> std::min(failures_, 16)});
  }

  Store& store_;
  std::size_t most_;
  std::size_t size_;
  std::size_t patience_;
  std::size_t until_trial_;  ///< In batches of nearly full size.
  // Since the last success:
  int failures_;
  std::size_t too_heavy_;
};

}  // namespace wormpath
