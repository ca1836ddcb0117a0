#include "mock_api/service.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mock_api/text.hpp"
#include "mock_api/truth.hpp"

namespace wormpath::mock {
namespace {

Options checked(Options options) {
  if (options.port < 0 || options.port > 65535) throw Error("--port must be from 0 to 65535");
  if (!(options.fault_rate >= 0 && options.fault_rate <= 1)) {
    throw Error("--fault-rate must be from 0 to 1");
  }
  if (options.fault_rate > 0 && options.faults.empty()) throw Error("--faults names no fault");
  if (options.quirk_every == 0) throw Error("--quirk-every must be at least 1");
  if (!options.remote.empty() && options.dialect != "mastodon") {
    throw Error("--remote needs --dialect mastodon");
  }
  for (const Rate& rate : options.rates) {
    if (rate.requests == 0 || rate.period.count() <= 0) throw Error("a rate must be above zero");
  }
  return options;
}

std::string to_json(const Stats& stats) {
  std::string by_status;
  for (const auto& [status, count] : stats.by_status) {
    by_status += fmt::format(R"({}"{}":{})", by_status.empty() ? "" : ",", status, count);
  }
  return fmt::format(R"({{"requests":{},"rate_limited":{},"faults":{},"not_modified":{},)"
                     R"("repeats":{},"connections":{},"max_in_flight":{},"by_status":{{{}}}}})",
                     stats.requests, stats.rate_limited, stats.faults, stats.not_modified,
                     stats.repeats, stats.connections, stats.max_in_flight, by_status);
}

Reply with_usual_headers(Reply reply, TimePoint now) {
  if (!find_header(reply.headers, "Date")) reply.headers.emplace_back("Date", http_date(now));
  if (!reply.body.empty() && !find_header(reply.headers, "Content-Type")) {
    reply.headers.emplace_back("Content-Type", "application/json");
  }
  return reply;
}

/// Decides from the seed whether request `number` gets a fault, and if so applies it to `reply`.
/// Returns whether it applied one.
bool inject_fault(const Options& options, std::size_t number, Reply& reply) {
  const std::uint64_t draw = scramble(scramble(options.random_seed) + number);
  if (static_cast<double>(draw >> 11) * 0x1p-53 >= options.fault_rate) return false;
  const std::uint64_t choice = scramble(draw);
  const auto page = [](int status, const char* text) {
    return Reply{status, {{"Content-Type", "text/html"}}, fmt::format("<html>{}</html>", text)};
  };
  constexpr std::array error_statuses{500, 502, 503, 504};
  switch (options.faults[choice % options.faults.size()]) {
    case Fault::reset: reply.delivery = Delivery::reset; break;
    case Fault::stall: reply.delivery = Delivery::stall; break;
    case Fault::cut_off: reply.delivery = Delivery::cut_off; break;
    case Fault::server_error: reply = page(error_statuses[choice >> 62], "Server error"); break;
    case Fault::non_json: reply = page(200, "Down for maintenance"); break;
  }
  return true;
}

}  // namespace

Service::Service(std::shared_ptr<const Graph> graph, Options options)
    : options_(checked(std::move(options))),
      kind_(find_dialect(options_.dialect)),
      network_(std::move(graph), options_, kind_.traits.conventions),
      dialect_(kind_.make(network_, options_)) {
  // A header's single reset time describes a fixed window, not a sliding one.
  const bool announced = options_.limit_headers == LimitHeaders::dialect
                             ? kind_.traits.announces_limits
                             : options_.limit_headers != LimitHeaders::none;
  const Window window = announced ? kind_.traits.announced_window : Window::sliding;
  for (const Rate& rate : options_.rates) {
    limiter_.add(rate, window);
    graphql_limiter_.add(rate, window);
    search_limiter_.add(rate, window);
    if (options_.quirks.contains(Quirk::paging_limit)) {
      limiter_.add({rate.requests, 3 * rate.period}, window, LimitScope::later_pages);
    }
  }
}

Reply Service::handle(const Request& request, Peer& peer) {
  if (request.path == "/stats") {
    return with_usual_headers({.body = to_json(stats())}, options_.clock());
  }
  if (request.path.starts_with(truth_prefix)) {
    const std::shared_lock lock(network_mutex_);
    return with_usual_headers(serve_truth(request, network_, *dialect_), options_.clock());
  }
  PendingRequest pending = arrive(request, peer);
  std::optional<Reply> scripted = run_intercept(request);
  Reply reply = scripted ? std::move(*scripted) : answer(request, pending);
  record(request, pending, reply);
  peer.pause(options_.latency);
  {
    const std::lock_guard lock(mutex_);
    --in_flight_;
  }
  return with_usual_headers(std::move(reply), pending.time);
}

void Service::count_malformed(int status, Peer& peer) {
  const Request unknown;
  record(unknown, arrive(unknown, peer), {status});
  const std::lock_guard lock(mutex_);
  --in_flight_;
}

Service::PendingRequest Service::arrive(const Request& request, Peer& peer) {
  const std::lock_guard lock(mutex_);
  const TimePoint now = options_.clock();  // Reading it under the lock keeps arrivals in order.
  if (!std::exchange(peer.counted, true)) ++stats_.connections;
  stats_.max_in_flight = std::max(stats_.max_in_flight, ++in_flight_);
  if (options_.keep_log) log_.push_back({request, now});
  Limiter& limiter = dialect_->is_graphql(request)          ? graphql_limiter_
                     : dialect_->uses_search_quota(request) ? search_limiter_
                                                            : limiter_;
  const RequestKind kind =
      dialect_->asks_for_later_page(request) ? RequestKind::later_page : RequestKind::ordinary;
  return {++stats_.requests, now, limiter.admit(now, kind)};
}

std::optional<Reply> Service::run_intercept(const Request& request) const {
  if (!options_.intercept) return std::nullopt;
  try {
    return options_.intercept(request);
  } catch (const std::exception& error) {
    return Reply{500, {{"Content-Type", "text/plain"}}, error.what()};
  }
}

Reply Service::answer(const Request& request, PendingRequest& pending) {
  const std::vector<Quota>& quotas = pending.verdict.quotas;
  Reply reply;
  if (!pending.verdict.admitted) {
    pending.rate_limited = true;
    reply = dialect_->over_limit(request);
    if (options_.retry_after && kind_.traits.retry_after) {
      const std::int64_t wait = seconds_until(tightest(quotas).reset, pending.time);
      reply.headers.emplace_back("Retry-After", std::to_string(wait));
    }
  } else if (auto quirk = reply_for_quirk(request, pending)) {
    reply = std::move(*quirk);
  } else {
    reply = ask_dialect(request);
    pending.faulty = inject_fault(options_, pending.number, reply);
    if (!pending.faulty) revalidate(request, pending, reply);
  }
  if (!quotas.empty()) {
    const Fields headers = options_.limit_headers == LimitHeaders::dialect
                               ? dialect_->quota_headers(tightest(quotas), request)
                               : limit_headers(options_.limit_headers, quotas, pending.time);
    reply.headers.insert(reply.headers.end(), headers.begin(), headers.end());
  }
  return reply;
}

std::optional<Reply> Service::reply_for_quirk(const Request& request,
                                              PendingRequest& pending) const {
  if (pending.number % options_.quirk_every != 0) return std::nullopt;
  if (options_.quirks.contains(Quirk::secondary_limit)) {
    if (auto reply = dialect_->secondary_limit()) {
      pending.rate_limited = true;
      return reply;
    }
  }
  if (!options_.quirks.contains(Quirk::overload)) return std::nullopt;
  std::optional<Reply> reply = dialect_->overload(request);
  pending.faulty = reply.has_value();
  if (reply && options_.retry_after) {
    reply->headers.emplace_back("Retry-After", std::to_string(options_.overload_wait.count()));
  }
  return reply;
}

Reply Service::ask_dialect(const Request& request) const {
  if (request.method != "GET" && request.method != "HEAD" && !dialect_->is_graphql(request))
    return {405, {{"Allow", "GET, HEAD"}}};
  if (auto refusal = dialect_->check_access(request)) return std::move(*refusal);
  const std::shared_lock lock(network_mutex_);
  return dialect_->serve(request);
}

void Service::revalidate(const Request& request, PendingRequest& pending, Reply& reply) {
  if (reply.status != 200 || dialect_->is_graphql(request) ||
      !options_.etag.value_or(kind_.traits.etag))
    return;
  const std::string tag = fmt::format(R"("{:016x}")", hash_text(reply.body));
  reply.headers.emplace_back("ETag", "W/" + tag);
  if (request.header("If-None-Match").find(tag) == std::string::npos) return;
  reply.status = 304;
  reply.body.clear();
  if (dialect_->not_modified_is_free(request)) {
    for (Quota& quota : pending.verdict.quotas) ++quota.remaining;
    const std::lock_guard lock(mutex_);
    limiter_.refund(pending.time);
  }
}

void Service::record(const Request& request, const PendingRequest& pending, const Reply& reply) {
  const bool silent = reply.delivery == Delivery::reset || reply.delivery == Delivery::stall;
  const int status = silent ? 0 : reply.status;
  const std::lock_guard lock(mutex_);
  ++stats_.by_status[status];
  if (options_.keep_log) log_[pending.number - 1].status = status;
  if (pending.rate_limited || status == 429) {
    ++stats_.rate_limited;
  } else if (pending.faulty || status >= 500 || reply.delivery != Delivery::whole) {
    ++stats_.faults;
  } else if (status == 304) {
    ++stats_.not_modified;
  } else if (status == 200 && !served_.insert(hash_text(request.target + request.body)).second) {
    ++stats_.repeats;
  }
}

Stats Service::stats() const {
  const std::lock_guard lock(mutex_);
  return stats_;
}

std::vector<LogEntry> Service::log() const {
  const std::lock_guard lock(mutex_);
  return log_;
}

void Service::set_graph(std::shared_ptr<const Graph> graph) {
  const std::lock_guard lock(network_mutex_);
  network_.set_graph(std::move(graph));
}

void Service::expire_cursors() {
  const std::lock_guard lock(network_mutex_);
  network_.expire_cursors();
}

void Service::rename(Node node, const std::string& name) {
  if (!kind_.traits.renames) throw Error("the " + options_.dialect + " dialect has no handles");
  const std::lock_guard lock(network_mutex_);
  network_.rename(node, name);
}

void Service::set_state(Node node, State state) {
  const std::lock_guard lock(network_mutex_);
  network_.set_state(node, state);
}

std::string Service::id_of(Node node) const {
  const std::shared_lock lock(network_mutex_);
  return dialect_->id(network_.account(node));
}

std::string Service::name_of(Node node) const {
  const std::shared_lock lock(network_mutex_);
  return dialect_->name(network_.account(node));
}

}  // namespace wormpath::mock
