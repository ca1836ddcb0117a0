// Checks the parsing of rates, headers and URLs, and the handling of tokens.
#include <gmock/gmock.h>

#include "http/credentials.hpp"
#include "http/header_list.hpp"
#include "http/limit_headers.hpp"
#include "http/rate.hpp"
#include "http/url.hpp"
#include "support/files.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Rates, AreReadAsPeopleWriteThem) {
  EXPECT_EQ(parse_rate("300/5m"), (Rate{300, 5min}));
  EXPECT_EQ(parse_rate("10/s"), (Rate{10, 1s}));
  EXPECT_EQ(parse_rate("5000 / hour"), (Rate{5000, 1h}));
  EXPECT_EQ(parse_rate("3/1.5s"), (Rate{3, 1500ms}));
  EXPECT_EQ(format_rate(parse_rate("7/120s")), "7/2m");
  for (const char* bad : {"", "300", "0/1s", "-1/1s", "5/0s", "5/0", "5/", "5/10", "5/1y", "1e3/s",
                          "5/1M", "5/99999999999999w"}) {
    EXPECT_THAT(error_from([&] { parse_rate(bad); }), HasSubstr("as in 300/5m")) << bad;
  }
}

TEST(Rates, GiveTheTimeThatAJobTakes) {
  EXPECT_EQ(seconds_under({{5000, 1h}}, 5000), 0);
  EXPECT_EQ(seconds_under({{5000, 1h}, {900, 1min}}, 11400), 7200);
}

TEST(LinkHeader, YieldsTheNextLinkInEveryForm) {
  EXPECT_EQ(next_link(R"(<a>; rel="prev", <b>; rel="next")"), "b");
  EXPECT_EQ(next_link("<b>;REL=Next"), "b");
  EXPECT_EQ(next_link(R"(<b>; rel="last next")"), "b");
  EXPECT_EQ(next_link(R"(</x?a=1,2;3>; title="a, \"b\"; rel=prev"; rel=next)"), "/x?a=1,2;3");
  EXPECT_EQ(next_link(R"(<a>; rel="prev"; rel="next")"), std::nullopt);
  EXPECT_EQ(next_link(R"(<a>; rel="nextish", <b)"), std::nullopt);
  EXPECT_EQ(next_link(""), std::nullopt);
}

// The local clock is set years off, so that only the server's Date can give the right answers.
LimitHints hints_in(Headers headers) {
  headers.add("Date", "Wed, 02 Jan 2030 03:04:00 GMT");  // 1893553440
  return read_limit_headers(headers, WallTime(1'500'000'000s));
}

TEST(LimitHeaders, ResetsAreJudgedAgainstTheServersDate) {
  const auto reset = [](const std::string& text) {
    return hints_in({{"X-RateLimit-Remaining", "4"}, {"X-RateLimit-Reset", text}})
        .limits.at(0)
        .reset_in;
  };
  EXPECT_EQ(reset("1893553500"), 61s);
  EXPECT_EQ(reset("1893553500500"), 60500ms);
  EXPECT_EQ(reset("2030-01-02T03:05:00.500Z"), 60500ms);
  EXPECT_EQ(reset("2030-01-02T05:05:00+02:00"), 61s);
  EXPECT_EQ(reset("20"), 20s);
  EXPECT_EQ(reset("1893553000"), 0s);
  EXPECT_THAT(
      hints_in({{"X-RateLimit-Remaining", "0"}, {"X-RateLimit-Reset", "99999999999"}}).limits,
      testing::IsEmpty())
      << "an absurd reset is not believed";
}

TEST(LimitHeaders, CoverTheThreeDrafts) {
  EXPECT_THAT(hints_in({{"RateLimit-Remaining", "4"}, {"RateLimit-Reset", "20"}}).limits,
              ElementsAre(AnnouncedLimit{"", 4, 20s}));
  EXPECT_THAT(hints_in({{"RateLimit", "limit=90, remaining=4, reset=20"}}).limits,
              ElementsAre(AnnouncedLimit{"", 4, 20s}));
  EXPECT_THAT(
      hints_in({{"RateLimit", R"("min";r=4;t=20)"},
                {"RateLimit", R"("day";r=800, "bytes";r=0;t=9)"},
                {"RateLimit-Policy",
                 R"("min";q=90;w=60, "day";q=900;w=86400, "bytes";q=9;qu="content-bytes")"}})
          .limits,
      ElementsAre(AnnouncedLimit{"min", 4, 20s}, AnnouncedLimit{"day", 800, 24h}));
}

TEST(LimitHeaders, AreIgnoredWhenMalformedOrCached) {
  EXPECT_THAT(hints_in({{"X-RateLimit-Remaining", "-1"}, {"X-RateLimit-Reset", "20"}}).limits,
              IsEmpty());
  EXPECT_THAT(hints_in({{"X-RateLimit-Remaining", "4"}, {"X-RateLimit-Reset", "nan"}}).limits,
              IsEmpty());
  EXPECT_THAT(
      hints_in({{"X-RateLimit-Remaining", "0"}, {"X-RateLimit-Reset", "20"}, {"Age", "7"}}).limits,
      IsEmpty());
}

TEST(LimitHeaders, RetryAfterIsSecondsOrADate) {
  EXPECT_EQ(hints_in({{"Retry-After", "120"}}).retry_after, 120s);
  EXPECT_EQ(hints_in({{"Retry-After", "Wed, 02 Jan 2030 03:05:00 GMT"}}).retry_after, 60s);
  EXPECT_EQ(hints_in({{"Retry-After", "Wednesday, 02-Jan-30 03:05:00 GMT"}}).retry_after, 60s);
  EXPECT_EQ(hints_in({{"Retry-After", "soon"}}).retry_after, std::nullopt);
}

TEST(Urls, AreOnlyHttpAndKnowTheirOrigin) {
  EXPECT_EQ(parse_url("HTTPS://Host.Example:443/a?b")->text(), "https://host.example/a?b");
  EXPECT_EQ(parse_url("../c?d", "http://127.0.0.1:81/a/b/x")->text(), "http://127.0.0.1:81/a/c?d");
  for (const char* bad : {"file:///x", "ftp://host.example/", "host.example", "http://",
                          "http://u:p@host.example/"}) {
    EXPECT_FALSE(parse_url(bad)) << bad;
  }
  EXPECT_EQ(with_parameter("/a?x=1&y=2", "x", "a b&c"), "/a?y=2&x=a%20b%26c");
}

TEST(Credentials, ConcealEverySpellingOfTheToken) {
  const Credentials basic(AuthStyle::basic, "", "", "Aladdin:open sesame\n");
  EXPECT_EQ(basic.header(), "Authorization: Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
  const std::string echo = "QWxhZGRpbjpvcGVuIHNlc2FtZQ== Aladdin%3Aopen%20sesame open sesame";
  EXPECT_EQ(basic.conceal(echo), "[token3] [token1] [token4]");
  EXPECT_EQ(basic.reveal(basic.conceal(echo)), echo);
  EXPECT_THAT(error_from([] { Credentials(AuthStyle::bearer, "", "", "a\r\nX-Other: b"); }),
              HasSubstr("line break"));
}

}  // namespace
}  // namespace wormpath::test
