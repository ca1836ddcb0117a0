// Tests `open_api` and `open_graph` against each other, through the public headers.
#include "wormpath/sources.hpp"

#include "support/api.hpp"

namespace wormpath::test {
namespace {

TEST(Sources, AnApiAndItsGraphGiveTheSameAnswerForTheSameSpend) {
  const TempDir dir;
  const mock::Server server(graph_of("a-b b-c c-d d-e"));
  const auto api = open_api({.api = "mock", .base_url = server.url(), .store = dir.path("store")});
  const auto graph = open_graph(dir.write("graph.txt", "a b\nb c\nc d\nd e\n"));
  for (Source* source : {api.get(), graph.get()}) {
    Network network(*source);
    network.grow_core({.size = 2, .seed = "a"});
    EXPECT_THAT(ids_of(Router(network).route({"e", "a"}), *source),
                testing::ElementsAre("e", "d", "c", "b", "a"));
    EXPECT_EQ(source->finish(), Stop::none);
    EXPECT_EQ(source->spend().requests, 4);
  }
}

}  // namespace
}  // namespace wormpath::test
