#include "oracle/function/function_caller.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <unordered_set>
#include <utility>

#include "http/limit_headers.hpp"
#include "oracle/cache/lock_key.hpp"
#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

constexpr int most_refused_calls = 30;
constexpr Duration longest_sleep = std::chrono::milliseconds(100);

// The states that the function may return, each with the state in which it is stored.
constexpr std::array<std::pair<ListState, StoredState>, 4> function_states{
    {{ListState::complete, StoredState::complete},
     {ListState::partial, StoredState::partial},
     {ListState::hidden, StoredState::hidden},
     {ListState::gone, StoredState::gone}}};

/// Returns the wait that a reply asks for, up to the longest that is kept. It returns nothing for a
/// value that is unreadable, or is a time far in the future.
std::optional<Duration> wait_asked_by(const FunctionReply& reply, WallTime now) {
  const std::chrono::duration<double> given = reply.retry_after.value_or(std::chrono::seconds(0));
  const std::string text =
      reply.retry_after_text.value_or(fmt::format("{:.3f}", std::max(0.0, given.count())));
  if (const auto wait = read_limit_headers({{"retry-after", text}}, now).retry_after) return wait;
  // A function may know of a weekly or monthly quota. Larger numbers are Unix times.
  constexpr double earliest_unix_time = 1e9;
  const double seconds = parse_number<double>(text).value_or(0);
  return seconds > 0 && seconds < earliest_unix_time ? std::optional(longest_wait) : std::nullopt;
}

}  // namespace

ListState list_state_of(StoredState stored) {
  const auto* known = std::ranges::find_if(function_states,
                                           [&](const auto& each) { return each.second == stored; });
  return known == function_states.end() ? ListState::partial : known->first;
}

FunctionCaller::FunctionCaller(const FunctionOptions& options, const std::vector<Rate>& rates,
                               Clock& clock, Tables& tables, SqlLedger& ledger,
                               const Freshness& freshness, Spend& spend)
    : options_(options),
      clock_(clock),
      tables_(tables),
      ledger_(ledger),
      freshness_(freshness),
      spend_(spend),
      limiter_(ledger, rates) {}

std::optional<StoredList> FunctionCaller::stored(Query query) {
  if (query.direction == Direction::in && options_.directed && !options_.has_in_lists)
    return StoredList{query, StoredState::hidden};
  std::optional<StoredList> list = tables_.lists.get(query);
  return list && freshness_.is_fresh(list->date) ? list : std::nullopt;
}

Stop FunctionCaller::fetch(Query query, std::uint64_t ceiling) {
  if (options_.offline) return Stop::offline;
  std::optional<LockFile::Lock> lock;
  for (int refusals = 0; refusals < most_refused_calls;) {
    ledger_.sync_if_due();
    if (spend_.requests >= ceiling) return Stop::budget;
    if (options_.interrupted && options_.interrupted()) return Stop::interrupted;
    if (!lock && !(lock = tables_.store.locks().try_lock(lock_key(query)))) {
      wait(lock_poll_interval);
      continue;
    }
    if (stored(query)) return Stop::none;
    const RateLimiter::Permit permit = limiter_.acquire(
        PagePosition::first, refusals > 0 ? AttemptKind::retry : AttemptKind::first);
    if (permit.ticket == 0) {
      wait(permit.wait);
      continue;
    }
    ++spend_.requests;
    spend_.retries += static_cast<std::uint64_t>(refusals > 0);
    if (call(query, permit, refusals) == CallResult::stored) return Stop::none;
    ++refusals;
  }
  failure_ = fmt::format("the function asked {} times in a row to be called later for {}",
                         most_refused_calls, excerpt(id(query.node)));
  return Stop::unavailable;
}

FunctionCaller::CallResult FunctionCaller::call(Query query, const RateLimiter::Permit& permit,
                                                int refusals) {
  FunctionReply reply;
  try {
    reply = options_.list_of(id(query.node), query.direction);
  } catch (...) {
    limiter_.release(permit, {});
    throw;
  }
  if (reply.retry_after || reply.retry_after_text) {
    const Duration pause = wait_asked_by(reply, clock_.wall())
                               .value_or(std::chrono::seconds(1 << std::min(refusals, 6)));
    limiter_.release(permit, {.status = 429, .hints = {.retry_after = pause}, .refused = true});
    return CallResult::retry_later;
  }
  limiter_.release(permit, {.status = 200});
  store(query, reply, {static_cast<std::int64_t>(permit.ticket), freshness_.now()});
  if (options_.on_activity) options_.on_activity(spend_, {});
  return CallResult::stored;
}

void FunctionCaller::store(Query query, const FunctionReply& reply, Date date) {
  const auto* state = std::ranges::find_if(
      function_states, [&](const auto& each) { return each.first == reply.state; });
  const auto is_bad_id = [](const std::string& text) {
    return text.empty() || text.size() > max_id_bytes;
  };
  if (state == function_states.end() || std::ranges::any_of(reply.ids, is_bad_id)) {
    throw Error(ErrorKind::contract,
                fmt::format("the list of {} must be complete, partial, hidden or gone, and each id "
                            "in it from 1 to {} bytes long",
                            excerpt(id(query.node)), max_id_bytes));
  }
  Transaction transaction(tables_.store.database());
  StoredList list{query, state->second, date, 1};
  std::unordered_set<Node> seen;
  for (const std::string& text : reply.ids) {
    const auto node = tables_.nodes.put({text});
    if (node && seen.insert(*node).second) list.entries.push_back(*node);
  }
  tables_.lists.put(list);
  transaction.commit();
}

void FunctionCaller::wait(Duration duration) {
  if (duration > std::chrono::minutes(5) && options_.on_notice &&
      ledger_.pacing().not_before > ledger_.now() + std::chrono::minutes(5) &&
      !std::exchange(has_announced_wait_, true)) {
    options_.on_notice(fmt::format(
        "Waiting until {}, as the function asked. If that was a mistake, open the network again "
        "with --clear-wait.",
        clock_time(std::chrono::ceil<std::chrono::milliseconds>(duration))));
  }
  if (options_.on_activity)
    options_.on_activity(spend_, std::chrono::ceil<std::chrono::milliseconds>(duration));
  const Duration slice = std::min(duration, longest_sleep);
  clock_.sleep(slice);
  spend_.wait_seconds += std::chrono::duration<double>(slice).count();
}

}  // namespace wormpath
