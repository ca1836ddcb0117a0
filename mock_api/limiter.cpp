#include "mock_api/limiter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mock_api/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath::mock {

Rate parse_rate(std::string_view text) {
  static const std::map<std::string, std::uint64_t> unit_milliseconds{
      {"ms", 1}, {"s", 1000}, {"m", 60'000}, {"h", 3'600'000}, {"d", 86'400'000}};
  constexpr std::uint64_t longest_period = std::uint64_t{86'400'000} * 3660;
  const std::vector<std::string> parts = split(text, '/');
  const std::string& period = parts.back();
  const std::size_t digits = std::min(period.find_first_not_of("0123456789"), period.size());
  const std::uint64_t requests = to_number(parts.front()).value_or(0);
  const std::uint64_t count = digits == 0 ? 1 : to_number(period.substr(0, digits)).value_or(0);
  const auto unit = unit_milliseconds.find(period.substr(digits));
  if (parts.size() != 2 || requests == 0 || count == 0 || unit == unit_milliseconds.end() ||
      count > longest_period / unit->second) {
    throw Error(fmt::format("{} is not a rate; write N/PERIOD, such as 300/5m, 50/1s or 10/500ms",
                            quote(text)));
  }
  return {requests, std::chrono::milliseconds(count * unit->second)};
}

const Quota& tightest(const std::vector<Quota>& quotas) {
  return *std::min_element(quotas.begin(), quotas.end(), [](const Quota& a, const Quota& b) {
    return a.remaining != b.remaining ? a.remaining < b.remaining : a.reset > b.reset;
  });
}

std::int64_t seconds_until(TimePoint time, TimePoint now) {
  return std::chrono::ceil<std::chrono::seconds>(time - now).count();
}

Fields limit_headers(LimitHeaders style, const std::vector<Quota>& quotas, TimePoint now) {
  const Quota& quota = tightest(quotas);
  const std::string limit = std::to_string(quota.rate.requests);
  const std::string remaining = std::to_string(quota.remaining);
  const std::string reset = std::to_string(seconds_until(quota.reset, now));
  const auto each_quota = [&](const auto& describe) {
    std::string list;
    for (std::size_t i = 0; i < quotas.size(); ++i) {
      if (i > 0) list += ", ";
      list += describe(quotas[i], i + 1);
    }
    return list;
  };
  const auto window = [](const Quota& q) {
    return std::chrono::ceil<std::chrono::seconds>(q.rate.period).count();
  };
  const auto policy = [&](const Quota& q, std::size_t number) {
    return style == LimitHeaders::ietf_08
               ? fmt::format(R"("limit{}";q={};w={})", number, q.rate.requests, window(q))
               : fmt::format("{};w={}", q.rate.requests, window(q));
  };
  const auto state = [&](const Quota& q, std::size_t number) {
    return fmt::format(R"("limit{}";r={};t={})", number, q.remaining, seconds_until(q.reset, now));
  };

  switch (style) {
    case LimitHeaders::x_ratelimit:
      return {{"X-RateLimit-Limit", limit},
              {"X-RateLimit-Remaining", remaining},
              {"X-RateLimit-Reset", std::to_string(seconds_until(quota.reset, TimePoint()))}};
    case LimitHeaders::ietf_06:
      return {{"RateLimit-Limit", limit},
              {"RateLimit-Remaining", remaining},
              {"RateLimit-Reset", reset},
              {"RateLimit-Policy", each_quota(policy)}};
    case LimitHeaders::ietf_07:
      return {
          {"RateLimit", fmt::format("limit={}, remaining={}, reset={}", limit, remaining, reset)},
          {"RateLimit-Policy", each_quota(policy)}};
    case LimitHeaders::ietf_08:
      return {{"RateLimit", each_quota(state)}, {"RateLimit-Policy", each_quota(policy)}};
    default: return {};
  }
}

void Limiter::add(Rate rate, Window window, LimitScope scope) {
  limits_.push_back({rate, window, scope});
}

void Limiter::Limit::advance(TimePoint now) {
  if (window == Window::sliding) {
    while (!arrivals.empty() && arrivals.front() + rate.period <= now) arrivals.pop_front();
  } else if (now >= closes) {
    arrivals.clear();
    closes = now + rate.period;
    if (window == Window::aligned) closes -= now.time_since_epoch() % rate.period;
  }
}

Limiter::Verdict Limiter::admit(TimePoint now, RequestKind kind) {
  Verdict verdict;
  for (Limit& limit : limits_) {
    if (!limit.applies_to(kind)) continue;
    limit.advance(now);
    if (limit.arrivals.size() >= limit.rate.requests) verdict.admitted = false;
  }
  for (Limit& limit : limits_) {
    if (!limit.applies_to(kind)) continue;
    if (verdict.admitted) limit.arrivals.push_back(now);
    const TimePoint oldest = limit.arrivals.empty() ? now : limit.arrivals.front();
    const TimePoint reset =
        limit.window == Window::sliding ? oldest + limit.rate.period : limit.closes;
    verdict.quotas.push_back({limit.rate, limit.rate.requests - limit.arrivals.size(), reset});
  }
  return verdict;
}

void Limiter::refund(TimePoint arrival) {
  for (Limit& limit : limits_) {
    const auto found = std::find(limit.arrivals.rbegin(), limit.arrivals.rend(), arrival);
    if (found != limit.arrivals.rend()) limit.arrivals.erase(std::next(found).base());
  }
}

}  // namespace wormpath::mock
