#include "http/announced_quota.hpp"

#include <gtest/gtest.h>

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;

double announced_seconds(const std::vector<std::pair<std::string, std::string>>& fields,
                         double requests, Instant now = 0s) {
  Headers headers;
  for (const auto& [name, value] : fields) headers.add(name, value);
  AnnouncedQuota quota;
  quota.note(read_limit_headers(headers, {}), 0s);
  return quota.seconds_for(requests, now);
}

TEST(AnnouncedQuotas, AllowWhatRemainsAtOnceAndAWholeLimitInEachLaterWindow) {
  const std::vector<std::pair<std::string, std::string>> forms[] = {
      {{"ratelimit-limit", "600"},
       {"ratelimit-remaining", "100"},
       {"ratelimit-reset", "50"},
       {"ratelimit-policy", "10;w=1, 600;w=3600"}},
      {{"ratelimit", "limit=600, remaining=100, reset=50"}, {"ratelimit-policy", "600;w=3600"}},
      {{"ratelimit", R"("hour";r=100;t=50)"}, {"ratelimit-policy", R"("hour";q=600;w=3600)"}}};
  for (const auto& fields : forms) {
    EXPECT_EQ(announced_seconds(fields, 100), 0);
    EXPECT_EQ(announced_seconds(fields, 700), 50);
    EXPECT_EQ(announced_seconds(fields, 1301), 50 + 2 * 3600);
    EXPECT_EQ(announced_seconds(fields, 600, 60s), 0);
  }
}

TEST(AnnouncedQuotas, TakeWhatIsLeftOfALimitForWhatTheServerDoesNotState) {
  EXPECT_EQ(announced_seconds({{"x-ratelimit-remaining", "99"}, {"x-ratelimit-reset", "60"}}, 299),
            120);
}

}  // namespace
}  // namespace wormpath::test
