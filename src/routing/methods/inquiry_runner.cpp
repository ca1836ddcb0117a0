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
  network_.knowledge.cache_policy().expect_inquiries(inquiries.size());
  Audit audit(inquiries, options.audit, network_.core_grower.random_seed());
  BatchReport report;
  const RoutedSink deliver = [&](std::size_t index, const Ends& ends, const Answer& answer) {
    audit.note(index, ends, answer);
    sink(index, answer);
    ++report.answered;
  };
  report.stop = options.budget && may_plan_ ? route_by_plan(inquiries, audit.size(), deliver)
                                            : route_in_order(*this, inquiries, deliver);
  if (options.audit > 0 && !ends_run(report.stop)) {
    Prover prover(network_.gateway);
    const Stop stop = audit.run(prover, network_.monitor, report.audit.emplace());
    if (ends_run(stop)) report.stop = stop;
  }
  return report;
}

Stop InquiryRunner::route_by_plan(std::span<const Inquiry> inquiries, std::size_t audited,
                                  const RoutedSink& sink) {
  PlannedBatch batch(network_.gateway, network_.monitor, inquiries);
  const Stop stop = spend_by_plan(batch, audited);
  if (!ends_run(stop)) batch.deliver(sink, route_seconds_);
  return stop;
}

}  // namespace wormpath
