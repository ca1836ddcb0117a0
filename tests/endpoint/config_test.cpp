// Checks the loading of configurations, and the presets' rules for names.
#include <gmock/gmock.h>

#include "endpoint/endpoint.hpp"
#include "endpoint/presets.hpp"
#include "support/files.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

EndpointConfig load(const std::string& toml) {
  const TempDir dir;
  return load_endpoint_config(dir.write("api.toml", toml));
}

TEST(Config, EveryPresetLoadsUnderItsOwnName) {
  EXPECT_EQ(presets().size(), 7);
  for (const Preset& preset : presets()) {
    EXPECT_EQ(Endpoint(load_endpoint_config(std::string(preset.name)), "").config().name,
              preset.name);
  }
}

TEST(Config, AFileOverridesOnlyWhatItNames) {
  const EndpointConfig config = load(
      "\xef\xbb\xbf"
      "extends = 'github'\r\nmax_pages = 3\r\n[limits]\r\nrates = ['10/1s']\r\n"
      "[[rules]]\r\nstatus = 451\r\nmeans = 'hidden'\r\n");
  EXPECT_EQ(config.name, "github");
  EXPECT_EQ(config.max_pages, 3);
  EXPECT_THAT(config.limits.rates, testing::ElementsAre(Rate{10, 1s}));
  EXPECT_FALSE(config.limits.rates_without_token);
  EXPECT_EQ(config.paging.style, PagingStyle::link);
  ASSERT_EQ(config.rules.size(), 2);
  EXPECT_EQ(config.rules.front().meaning, RuleMeaning::hidden);
}

TEST(Config, MistakesAreNamedWithTheirLineAndTheFix) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"[paging]\nstlye = 'link'",
       "line 3: paging.stlye is an unknown key; the nearest valid key is paging.style"},
      {"[limit]\nrates = []", "line 2: limit is an unknown key; the nearest valid key is limits"},
      {"[[rules]]\nstatus = 403\nmean = 'gone'",
       "line 4: rules.mean is an unknown key; the nearest valid key is rules.means"},
      {"[[rules]]\nmeans = 'gone'", "a rule needs a condition"},
      {"[auth]\ntoken = 'x'", "secrets come from the environment"},
      {"max_pages = '3'", "line 2: max_pages must be a whole number"},
      {"edges = 'both'", "must be one of mutual, either, directed"},
      {"[limits]\nrates = ['300 per 5m']", "line 3: limits.rates is wrong"},
      {"[neighbors]\nitems = 'data.users'", "must be a JSON pointer"},
      {"[neighbors]\nurl = '/users/{user}'", "no other braces"},
      {"[neighbors]\nurl = '/users'", "where the node goes"},
      {"[out]\nurl = '/{id}'", "either [neighbors], or [out]"},
      {"[names]\nid_pattern = '('", "not a regular expression"},
      {"[http]\nca_file = 'none.pem'", "which is not a file"},
      {"[http.headers]\nX = \"a\\r\\nY: b\"", "must not hold a line break"},
      {"name = “mine”", "replace the curly quotes"}};
  for (const auto& each : cases) {
    EXPECT_THAT(error_from([&] { load("extends = 'mock'\n" + each.first); }),
                HasSubstr(each.second));
  }
  EXPECT_THAT(error_from([] { load(""); }), HasSubstr("no list is described"));
  EXPECT_THAT(error_from([] { load("[neighbors]\nurl = '/{id}'\n[paging]\nstyle = 'cursor'"); }),
              HasSubstr("needs paging.next"));
  EXPECT_THAT(error_from([] { load_endpoint_config("blusky"); }), HasSubstr("nearest: bluesky"));
}

TEST(Names, AreReadAsPeopleTypeThem) {
  struct Case {
    const char* preset;
    const char* typed;
    const char* text;
    TypedName::Kind kind = TypedName::Kind::handle;
  };
  constexpr auto id = TypedName::Kind::id;
  for (const Case& each : std::vector<Case>{
           {"bluesky", " @Ann.Example ", "ann.example"},
           {"bluesky", "https://bsky.app/profile/ann.example/post/3k", "ann.example"},
           {"bluesky", "https://bsky.app/profile/did:plc:abc", "did:plc:abc", id},
           {"bluesky", "ann example", "", TypedName::Kind::impossible},
           {"mastodon", "@Ann@mastodon.social", "ann"},
           {"mastodon", "https://other.example/@bo/1", "bo@other.example"},
           {"mastodon", "https://mastodon.social/@bo@other.example", "bo@other.example"},
           {"mastodon", "109000000000000001", "109000000000000001", id},
           {"mastodon", "@109000000000000001", "109000000000000001"},
           {"github", "github.com/Ann?tab=followers", "ann"},
           {"github", "4242", "4242"},
           {"github", "id:4242", "4242", id},
           {"gitea", "https://gitea.com/Ann/", "ann"},
           {"github", "\u202a@Ann\u202c\u00a0", "ann"},
           {"mediawiki", "Cafe\u0301\u200e", "Café"},
           {"steam", "https://steamcommunity.com/profiles/76561190000000001/", "76561190000000001",
            id},
           {"mediawiki", "https://en.wikipedia.org/wiki/AC/DC_%26_Caf%C3%A9#History",
            "AC/DC & Café"},
           {"mediawiki", "100%_Love", "100% Love"},
           {"mock", "@A%20b", "@A%20b", id}}) {
    const Endpoint endpoint(load_endpoint_config(each.preset), "");
    const TypedName name = endpoint.names().read(each.typed);
    EXPECT_EQ(name.text, each.text) << each.typed;
    EXPECT_EQ(name.kind, each.kind) << each.typed;
  }
}

TEST(Names, OfAnotherSiteOrInAFormThatCannotBeResolvedAreRefusedByName) {
  for (const auto& [preset, typed, why] : std::vector<std::array<std::string, 3>>{
           {"github", "https://gitlab.com/ann", "is an address on gitlab.com"},
           {"github", "gitlab.com/ann", "is an address on gitlab.com"},
           {"gitea", "https://git.example/forge/Ann/", "this API is at gitea.com"},
           {"bluesky", "https://twitter.com/profile/ann", "is an address on twitter.com"},
           {"mediawiki", "https://de.wikipedia.org/wiki/Berlin", "de.wikipedia.org"},
           {"mediawiki", "https://en.wikipedia.org/?curid=7", "curid=7"},
           {"steam", "https://steamcommunity.com/groups/ann", "not the address of a profile"}}) {
    const TypedName name = Endpoint(load_endpoint_config(preset), "").names().read(typed);
    EXPECT_EQ(name.kind, TypedName::Kind::refused) << typed;
    EXPECT_THAT(name.text, HasSubstr(why));
  }
}

}  // namespace
}  // namespace wormpath::test
