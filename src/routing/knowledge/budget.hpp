#pragma once

#include <algorithm>
#include <cstdint>

#include "wormpath/oracle.hpp"

namespace wormpath {

/// Counts the requests that routing has spent, and how many more it may spend. Gateway charges it.
class Budget {
 public:
  void charge(std::uint64_t requests) { spent_ += requests; }
  std::uint64_t spent() const { return spent_; }
  std::uint64_t left() const {
    return ceiling_ == unlimited ? unlimited : ceiling_ - std::min(ceiling_, spent_);
  }

 private:
  friend class SpendingLimit;
  std::uint64_t spent_ = 0;
  std::uint64_t ceiling_ = unlimited;
};

/// Allows at most `further_requests` more requests while it lives. It never raises an existing
/// limit.
class SpendingLimit {
 public:
  SpendingLimit(Budget& budget, std::uint64_t further_requests)
      : budget_(budget), previous_(budget.ceiling_) {
    if (further_requests < budget.left()) budget.ceiling_ = budget.spent_ + further_requests;
  }
  ~SpendingLimit() { budget_.ceiling_ = previous_; }
  SpendingLimit(const SpendingLimit&) = delete;
  SpendingLimit& operator=(const SpendingLimit&) = delete;

 private:
  Budget& budget_;
  std::uint64_t previous_;
};

}  // namespace wormpath
