#include "routing/methods/inquiry_runner.hpp"

#include "base/stop.hpp"
#include "base/stopwatch.hpp"
#include "routing/methods/all_paths_method.hpp"
#include "routing/methods/auto_method.hpp"
#include "routing/methods/exact_method.hpp"
#include "routing/methods/ordered_batch.hpp"
#include "routing/methods/wormhole_method.hpp"
#include "routing/planning/audit.hpp"
#include "routing/planning/planner.hpp"

namespace wormpath {
namespace {

std::unique_ptr<Strategy> strategy_for(NetworkState& network, RouteOptions options) {
  const bool automatic = options.method == Method::automatic;
  if (options.all_paths) {
    if ((!automatic && options.method != Method::exact) || options.max_error.value_or(0) > 0) {
      throw Error(ErrorKind::usage,
                  "$(all) takes exact search; leave out $(max_error), and $(method) e, h or m");
    }
    return std::make_unique<AllPathsMethod>(network, options);
  }
  if (automatic && !options.max_error) return std::make_unique<AutoMethod>(network);
  if (automatic || options.method == Method::exact)
    return std::make_unique<ExactMethod>(network, options.max_error.value_or(0));
  return std::make_unique<WormholeMethod>(network, std::move(options));
}

}  // namespace

InquiryRunner::InquiryRunner(NetworkState& network, RouteOptions options)
    : network_(network),
      may_plan_(options.method == Method::automatic && !options.max_error && !options.all_paths),
      is_wormhole_(options.method != Method::automatic && options.method != Method::exact),
      strategy_(strategy_for(network, std::move(options))) {}

Answer& InquiryRunner::route(Node source, Node target) {
  if (const Stop stop = prepare(); stop != Stop::none) return unrouted_ = {.stop = stop};
  return strategy_->route(source, target);
}

const Answer& InquiryRunner::route(const Ends& ends) {
  if (!ends.known()) return unrouted_ = unresolved_answer(ends);
  if (const Stop stop = prepare(); stop != Stop::none) return unrouted_ = {.stop = stop};
  const auto aside = [&] {
    return network_.gateway.waiting_seconds() + network_.knowledge.loader().seconds();
  };
  const double aside_before = aside();
  const Stopwatch watch;
  Answer& answer = strategy_->route(*ends.source.node, *ends.target.node);
  route_seconds_ += watch.seconds() - (aside() - aside_before);
  add_ends(ends, answer);
  return answer;
}

const Answer* InquiryRunner::ready_answer(const Ends& ends) {
  if (!ends.known()) return nullptr;
  const Stopwatch watch;
  Answer* answer = strategy_->ready_answer(*ends.source.node, *ends.target.node);
  route_seconds_ += watch.seconds();
  if (answer != nullptr) add_ends(ends, *answer);
  return answer;
}

BatchReport InquiryRunner::route_batch(std::span<const Inquiry> inquiries, const AnswerSink& sink,
                                       const BatchOptions& options) {
  const SpendingLimit limit(network_.gateway.budget(), options.budget.value_or(unlimited));
  network_.knowledge.cache_policy().evict_if_grown();
  // A search by steps is hardly faster once the whole cache is loaded, so a user who asks one
  // question at a time is never kept waiting for that.
  if (inquiries.size() > 1 || is_wormhole_ || !network_.knowledge.has_steps())
    network_.knowledge.cache_policy().expect_inquiries(inquiries.size());
  Audit audit(inquiries.size(), options.audit, network_.core_grower.random_seed());
  const bool is_planned = options.budget && may_plan_;
  BatchReport report;
  const RoutedSink deliver = [&](std::size_t index, const Ends& /*ends*/, const Answer& answer) {
    is_planned ? audit.revise(index, answer) : audit.note(index, answer);
    sink(index, answer);
    ++report.answered;
  };
  if (is_planned) {
    report.stop = route_by_plan(inquiries, audit, deliver);
  } else {
    report.stop = route_in_order(*this, inquiries, deliver);
    if (!ends_run(report.stop)) report.stop = run_audit(audit).value_or(report.stop);
  }
  if (options.audit > 0 && !ends_run(report.stop)) report.audit = audit.report();
  return report;
}

std::optional<Stop> InquiryRunner::run_audit(Audit& audit) {
  if (audit.size() == 0) return std::nullopt;
  Prover prover(network_.gateway);
  const Stop stop = audit.run(prover, network_.monitor);
  return ends_run(stop) ? std::optional(stop) : std::nullopt;
}

// The audit comes before the answers are delivered, so that they gain from what it fetches and from
// the requests that it leaves.
Stop InquiryRunner::route_by_plan(std::span<const Inquiry> inquiries, Audit& audit,
                                  const RoutedSink& sink) {
  PlannedBatch batch(network_.gateway, network_.monitor, inquiries);
  Planner planner(batch);
  Stop stop = planner.spend(audit.size());
  if (!ends_run(stop) && audit.size() > 0) {
    batch.deliver([&](std::size_t index, const Ends& /*ends*/,
                      const Answer& answer) { audit.note(index, answer); },
                  route_seconds_);
    const std::optional<Stop> failure = run_audit(audit);
    stop = failure ? *failure : planner.spend_rest();
  }
  if (!ends_run(stop)) batch.deliver(sink, route_seconds_);
  return stop;
}

}  // namespace wormpath
