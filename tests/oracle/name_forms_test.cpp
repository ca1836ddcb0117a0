// Tests that a name is found in every form that its service accepts, and that the address of
// something else is not silently taken for a person.
#include <filesystem>

#include "support/api.hpp"
#include "text/characters.hpp"

namespace wormpath::test {
namespace {

using NameForms = ApiTest;

TypedName read_typed(const std::string& preset, const std::string& typed) {
  return Endpoint(load_endpoint_config(preset), "").names().read(typed);
}

TEST_F(NameForms, OfAProfileAreFound) {
  for (const auto& [preset, typed, name] : std::vector<std::array<std::string, 3>>{
           {"bluesky", "bsky.app/profile/ann.example/followers?x=1", "ann.example"},
           {"bluesky", "at://did:plc:ann/app.bsky.actor.profile/self", "did:plc:ann"},
           {"mastodon", "https://mastodon.social/deck/@ann", "ann"},
           {"mastodon", "acct:bo@other.example", "bo@other.example"},
           {"github", "https://github.com/orgs/Acme/people", "acme"},
           {"github", "https://api.github.com/users/ann", "ann"},
           {"gitea", "gitea.com/ann?tab=followers", "ann"},
           {"mediawiki", "en.wikipedia.org/wiki/Caf%C3%A9", "Café"},
           {"mediawiki", "https://en.wikipedia.org/w/index.php?oldid=1&title=ISO+4", "ISO 4"},
           {"mediawiki", "https://en.wikipedia.org/zh-tw/Tea", "Tea"}}) {
    EXPECT_EQ(read_typed(preset, typed).text, name) << typed;
    EXPECT_EQ(read_typed(preset, typed).notice, "") << typed;
  }
  EndpointConfig config = load_endpoint_config("gitea");
  config.base_url = "https://git.example/forge";
  EXPECT_EQ(Endpoint(config, "").names().read("https://git.example/forge/Ann").text, "ann");
}

TEST_F(NameForms, OfSomethingElseAreRefusedWithTheReason) {
  for (const auto& [preset, typed, reason] : std::vector<std::array<std::string, 3>>{
           {"bluesky", "https://bsky.app/profile/ann.example/lists/3k", "a list"},
           {"bluesky", "at://did:plc:ann/app.bsky.graph.list/3k", "a list"},
           {"bluesky", "bsky.app/profile/ann.example/feed/cats", "a feed"},
           {"github", "https://github.com/orgs/acme/teams/red", "a team"},
           {"gitea", "https://gitea.com/ann/tools", "a repository"},
           {"steam", "STEAM_0:1:42", "17-digit"}}) {
    EXPECT_EQ(read_typed(preset, typed).kind, TypedName::Kind::refused) << typed;
    EXPECT_THAT(read_typed(preset, typed).text, testing::HasSubstr(reason));
  }
}

TEST_F(NameForms, OfAPostMeanItsAuthorWithANotice) {
  serve(graph_of("ann-bo bo-ann", Edges::directed), {.dialect = "bluesky"});
  EXPECT_EQ(route({"at://ann.example/app.bsky.feed.post/3k", "bo.example"}).length(), 1);
  EXPECT_THAT(notices, testing::ElementsAre(testing::HasSubstr("its author is used")));
  EXPECT_NE(read_typed("mastodon", "https://other.example/users/bo/statuses/1").notice, "");
}

TEST_F(NameForms, OfAGithubRepositoryMeanItsOwnerWithANotice) {
  const TypedName name = read_typed("github", "https://github.com/Ann/tools/issues/1");
  EXPECT_EQ(name.text, "ann");
  EXPECT_THAT(name.notice, testing::HasSubstr("its owner is used"));
}

TEST_F(NameForms, ThatAreIdsIgnoreCaseInNewStoresAndOld) {
  serve_script(custom_api(), [](const mock::Request& request) {
    const std::string asked = ascii_lowercase(request.path);
    return mock::Reply{.body =
                           asked == "/n/bo" ? R"({"items":["Ann","Cy"]})" : R"({"items":["Bo"]})"};
  });
  // This stores each node under several spellings.
  for (const char* typed : {"ann", "bo", "Cy"}) fetch(typed);
  options.api = dir.write("custom.toml", custom_api("[names]\nignore_case = true"));
  for (const char* store : {"store.sqlite", "new.sqlite"}) {
    options.store = dir.path(store);
    EXPECT_EQ(route({"Ann", "BO"}).length(), 1) << store;
    const Answer answer = route({"ann", "cy"});
    EXPECT_EQ(answer.length(), 2) << store;
    EXPECT_TRUE(answer.exact()) << store;
  }
  EXPECT_THAT(path, testing::ElementsAre("Ann", "Bo", "Cy"));
}

TEST_F(NameForms, ThatIgnoreCaseKeepEveryListOfAnOldStoreEvenIfItIsReadOnly) {
  serve_script(custom_api(), [](const mock::Request& request) {
    return mock::Reply{.body = request.path == "/n/Bo" ? R"({"items":["Ann","Cy"]})"
                                                       : R"({"items":["Bo"]})"};
  });
  for (const char* typed : {"Ann", "Bo", "Cy"}) fetch(typed);
  const std::vector<std::string> without_a_list{"bo"};
  oracle->resolve({without_a_list});
  oracle.reset();
  options.api = dir.write("custom.toml", custom_api("[names]\nignore_case = true"));
  options.offline = true;
  using std::filesystem::perms;
  for (const perms mode : {perms::owner_read, perms::owner_read | perms::owner_write}) {
    std::filesystem::permissions(options.store, mode);
    const Answer answer = route({"ann", "CY"});
    EXPECT_TRUE(answer.exact());
    EXPECT_EQ(answer.length(), 2);
    EXPECT_THAT(fetch("bo").ids, testing::SizeIs(2));
    oracle.reset();
  }
}

TEST_F(NameForms, InAnotherScriptAreFoundThoughAnOlderLookupMissedThem) {
  serve_script("extends = 'mediawiki'\n[names]\nresolve_params = { converttitles = 0 }",
               [](const mock::Request& request) {
                 return mock::Reply{
                     .body = request.param("converttitles") == "1"
                                 ? R"({"query":{"converted":[{"from":"东","to":"東"}],
                                      "pages":[{"ns":0,"title":"東"},{"ns":0,"title":"B"}]}})"
                                 : R"({"query":{"pages":[{"ns":0,"title":"东","missing":true}]}})"};
               });
  const std::vector<std::string> names{"东", "B"};
  EXPECT_FALSE(reopen().resolve({{names.data(), 1}}).front().node);
  clock.sleep(std::chrono::hours(1));
  options.api = "mediawiki";
  const auto node = reopen().resolve({names}).front().node;
  EXPECT_EQ(oracle->id(node.value()), "東");
  EXPECT_EQ(served(), 2);
}

TEST_F(NameForms, InAnotherNamespaceAreRefusedWithTheReasonAndOnlyAskedOnce) {
  serve_script("extends = 'mediawiki'", [](const mock::Request&) {
    return mock::Reply{.body = R"({"query":{"pages":[{"ns":12,"pageid":1,"title":"Help:A"}]}})"};
  });
  for (int run = 0; run < 2; ++run)
    EXPECT_THAT(route({"Help:A", "Help:A"}).refusal, testing::HasSubstr("main namespace"));
  EXPECT_EQ(served(), 1);
}

}  // namespace
}  // namespace wormpath::test
