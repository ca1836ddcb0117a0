// Checks RateLimiter and SqlLedger together, on a fake clock.
#include "http/rate_limiter.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <deque>
#include <random>

#include "store/sql_ledger.hpp"
#include "support/fake_clock.hpp"
#include "support/files.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;

/// The store, ledger and limiter of one simulated process.
struct LimitedProcess {
  LimitedProcess(const std::string& path, FakeClock& fake, std::vector<Rate> rates)
      : clock(fake),
        store({path, "api"}),
        ledger(store, fake, "test", 0s),
        limiter(ledger, std::move(rates)) {}

  RateLimiter::Permit wait_for_permit(PagePosition page = PagePosition::first) {
    for (;;) {
      RateLimiter::Permit permit = limiter.acquire(page, AttemptKind::first);
      if (permit.ticket != 0) return permit;
      clock.sleep(permit.wait);
    }
  }
  /// Returns how long the request had to wait.
  Duration request(const RateLimiter::Result& result = {200},
                   PagePosition page = PagePosition::first) {
    const Duration before = clock.elapsed();
    limiter.release(wait_for_permit(page), result);
    return clock.elapsed() - before;
  }

  FakeClock& clock;
  Store store;
  SqlLedger ledger;
  RateLimiter limiter;
};

// Requests overlap, take any time, and reach the server at any moment of their flight.
RC_GTEST_PROP(RateLimiter, NoWindowAtTheServerEverHoldsTooMany, (std::uint64_t seed)) {
  std::mt19937_64 random(seed);
  const std::vector<Rate> rates{{1 + random() % 5, 1ms * (10 + random() % 200)},
                                {3 + random() % 20, 1ms * (200 + random() % 2000)}};
  FakeClock clock;
  LimitedProcess process("", clock, rates);
  std::vector<std::pair<RateLimiter::Permit, Duration>> in_flight;
  std::vector<Duration> arrivals;
  while (arrivals.size() < 60) {
    if (const auto permit = process.limiter.acquire(PagePosition::first, AttemptKind::first);
        permit.ticket != 0)
      in_flight.emplace_back(permit, clock.elapsed());
    clock.sleep(1ms * (random() % 40));
    if (in_flight.empty() || random() % 3 == 0) continue;
    std::swap(in_flight[random() % in_flight.size()], in_flight.back());
    const auto [permit, sent] = in_flight.back();
    in_flight.pop_back();
    arrivals.push_back(random() % 2 == 0 ? sent : clock.elapsed());
    process.limiter.release(permit, {200});
  }
  std::ranges::sort(arrivals);
  for (const Rate& rate : rates) {
    for (std::size_t i = rate.requests; i < arrivals.size(); ++i)
      RC_ASSERT(arrivals[i] - arrivals[i - rate.requests] > rate.period);
  }
}

class Restarts : public testing::Test {
 protected:
  LimitedProcess start() { return {dir.path("store"), clock, {{2, 1h}}}; }
  void use_up_the_quota() {
    LimitedProcess first = start();
    EXPECT_EQ(first.request() + first.request(), 0s);
  }

  TempDir dir;
  FakeClock clock;
};

TEST_F(Restarts, CannotBurstPastALimit) {
  use_up_the_quota();
  clock.sleep(10min);
  EXPECT_EQ(start().request(), 50min + 1ms);
}

TEST_F(Restarts, RememberRetryAfter) {
  start().request({.status = 429, .hints = {.retry_after = 7min}, .refused = true});
  EXPECT_EQ(start().request(), 7min);
}

TEST_F(Restarts, CountARequestThatWasInFlight) {
  start().request();
  start().wait_for_permit();
  LimitedProcess third = start();
  EXPECT_EQ(third.request(), 1h + 1ms);
  // The abandoned request may have reached the server up to two minutes after it was sent.
  EXPECT_EQ(third.request(), 2min);
}

TEST_F(Restarts, AreNotMovedByAClockThatJumps) {
  use_up_the_quota();
  clock.jump(24h * 400);
  EXPECT_EQ(start().request(), 1h + 1ms);
  clock.jump(-24h * 800);
  LimitedProcess later = start();
  EXPECT_EQ(later.request() + later.request(), 1h + 1ms);
}

TEST_F(Restarts, UseTheWallClockAcrossAReboot) {
  use_up_the_quota();
  clock.sleep(45min);
  clock.reboot();
  EXPECT_EQ(start().request(), 15min + 1ms);
}

TEST_F(Restarts, WaitOnePeriodAtMostIfARebootSetsTheClockBack) {
  use_up_the_quota();
  clock.sleep(45min);
  clock.reboot();
  clock.jump(-24h * 9000);
  EXPECT_EQ(start().request(), 1h + 1ms);
}

TEST_F(Restarts, TwoProcessesShareOneQuota) {
  LimitedProcess first = start();
  LimitedProcess second = start();
  EXPECT_EQ(first.request() + second.request(), 0s);
  EXPECT_EQ(first.request(), 1h + 1ms);
}

TEST(RateLimiter, ALimitOnLaterPagesDoesNotDelayFirstPages) {
  FakeClock clock;
  LimitedProcess process("", clock, {{1, 15min, true}});
  EXPECT_EQ(process.request({200}, PagePosition::later) + process.request() + process.request(),
            0s);
  EXPECT_EQ(process.request({200}, PagePosition::later), 15min + 1ms);
}

TEST(RateLimiter, FindsAnUnannouncedRateWithFewRefusals) {
  for (const auto& [limit, period] :
       {std::pair<std::size_t, Duration>(1, 20ms), {1, 2s}, {10, 1s}, {300, 5min}}) {
    FakeClock clock;
    LimitedProcess process("", clock, {});
    std::deque<Duration> window;
    int refusals = 0;
    for (int served = 0; served < 2000;) {
      const auto permit = process.wait_for_permit();
      clock.sleep(1ms);
      while (!window.empty() && window.front() <= clock.elapsed() - period) window.pop_front();
      const bool refused = window.size() >= limit;
      if (!refused) window.push_back(clock.elapsed());
      ++(refused ? refusals : served);
      process.limiter.release(permit, {refused ? 429 : 200, {}, refused});
    }
    EXPECT_LT(refusals, 120) << limit;
    EXPECT_LT(clock.elapsed(), 2 * 2000 * period / limit) << limit;
  }
}

}  // namespace
}  // namespace wormpath::test
