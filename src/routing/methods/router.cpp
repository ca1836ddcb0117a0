// A Router takes NetworkState::mutex only in this file. An inquiry is first tried under the shared
// lock, without changing anything. If that gives no answer, the lock is released and the inquiry
// starts again under the exclusive lock. Looking up names and running a batch always take the
// exclusive lock.
#include "wormpath/router.hpp"

#include <mutex>
#include <shared_mutex>
#include <tuple>

#include "routing/methods/inquiry_runner.hpp"

namespace wormpath {

namespace {

void begin_single_inquiry(NetworkState& network) {
  network.knowledge.cache_policy().evict_if_grown();
  network.knowledge.cache_policy().expect_inquiries(1);
  network.gateway.evict_if_due();
}

}  // namespace

Router::Router(Network& network, RouteOptions options) {
  const std::shared_lock lock(network.state_->mutex);
  runner_ = std::make_unique<InquiryRunner>(*network.state_, std::move(options));
}

// A thread of the parent process may have been changing an inherited runner, so it is not
// destroyed.
Router::~Router() {
  if (runner_ && runner_->is_inherited()) std::ignore = runner_.release();
}

Router::Router(Router&&) noexcept = default;
Router& Router::operator=(Router&&) noexcept = default;

Answer Router::route(const Inquiry& inquiry) {
  NetworkState& network = runner_->network();
  std::vector<Ends> ends;
  {
    const std::unique_lock lock(network.mutex);
    ends = resolve_ends(network.gateway, {&inquiry, 1});
  }
  {
    const std::shared_lock lock(network.mutex);
    if (const Answer* answer = runner_->ready_answer(ends.front())) return *answer;
  }
  const std::unique_lock lock(network.mutex);
  begin_single_inquiry(network);
  return runner_->route(ends.front());
}

const Answer& Router::route(Node source, Node target) {
  {
    const std::shared_lock lock(runner_->network().mutex);
    if (const Answer* answer = runner_->strategy().ready_answer(source, target)) return *answer;
  }
  const std::unique_lock lock(runner_->network().mutex);
  begin_single_inquiry(runner_->network());
  return runner_->route(source, target);
}

BatchReport Router::route_batch(std::span<const Inquiry> inquiries, const AnswerSink& sink,
                                const BatchOptions& options) {
  const std::unique_lock lock(runner_->network().mutex);
  return runner_->route_batch(inquiries, sink, options);
}

double Router::route_seconds() const {
  return runner_->route_seconds();
}

}  // namespace wormpath
