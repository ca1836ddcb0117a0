// Checks that a reply which would be the same every time is read for what it says, and is neither
// retried nor blamed on the configuration.
#include <gmock/gmock.h>

#include "endpoint/endpoint.hpp"
#include "support/files.hpp"
#include "text/strings.hpp"

namespace wormpath::test {
namespace {

class PermanentReplies : public testing::Test {
 protected:
  using Kind = Reply::Kind;

  void use_preset(const std::string& preset) { endpoint.emplace(load_endpoint_config(preset), ""); }
  void use_file(const std::string& toml) {
    use_preset(dir.write("api.toml",
                         "base_url = 'http://127.0.0.1:1'\n[neighbors]\nurl = '/n/{id}'\n"
                         "items = '/items'\n[node]\nid = '/id'\n" +
                             toml));
  }
  Reply read(const Question& question, const std::string& body, int status = 200) const {
    return endpoint->read({&question, 1}, {.status = status, .body = body}, "").front();
  }

  const Question page{.node = {"a"}};
  const Question lookup{.kind = Question::Kind::lookup, .node = {.name = "ann"}};
  TempDir dir;
  std::optional<Endpoint> endpoint;
};

TEST_F(PermanentReplies, DamageCostsOnlyTheFieldThatHasIt) {
  use_file("name = '/name'\n[paging]\nstyle = 'cursor'\nparam = 'c'\nnext = '/next'");
  for (const char* damage :
       {"\\ud83d", "\\ude00", "\\ud83d\\u0041", "\xf0\x9f\x98", "\xe9", "\n", "\\u12", "\\x"}) {
    const auto read_damaged = [&](const std::string& body) {
      return read(page, replace_all(body, "#", damage));
    };
    Reply reply = read_damaged(R"({"items":[{"id":"b\ud83d\ude00","bio":"#","age":NaN}]})");
    ASSERT_EQ(reply.page.items.size(), 1) << damage;
    EXPECT_EQ(reply.page.items[0].id, "b😀");

    reply = read_damaged(R"({"items":[{"id":"b#"},{"id":"c","name":"cy#"}],"next":"2#"})");
    ASSERT_EQ(reply.page.items.size(), 1) << damage;
    EXPECT_EQ(reply.page.items[0].name, "");
    EXPECT_EQ(reply.page.unreadable, 1);
    EXPECT_NE(reply.page.paging_error, "");
    EXPECT_EQ(read_damaged(R"({"items":[{"id":"b#"}]})").kind, Kind::rejected);
    EXPECT_EQ(read_damaged(R"({"items":[{"id":"b","bio":"#)").kind, Kind::transient);
  }
}

TEST_F(PermanentReplies, AnEmptyResultMeansNoSuchName) {
  use_file("[names]\nlookup_url = '/u?name={name}'\nlookup_at = '/data/0'");
  for (const char* body : {R"({"data":[]})", R"({"data":null})", R"({"data":[null]})", "[]"})
    EXPECT_EQ(read(lookup, body).kind, Kind::gone) << body;
  EXPECT_EQ(read(lookup, "", 204).kind, Kind::gone);
  EXPECT_EQ(read(lookup, R"({"data":null,"errors":["busy"]})").kind, Kind::transient);
  EXPECT_EQ(read(lookup, R"({"users":[{"id":1}]})").kind, Kind::config_mismatch);
}

TEST_F(PermanentReplies, ARedirectThatLoopsLeadsToNoPage) {
  use_preset("mediawiki");
  const std::string body = R"({"query":{"redirects":[{"from":"a","to":"a"}]}})";
  EXPECT_EQ(read(page, body).kind, Kind::gone);
  const Reply in_batch = read({.kind = Question::Kind::batched, .node = {"a"}}, body);
  EXPECT_EQ(in_batch.kind, Kind::rejected);
  EXPECT_FALSE(in_batch.affects_whole_request);
}

TEST_F(PermanentReplies, RulesApplyOnlyToTheirOwnRequests) {
  use_file(R"([names]
lookup_url = '/u/{name}'
[profiles]
url = '/p'
param = 'ids'
items = '/players'
[[rules]]
lacks = '/items'
means = 'hidden'
[[rules]]
body_contains = 'not found'
means = 'gone'
[[rules]]
status = 400
applies_to = 'list'
means = 'gone')");
  const Question profile{.kind = Question::Kind::profile, .node = {"a"}};
  EXPECT_EQ(read(page, "{}").kind, Kind::hidden);
  EXPECT_EQ(read(lookup, R"({"id":"a"})").kind, Kind::good);
  EXPECT_EQ(read(profile, R"({"players":[{"id":"a","bio":"not found"}]})").kind, Kind::good);
  EXPECT_EQ(read(page, R"({"items":[{"id":"b","bio":"not found"}]})").kind, Kind::good);
  EXPECT_EQ(read(page, R"({"items":[],"note":"not found"})").kind, Kind::gone);
  EXPECT_EQ(read(page, "", 400).kind, Kind::gone);
  EXPECT_EQ(read(lookup, "", 400).kind, Kind::rejected);
}

}  // namespace
}  // namespace wormpath::test
