#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "routing/planning/exact_trial.hpp"

namespace wormpath {

/// Spends a batch's budget so that its paths are as short as possible. It first tries to prove
/// every answer. If that will not fit, it runs a list of stages that suits the kind of network.
///
/// Unless a function returns a reason to end the whole run (`ends_run`), PlannedBatch::deliver can
/// follow it.
class Planner {
 public:
  explicit Planner(PlannedBatch& batch) : batch_(batch), budget_(batch.left()) {}

  /// Spends the budget, except for what proving `audited` pairs afterwards is expected to cost.
  Stop spend(std::size_t audited);
  /// Spends what an audit has left of the budget.
  Stop spend_rest();

  /// One way of spending requests, which runs until it is done or the budget ends.
  struct Stage {
    enum class Aim : std::uint8_t { connect, shorten };

    Aim aim;
    std::string_view work;  ///< It completes the notice "12 requests went to ...".
    void (*run)(PlannedBatch&);
  };

 private:
  std::span<const Stage> stages() const;
  void run_stages(Stage::Aim aim, std::uint64_t held_back);
  void announce_finished() const;
  void notify(const std::string& text) const { batch_.monitor.notice("Plan: " + text); }
  Stop outcome() const;

  PlannedBatch& batch_;
  std::uint64_t budget_;
};

}  // namespace wormpath
