#pragma once

#include <memory>

#include "base/fork.hpp"
#include "routing/methods/strategy.hpp"
#include "routing/planning/audit.hpp"

namespace wormpath {

/// Does the work of a Router, without any locking. It picks the Strategy, times it, and chooses how
/// a batch is run. Experiments use it directly.
class InquiryRunner {
 public:
  InquiryRunner(NetworkState& network, RouteOptions options);

  Stop prepare() { return strategy_->prepare(); }
  Answer& route(Node source, Node target);
  /// Answers an inquiry, even one whose names did not resolve, and adds the time to
  /// `route_seconds`.
  const Answer& route(const Ends& ends);
  /// Returns the answer if it needs no fetching or loading, and else null. Adds the time to
  /// `route_seconds`.
  const Answer* ready_answer(const Ends& ends);
  BatchReport route_batch(std::span<const Inquiry> inquiries, const AnswerSink& sink,
                          const BatchOptions& options);

  NetworkState& network() { return network_; }
  Strategy& strategy() { return *strategy_; }
  double route_seconds() const { return route_seconds_; }
  bool is_inherited() const { return created_in_.is_inherited(); }

 private:
  /// Returns the reason if the audit had to end the whole run.
  std::optional<Stop> run_audit(Audit& audit);
  Stop route_by_plan(std::span<const Inquiry> inquiries, Audit& audit, const RoutedSink& sink);

  NetworkState& network_;
  bool may_plan_;
  bool is_wormhole_;  ///< Whether the method is `e`, `h` or `m`.
  std::unique_ptr<Strategy> strategy_;
  Answer unrouted_;
  double route_seconds_ = 0;
  ProcessStamp created_in_;
};

}  // namespace wormpath
