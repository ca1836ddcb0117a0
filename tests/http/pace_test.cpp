// Checks the pace that RateLimiter chooses after refusals that name no time to wait. All times are
// those of a simulated clock.
#include <gtest/gtest.h>

#include <deque>
#include <functional>
#include <random>
#include <set>

#include "http/rate_limiter.hpp"
#include "store/sql_ledger.hpp"
#include "support/fake_clock.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;

/// Decides whether the server refuses the request that has this number and arrives at this time.
using Refuses = std::function<bool(int, Duration)>;

struct PacedCrawl {
  int refusals = 0;
  double seconds = 0;
};

/// Makes requests of one millisecond each, until `wanted` of them have been served.
PacedCrawl crawl_against(const Refuses& refuses, int wanted, Duration min_pause = 0s) {
  FakeClock clock;
  Store store({"", "api"});
  SqlLedger ledger(store, clock, "test", 0s);
  RateLimiter limiter(ledger, {});
  PacedCrawl crawl;
  for (int served = 0; served < wanted;) {
    const auto permit = limiter.acquire(PagePosition::first, AttemptKind::first);
    clock.sleep(permit.ticket == 0 ? permit.wait : 1ms);
    if (permit.ticket == 0) continue;
    const bool refused = refuses(served + crawl.refusals, clock.elapsed());
    ++(refused ? crawl.refusals : served);
    limiter.release(permit, {refused ? 429 : 200, {}, refused, min_pause});
  }
  crawl.seconds = std::chrono::duration<double>(clock.elapsed()).count();
  return crawl;
}

Refuses at_random(double share, std::uint64_t seed) {
  return [share, random = std::mt19937_64(seed)](int, Duration) mutable {
    return static_cast<double>(random() % 1000) < 1000 * share;
  };
}

Refuses above(std::size_t limit, Duration period) {
  return [=, window = std::deque<Duration>()](int, Duration now) mutable {
    while (!window.empty() && window.front() <= now - period) window.pop_front();
    if (window.size() >= limit) return true;
    window.push_back(now);
    return false;
  };
}

TEST(Pace, DoesNotCollapseUnderRandomRefusals) {
  for (const double share : {0.05, 0.2}) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed)
      EXPECT_LT(crawl_against(at_random(share, seed), 1000).seconds, 100) << share << " " << seed;
  }
}

TEST(Pace, IsNotLoweredByTwoStrayRefusals) {
  for (const std::set<int>& refused : {std::set{3}, {3, 8}, {1, 3}, {0, 200}}) {
    const auto refuses = [&](int request, Duration) { return refused.contains(request); };
    EXPECT_LT(crawl_against(refuses, 300, 1min).seconds, 60 * refused.size() + 1);
  }
}

TEST(Pace, RecoversFromAnOutageInAFewTimesItsLength) {
  const auto refuses = [](int request, Duration now) { return request > 4 && now < 1min; };
  EXPECT_LT(crawl_against(refuses, 300).seconds, 240);
}

TEST(Pace, FindsARealLimitEarlyInACrawl) {
  EXPECT_LT(crawl_against(above(1, 20ms), 400).refusals, 25);
  EXPECT_LT(crawl_against(above(10, 1s), 400).refusals, 25);
  EXPECT_LT(crawl_against(above(5, 1min), 400, 1min).refusals, 25);
}

TEST(Pace, FindsARealLimitThatBeginsAfterRandomRefusals) {
  const Refuses early = at_random(0.2, 1);
  const Refuses late = above(30, 1min);
  int late_refusals = 0;
  const auto refuses = [&](int request, Duration now) {
    if (request < 500) return early(request, now);
    const bool refused = late(request, now);
    late_refusals += static_cast<int>(refused);
    return refused;
  };
  crawl_against(refuses, 1400);
  EXPECT_LT(late_refusals, 60);
}

}  // namespace
}  // namespace wormpath::test
