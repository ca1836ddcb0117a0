#include "http/dispatcher.hpp"

#include <algorithm>

namespace wormpath {
namespace {

using namespace std::chrono_literals;

// This is short enough that Ctrl-C and the progress bar respond at once.
constexpr Duration max_blocking_time = 100ms;

}  // namespace

Dispatcher::Turn::Turn(Dispatcher& dispatcher, Duration delay, const Request* request,
                       RequestTracker* tracker, AttemptKind attempt)
    : dispatcher_(dispatcher),
      due_(dispatcher.clock_.uptime() + delay),
      request_(request),
      tracker_(tracker),
      attempt_(attempt) {}

Dispatcher::Turn::~Turn() {
  dispatcher_.waiting_.remove(this);
  dispatcher_.reserved_.remove(this);
  std::erase_if(dispatcher_.in_flight_,
                [this](const auto& flight) { return flight.second == this; });
}

void Dispatcher::Turn::await_suspend(std::coroutine_handle<> waiter) {
  waiter_ = waiter;
  dispatcher_.waiting_.push_back(this);
}

void Dispatcher::Turn::report(const RateLimiter::Result& result) {
  if (response.reached_server()) {
    dispatcher_.limiter_.release(permit_, result);
    return;
  }
  dispatcher_.limiter_.cancel(permit_, attempt_);
  --dispatcher_.totals_.requests;
  dispatcher_.totals_.retries -= static_cast<std::uint64_t>(attempt_ == AttemptKind::retry);
  --tracker_->requests;
}

Dispatcher::Dispatcher(RequestLedger& ledger, Clock& clock, std::vector<Rate> rates,
                       std::size_t concurrency, const Credentials& credentials,
                       TransportOptions transport)
    : ledger_(ledger),
      clock_(clock),
      limiter_(ledger, std::move(rates)),
      concurrency_(concurrency),
      credentials_(credentials),
      transport_(std::move(transport)) {}

bool Dispatcher::try_advance(std::uint64_t request_limit) {
  ledger_.sync_if_due();
  if (try_wake_sleeper()) return true;
  const std::optional<Duration> wait = reserve_ready(request_limit);
  send_reserved();
  if (transport_.in_flight() > 0) {
    deliver(transport_.wait(std::min(wait.value_or(max_blocking_time), max_blocking_time)));
    return true;
  }
  if (!wait) return false;
  const Duration before = clock_.uptime();
  clock_.sleep(std::min(*wait, max_blocking_time));
  totals_.waited += clock_.uptime() - before;
  return true;
}

bool Dispatcher::try_wake_sleeper() {
  const auto due = std::ranges::find_if(waiting_, [&](const Turn* turn) {
    return turn->request_ == nullptr && turn->due_ <= clock_.uptime();
  });
  if (due == waiting_.end()) return false;
  const std::coroutine_handle<> waiter = (*due)->waiter_;
  waiting_.erase(due);
  waiter.resume();
  return true;
}

std::optional<Duration> Dispatcher::reserve_ready(std::uint64_t request_limit) {
  std::optional<Duration> wait;
  const auto wait_for = [&](Duration time) {
    wait = std::clamp(time, Duration(0), wait.value_or(std::max(time, Duration(0))));
  };
  waiting_.sort([](const Turn* a, const Turn* b) {
    return (a->tracker_ != nullptr && a->tracker_->urgent) &&
           !(b->tracker_ != nullptr && b->tracker_->urgent);
  });
  const Duration now = clock_.uptime();
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    const auto position = next++;
    Turn& turn = **position;
    // At the request limit, sleeping turns are skipped too. They wait for another process's lock,
    // and that process may have reached its own limit.
    if (totals_.requests + reserved_.size() >= request_limit) continue;
    if (turn.request_ != nullptr && turn.deadline &&
        std::max(now, ready_at(turn)) > *turn.deadline) {
      // Without its request, the turn is resumed like a sleep that is over.
      turn.request_ = nullptr;
      turn.due_ = now;
    }
    if (turn.request_ == nullptr || ready_at(turn) > now) {
      wait_for(ready_at(turn) - now);
    } else if (transport_.in_flight() + reserved_.size() < concurrency_) {
      turn.permit_ = limiter_.acquire(turn.request_->page, turn.attempt_, turn.request_->charge);
      if (turn.permit_.ticket != 0) {
        reserved_.splice(reserved_.end(), waiting_, position);
      } else {
        wait_for(turn.permit_.wait);
        quota_free_at_[kind_of(*turn.request_)] = now + turn.permit_.wait;
      }
    }
  }
  return wait;
}

Duration Dispatcher::ready_at(const Turn& turn) const {
  if (turn.request_ == nullptr) return turn.due_;
  const auto free_at = quota_free_at_.find(kind_of(*turn.request_));
  return free_at == quota_free_at_.end() ? turn.due_ : std::max(turn.due_, free_at->second);
}

void Dispatcher::send_reserved() {
  for (; !reserved_.empty(); reserved_.pop_front()) send(*reserved_.front());
}

void Dispatcher::send(Turn& turn) {
  std::vector<std::string> headers;
  const Credentials no_token;
  const Credentials& credentials = turn.request_->is_for_other_host ? no_token : credentials_;
  if (!credentials.header().empty()) headers.push_back(credentials.header());
  if (const std::string& etag = turn.request_->etag;
      !etag.empty() && !has_control_character(etag)) {
    headers.push_back("If-None-Match: " + etag);
  }
  transport_.start(turn.permit_.ticket, credentials.sign(turn.request_->url), turn.request_->body,
                   headers, turn.tracker_->time_limit);
  in_flight_.emplace(turn.permit_.ticket, &turn);
  turn.due_ = clock_.uptime();
  ++totals_.requests;
  totals_.retries += static_cast<std::uint64_t>(turn.attempt_ == AttemptKind::retry);
  ++turn.tracker_->requests;
}

// One transaction both closes each request in the ledger and saves whatever its coroutine stores.
void Dispatcher::deliver(std::vector<Transport::Finished> finished) {
  if (finished.empty()) return;
  quota_free_at_.clear();
  ledger_.atomically([&] {
    for (auto& [ticket, response] : finished) {
      auto flight = in_flight_.extract(ticket);
      if (flight.empty()) continue;
      latency_ += (clock_.uptime() - flight.mapped()->due_ - latency_) / 4;
      flight.mapped()->response = std::move(response);
      flight.mapped()->waiter_.resume();
    }
  });
}

void Dispatcher::drain(const std::function<bool()>& should_abort) {
  std::optional<Duration> deadline;
  while (transport_.in_flight() > 0) {
    const auto now =
        std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now().time_since_epoch());
    if (!deadline && should_abort()) deadline = now + abort_delay_;
    deliver(deadline && now >= *deadline ? transport_.abort_all()
                                         : transport_.wait(max_blocking_time));
  }
}

Duration Dispatcher::quota_wait() const {
  if (transport_.in_flight() > 0) return 0s;
  const Duration now = clock_.uptime();
  std::optional<Duration> earliest;
  for (const Turn* turn : waiting_) {
    if (turn->request_ == nullptr || turn->due_ > now) continue;
    const Duration ready = ready_at(*turn);
    // A turn that is about to be given up waits for nothing.
    if (!turn->deadline || ready <= *turn->deadline)
      earliest = std::min(ready, earliest.value_or(ready));
  }
  return std::max<Duration>(0s, earliest.value_or(now) - now);
}

std::size_t Dispatcher::useful_connections() const {
  return latency_ * 4 < limiter_.sustained_gap() ? 1 : concurrency_;
}

}  // namespace wormpath
