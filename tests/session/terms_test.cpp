// The words in which each service's links are described. Opening a source makes no request.
#include <gmock/gmock.h>

#include <string>

#include "support/files.hpp"
#include "wormpath/session.hpp"

namespace wormpath::test {
namespace {

std::string links_of(const std::string& configuration, const std::string& base_url = "") {
  const TempDir dir;
  Session session({.source = ApiOptions{.api = dir.write("own.toml", configuration),
                                        .base_url = base_url,
                                        .store = dir.path("store"),
                                        .offline = true,
                                        .token = "",
                                        .contact = "tests@example.org"}});
  return describe_links(session.abilities().circumstances);
}

TEST(Terms, AreThoseOfTheService) {
  EXPECT_EQ(links_of("extends = 'bluesky'"),
            "Each hop joins two accounts that follow each other on Bluesky.");
  EXPECT_EQ(links_of("extends = 'steam'", "http://127.0.0.1:1"),
            "Each hop joins two accounts that are friends on Steam.");
  EXPECT_EQ(links_of("extends = 'mediawiki'", "https://de.wikipedia.org"),
            "Each hop is one link on Wikipedia, from one page to the next.");
}

TEST(Terms, CallAnotherServerByItsHost) {
  EXPECT_EQ(links_of("extends = 'gitea'", "https://notgitea.com"),
            "Each hop is one follow on notgitea.com, in either direction.");
  EXPECT_THAT(links_of("extends = 'bluesky'\nbase_url = 'https://sky.example'"),
              testing::EndsWith("follow each other on sky.example."));
}

TEST(Terms, CanBeAFilesOwn) {
  EXPECT_EQ(links_of("extends = 'bluesky'\n[terms]\nservice = 'Club'\nmutual = 'have met'",
                     "https://club.example"),
            "Each hop joins two accounts that have met on Club.");
  EXPECT_THAT(error_from([] { links_of("extends = 'mock'\nterms.member = ''"); }),
              testing::HasSubstr("must not be empty"));
}

}  // namespace
}  // namespace wormpath::test
