// Checks how responses are read, and how Pager follows a list.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "endpoint/endpoint.hpp"
#include "endpoint/pager.hpp"

namespace wormpath::test {
namespace {

using Kind = Reply::Kind;

Reply read(const std::string& body, int status = 200, PagePosition page = PagePosition::first) {
  static const Endpoint endpoint(load_endpoint_config("mock"), "");
  const Question question{.node = {"a"}, .cursor = page == PagePosition::later ? "2" : ""};
  return endpoint.read({&question, 1}, {.status = status, .body = body}, endpoint.base().text())
      .front();
}

TEST(Replies, KeepEveryDigitOfAnId) {
  const Reply reply = read(R"({"neighbors":[9007199254740993,18446744073709551617123,-4,"0a"]})");
  std::vector<std::string> ids;
  for (const Profile& item : reply.page.items) ids.push_back(item.id);
  EXPECT_THAT(ids, testing::ElementsAre("9007199254740993", "18446744073709551617123", "-4", "0a"));
}

TEST(Replies, MayLackAListOnlyIfTheyLookLikeAPage) {
  EXPECT_EQ(read(R"({"neighbors":null})").kind, Kind::good);
  EXPECT_EQ(read(R"({"next_cursor":null})").kind, Kind::good);
  EXPECT_EQ(read("{}", 200, PagePosition::later).kind, Kind::good);
  EXPECT_EQ(read("{}").kind, Kind::config_mismatch);
  EXPECT_EQ(read(R"({"message":"try later"})", 200, PagePosition::later).kind,
            Kind::config_mismatch);
  EXPECT_EQ(read(R"({"error":"overloaded","neighbors":[]})", 200, PagePosition::later).kind,
            Kind::transient);
  for (const char* junk : {"", "<html>", R"({"neighbors":["a")", "null", "[]", "7"}) {
    EXPECT_NE(read(junk, 200, PagePosition::later).kind, Kind::good) << junk;
  }
}

TEST(Replies, NameTheSettingThatDoesNotFit) {
  EXPECT_EQ(read(R"({"data":{"users":[1]}})").problem,
            R"(neighbors.items = "/neighbors" does not fit the reply; try "/data/users")");
  EXPECT_EQ(read(R"({"neighbors":[{"uid":1}]})").problem,
            R"(node.id = "" does not fit the reply; try "/uid")");
}

TEST(Replies, AreClassifiedByTheirHttpStatus) {
  EXPECT_EQ(read("", 410).kind, Kind::gone);
  EXPECT_EQ(read("", 401).kind, Kind::fatal);
  EXPECT_EQ(read("no", 403).kind, Kind::fatal);
  EXPECT_EQ(read("API Rate Limit exceeded", 403).kind, Kind::rate_limited);
  EXPECT_EQ(read("", 502).kind, Kind::transient);
  EXPECT_EQ(read("", 422).kind, Kind::rejected);
}

TEST(Replies, AreRefusedPastTheStatedLimits) {
  EXPECT_THAT(read(std::string(1'000'000, '[')).problem, testing::HasSubstr("limit of 64 levels"));
  EXPECT_THAT(read(R"({"neighbors":[")" + std::string(1025, 'x') + R"("]})").problem,
              testing::HasSubstr("limit of 1024 bytes"));
  std::string crowd = "[0";
  for (int i = 0; i < 2'000'000; ++i) crowd += ",0";
  EXPECT_THAT(read(crowd + "]").problem, testing::HasSubstr("limit of 2000000 JSON values"));
}

// The server clamps the page size, and where it sends cursors it also sends short and empty pages.
RC_GTEST_PROP(Pager, ReadsAWholeListHoweverItIsPaged, (std::uint64_t seed)) {
  std::mt19937_64 random(seed);
  const PagingConfig config{.style = std::array{PagingStyle::cursor, PagingStyle::page,
                                                PagingStyle::offset}[random() % 3],
                            .size = 10};
  const std::uint64_t length = random() % 60;
  const std::uint64_t clamp = 1 + random() % 10;
  const bool tells_total = random() % 2 == 0;
  Pager pager(config);
  std::uint64_t read_so_far = 0;
  for (Pager::State state = Pager::State::more; state != Pager::State::ended;) {
    const std::uint64_t position =
        pager.cursor().empty() ? config.first_number() : std::stoull(pager.cursor());
    const std::uint64_t start =
        config.style == PagingStyle::page ? std::min(length, (position - 1) * clamp) : position;
    RC_ASSERT(start == read_so_far);
    Pager::Step step;
    step.items = step.new_items = std::min(
        length - start, config.style == PagingStyle::cursor ? random() % (clamp + 1) : clamp);
    read_so_far += step.items;
    if (read_so_far < length || random() % 2 == 0)
      step.next = std::to_string(read_so_far) + " page " + std::to_string(pager.pages());
    if (tells_total) step.total = length;
    state = pager.advance(step);
    RC_ASSERT(state != Pager::State::stuck);
  }
  RC_ASSERT(read_so_far == length);
}

}  // namespace
}  // namespace wormpath::test
