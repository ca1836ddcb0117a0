// All of a Router's locking is here. An inquiry is first tried under the shared lock, by reading
// alone; if that does not do, the lock is let go and the inquiry starts anew under the exclusive
// one.
#include "wormpath/router.hpp"

#include <mutex>

#include "routing/methods/inquirer.hpp"

namespace wormpath {

namespace {

void begin_single_inquiry(NetworkState& network) {
  network.knowledge.expect(1);
  network.gateway.make_room();
}

}  // namespace

Router::Router(Network& network, RouteOptions options) {
  const std::shared_lock lock(network.state_->mutex);
  inquirer_ = std::make_unique<Inquirer>(*network.state_, std::move(options));
}

Router::~Router() = default;
Router::Router(Router&&) noexcept = default;
Router& Router::operator=(Router&&) noexcept = default;

Answer Router::route(const Inquiry& inquiry) {
  NetworkState& network = inquirer_->network();
  std::vector<Ends> ends;
  {
    const std::unique_lock lock(network.mutex);
    ends = resolve_ends(network.gateway, {&inquiry, 1});
  }
  {
    const std::shared_lock lock(network.mutex);
    if (const Answer* answer = inquirer_->ready_answer(ends.front())) return *answer;
  }
  const std::unique_lock lock(network.mutex);
  begin_single_inquiry(network);
  return inquirer_->route(ends.front());
}

const Answer& Router::route(Node source, Node target) {
  {
    const std::shared_lock lock(inquirer_->network().mutex);
    if (const Answer* answer = inquirer_->strategy().ready_answer(source, target)) return *answer;
  }
  const std::unique_lock lock(inquirer_->network().mutex);
  begin_single_inquiry(inquirer_->network());
  return inquirer_->route(source, target);
}

BatchReport Router::route_batch(std::span<const Inquiry> inquiries, const AnswerSink& sink,
                                const BatchOptions& options) {
  const std::unique_lock lock(inquirer_->network().mutex);
  return inquirer_->route_batch(inquiries, sink, options);
}

double Router::route_seconds() const {
  return inquirer_->route_seconds();
}

}  // namespace wormpath
