// Checks that a token which belongs to one server is kept from the others. The mock has two host
// names here, 127.0.0.1 and localhost.
#include <cstdlib>
#include <filesystem>
#include <string>

#include "support/api.hpp"
#include "support/program.hpp"
#include "text/strings.hpp"

namespace wormpath::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class TokenHostsOf : public ApiTest, public testing::WithParamInterface<const char*> {
 protected:
  TokenHostsOf() {
    setenv("XDG_DATA_HOME", dir.path("data").c_str(), 1);
    options.api = GetParam();
    options.token = "home-secret";
  }

  /// Opens the API at this address with a new store, and returns whether it would send the token.
  bool sends_token_to(const std::string& address) {
    options.base_url = address;
    options.store = dir.path("store" + std::to_string(++stores_));
    notices.clear();
    return reopen().endpoint().credentials().present();
  }

 private:
  int stores_ = 0;
};

TEST_P(TokenHostsOf, AreOnlyTheFirstOneOnAnyPort) {
  EXPECT_TRUE(sends_token_to("http://127.0.0.1:4001"));
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_TRUE(sends_token_to("http://127.0.0.1:4002"));
  EXPECT_FALSE(sends_token_to("http://localhost:4001"));
  EXPECT_THAT(notices, Contains(HasSubstr("first used with 127.0.0.1")));
  options.token = "another-secret";
  EXPECT_TRUE(sends_token_to("http://LOCALHOST:4001"));
  EXPECT_TRUE(sends_token_to("http://localhost:4001"));

  const std::string record = dir.path("data/wormpath/token-hosts");
  EXPECT_THAT(read_file(record), Not(HasSubstr("secret")));
  EXPECT_EQ(std::filesystem::status(record).permissions(), std::filesystem::perms(0600));
}

TEST_P(TokenHostsOf, AreNotSetByAnOfflineRun) {
  options.offline = true;
  sends_token_to("http://localhost:4001");
  options.offline = false;
  EXPECT_TRUE(sends_token_to("http://127.0.0.1:4001"));
}

TEST_P(TokenHostsOf, CannotBeRecordedInAnUnwritableFolder) {
  setenv("XDG_DATA_HOME", dir.write("not-a-folder", "").c_str(), 1);
  EXPECT_TRUE(sends_token_to("http://127.0.0.1:4001"));
  EXPECT_THAT(notices, Contains(HasSubstr("cannot record")));
}

INSTANTIATE_TEST_SUITE_P(Presets, TokenHostsOf, testing::Values("mastodon", "gitea", "github"));

using WithheldTokens = ProgramTest;

TEST_F(WithheldTokens, AreSentOnceTheAdviceIsFollowed) {
  serve(graph_of("ann-bo bo-ann", Edges::directed), {.dialect = "mastodon", .token = "secret"});
  const auto ask = [&](const std::string& host, const std::string& store, const Words& more = {}) {
    return Process({{"path", "ann", "bo", "--api", "mastodon", "--store", dir.path(store),
                     "--base-url", replace_all(server->url(), "127.0.0.1", host)},
                    Words{"MASTODON_TOKEN=secret", "XDG_DATA_HOME=" + dir.path()} + more})
        .wait();
  };
  EXPECT_EQ(ask("127.0.0.1", "home").exit, 0);
  const Ended withheld = ask("localhost", "other");
  EXPECT_EQ(withheld.exit, 4);
  const std::string advice = "WORMPATH_ALLOW_TOKEN_HOST=localhost";
  EXPECT_THAT(withheld.err, HasSubstr(advice));
  EXPECT_EQ(ask("localhost", "other", {"WORMPATH_ALLOW_TOKEN_HOST=127.0.0.2"}).exit, 4);
  EXPECT_EQ(ask("localhost", "other", {advice}).exit, 0);
  EXPECT_EQ(ask("localhost", "third").exit, 0);
}

TEST_F(WithheldTokens, NeedNoHomeForTheirFirstUse) {
  serve(graph_of("ann-bo bo-ann", Edges::directed), {.dialect = "mastodon", .token = "secret"});
  const Ended ended =
      Process({Words{"path", "ann", "bo"} + api(), {"MASTODON_TOKEN=secret", "HOME="}}).wait();
  EXPECT_EQ(ended.exit, 0);
  EXPECT_THAT(ended.err, HasSubstr("cannot record"));
}

using RequiredTokens = ApiTest;

// Opening makes no request, so the made-up host is never contacted.
TEST_F(RequiredTokens, ThatAreWithheldStopTheOpening) {
  serve(graph_of("a-b", Edges::directed), {.dialect = "gitea", .token = "secret"});
  reopen();
  options.base_url = "https://git.invalid";
  EXPECT_THAT(error_from([&] { reopen(); }), HasSubstr("WORMPATH_ALLOW_TOKEN_HOST=git.invalid"));
}

using TokensOfAnyHost = ApiTest;

TEST_F(TokensOfAnyHost, AreSentEverywhere) {
  serve(graph_of("a-b"), {.token = "secret"});
  reopen();
  options.base_url = replace_all(server->url(), "127.0.0.1", "localhost");
  EXPECT_TRUE(route({"a", "b"}).exact());
}

}  // namespace
}  // namespace wormpath::test
