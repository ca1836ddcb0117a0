// Tests that a configuration file can describe the common shapes of requests and replies.
#include <nlohmann/json.hpp>

#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using Shapes = ApiTest;

TEST_F(Shapes, AFlagSaysWhetherMoreFollows) {
  serve_script(
      custom_api("[paging]\nstyle = 'cursor'\nnext = '/last'\nparam = 'after'\nmore = '/has_more'"),
      [](const mock::Request& request) {
        return mock::Reply{.body = request.has_param("after")
                                       ? R"({"items":["c"],"last":"c","has_more":false})"
                                       : R"({"items":["b"],"last":"b","has_more":true})"};
      });
  const Fetched list = fetch("a");
  EXPECT_THAT(list.ids, ElementsAre("b", "c"));
  EXPECT_EQ(list.state, ListState::complete);
  EXPECT_EQ(served(), 2);
}

TEST_F(Shapes, ACursorOfZeroEndsTheList) {
  serve_script(custom_api("[paging]\nstyle = 'cursor'\nnext = '/next'\nparam = 'c'\nend_value = 0"),
               [](const mock::Request& request) {
                 return mock::Reply{.body = request.has_param("c") ? R"({"items":[2],"next":0})"
                                                                   : R"({"items":[1],"next":7})"};
               });
  EXPECT_EQ(fetch("a").state, ListState::complete);
  EXPECT_EQ(served(), 2);
}

TEST_F(Shapes, ASingleItemComesWithoutItsArray) {
  serve_script(custom_api("[node]\nid = '/id'\nsingle_items = true"),
               [](const mock::Request&) { return mock::Reply{.body = R"({"items":{"id":"b"}})"}; });
  EXPECT_THAT(fetch("a").ids, ElementsAre("b"));
}

TEST_F(Shapes, EachListHasItsOwnPointerToTheId) {
  serve_script(
      "edges = 'directed'\n[out]\nurl = '/out/{id}'\nid = '/to'\n[in]\nurl = '/in/{id}'\nid = "
      "'/from'",
      [](const mock::Request&) { return mock::Reply{.body = R"([{"from":"x","to":"y"}])"}; });
  EXPECT_THAT(fetch("a", Direction::out).ids, ElementsAre("y"));
  EXPECT_THAT(fetch("a", Direction::in).ids, ElementsAre("x"));
}

TEST_F(Shapes, AListIsAskedForByPost) {
  serve_script(
      R"([neighbors]
url = '/graph'
body = '{"who":"{id}","size":"{page_size}"}'
items = '/items'
[paging]
style = 'cursor'
next = '/next'
param = 'after')",
      [](const mock::Request& request) {
        const bool later = request.body.find("after") != std::string::npos;
        return mock::Reply{.body = later ? R"({"items":["c"]})" : R"({"items":["b"],"next":"k"})"};
      });
  EXPECT_THAT(fetch("a\"b").ids, ElementsAre("b", "c"));
  EXPECT_EQ(server->log().back().method, "POST");
  EXPECT_EQ(nlohmann::json::parse(server->log().back().body),
            nlohmann::json::parse(R"({"who":"a\"b","size":100,"after":"k"})"));
}

TEST_F(Shapes, OneRequestLooksUpManyNamesAndIsBilledOnce) {
  serve(graph_of(star_links(30), Edges::directed), {.dialect = "bluesky"});
  options.api =
      dir.write("many.toml",
                "extends = 'bluesky'\n[profiles]\nurl = '/xrpc/app.bsky.actor.getProfiles'\n"
                "param = 'actors'\nitems = '/profiles'\nmost = 25\ntakes_names = true");
  std::vector<std::string> names;
  for (Node node = 0; node < 30; ++node) names.push_back(server->name_of(node));
  std::uint32_t billed = 0;
  Node node = 0;
  for (const Resolved& resolved : reopen().resolve({names})) {
    EXPECT_EQ(oracle->id(resolved.node.value()), server->id_of(node++));
    billed += resolved.requests;
  }
  EXPECT_EQ(served(), 2);
  EXPECT_EQ(billed, 2);
}

TEST_F(Shapes, ALinkHeaderMayBeFolded) {
  serve_script(custom_api("[paging]\nstyle = 'link'"), [](const mock::Request& request) {
    if (request.has_param("p")) return mock::Reply{.body = R"({"items":["c"]})"};
    return mock::Reply{
        200, {{"Link", "<?p=0>; rel=prev,\r\n\t<?p=2>; rel=next"}}, R"({"items":["b"]})"};
  });
  EXPECT_THAT(fetch("a").ids, ElementsAre("b", "c"));
}

}  // namespace
}  // namespace wormpath::test
