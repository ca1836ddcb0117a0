// Tests of what is particular to wikis: finding the API's path, and whether a redirect is a hop.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>

#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;

class Wikis : public ApiTest {
 protected:
  /// Serves a wiki of two pages with its API at `place`, and `page` at every other address.
  void serve_at(const std::string& place, const mock::Reply& page) {
    serve(graph_of("a-b", Edges::directed),
          {.dialect = "mediawiki", .intercept = [=](const mock::Request& request) {
             if (request.path != place) return page;
             const std::string title = request.param("titles");
             return mock::Reply{
                 .body = R"({"query":{"pages":[{"ns":0,"links":[{"title":"B"}],"title":")" + title +
                         "\"}]}}"};
           }});
    options.store = dir.path(std::to_string(++stores_));
  }

 private:
  int stores_ = 0;
};

TEST_F(Wikis, TheApiIsFoundElsewhereAndThatIsRemembered) {
  const std::string link =
      R"(<link rel="EditURI" type="application/rsd+xml" href="//wiki.example/odd/api.php?action=rsd">)";
  for (const auto& [place, page, requests] : {std::tuple("/api.php", mock::Reply{404}, 3),
                                              {"/mediawiki/api.php", {200, {}, "<html>"}, 5},
                                              {"/odd/api.php", {404, {}, link}, 2}}) {
    serve_at(place, page);
    reopen();
    EXPECT_THAT(fetch("A").ids, ElementsAre("B")) << place;
    EXPECT_EQ(served(), requests) << place;
    reopen();
    EXPECT_THAT(fetch("C").ids, ElementsAre("B")) << place;
    EXPECT_EQ(served(), requests + 1) << place;
  }
}

TEST_F(Wikis, TheApiIsFoundOnAnyBudgetAndAgainOnceItHasMoved) {
  const std::string place = "/mediawiki/api.php";
  serve_at(place, {404});
  options.budget = 1;
  for (int run = 0; run < 5; ++run) {
    reopen();
    EXPECT_EQ(fetch("A").ids.size(), run >= 3 ? 1 : 0) << run;
    oracle->finish();
  }
  const std::string store = options.store;
  serve_at("/w/api.php", {404});
  options.store = store;
  options.moved = true;
  options.budget = unlimited;
  oracle.reset();
  Database(store, Database::Access::read_write)
      .run("INSERT INTO meta VALUES (?, ?)", "api_at " + server->url(), server->url() + place);
  EXPECT_THAT(fetch("C").ids, ElementsAre("B"));
  EXPECT_EQ(served(), 3);
}

TEST_F(Wikis, AnAddressWithNoApiIsNoMissingPage) {
  serve_at("/nowhere", {404});
  EXPECT_EQ(route({"A", "B"}).stop, Stop::refused);
  EXPECT_LE(served(), 8);
  EXPECT_THAT(notices, testing::Contains(testing::HasSubstr("Found no API")));
}

TEST_F(Wikis, ARedirectIsAHopUnlessItIsFree) {
  // The link from r to z stands for one that a template adds.
  serve(graph_of("t-t a-r r-t r-z z-y", Edges::directed),
        {.dialect = "mediawiki", .redirects = {"r"}});
  EXPECT_TRUE(route({"A", "T"}).exact());
  EXPECT_THAT(path, ElementsAre("A", "R", "T"));
  options.free_redirects = true;
  EXPECT_TRUE(route({"A", "T"}).exact());
  EXPECT_THAT(path, ElementsAre("A", "T"));
  EXPECT_EQ(route({"A", "Y"}).status, Status::no_path);
  options.api = "mock";
  EXPECT_THROW(reopen(), Error);
}

// Both targets are looked up in one request, whose second page still goes through the redirect.
TEST_F(Wikis, ATypedRedirectKeepsItsOwnInList) {
  serve(graph_of("t-t a-t b-t c-t d-t e-r r-t a-y y-e z-z", Edges::directed),
        {.dialect = "mediawiki", .redirects = {"r"}});
  options.free_redirects = true;
  options.page_size = 2;
  for (const Answer& answer :
       route_all({{"Z", "R"}, {"Y", "A"}, {"Y", "R"}}, {.method = Method::exact}))
    EXPECT_TRUE(answer.exact() || answer.status == Status::no_path);
  EXPECT_THAT(fetch("T", Direction::in).ids,
              testing::UnorderedElementsAre("A", "B", "C", "D", "E"));
  EXPECT_EQ(stored(StoredState::partial), 0);
}

TEST_F(Wikis, FreeRedirectsGiveTheDistancesOfTheFoldedGraph) {
  for (std::uint64_t seed = 1; seed <= 9; ++seed) {
    SCOPED_TRACE(seed);
    const Links links = random_links(40, 110, seed);
    const GraphPtr graph = graph_of(links, Edges::directed);
    std::vector<std::string> redirects;
    std::vector<Node> leads_to(graph->node_count());
    // Each redirect leads to a lower node, so redirects may form chains but no loop.
    for (Node node = 0; node < graph->node_count(); ++node) {
      const auto out = graph->out[node];
      const bool redirect = node % 3 == 0 && !out.empty() && out[0] < node;
      leads_to[node] = redirect ? leads_to[out[0]] : node;
      if (redirect) redirects.emplace_back(graph->ids.text(node));
    }
    serve(graph, {.dialect = "mediawiki", .redirects = redirects});
    Links folded;
    for (Node node = 0; node < graph->node_count(); ++node) {
      if (leads_to[node] != node) continue;
      folded.emplace_back(server->name_of(node), server->name_of(node));
      for (const Node next : graph->out[node])
        folded.emplace_back(server->name_of(node), server->name_of(leads_to[next]));
    }
    options.edges = static_cast<Edges>(seed % 3);
    options.free_redirects = true;
    options.page_size = 6;
    options.max_pages = 100;
    options.store = dir.path(std::to_string(seed));
    const GraphPtr truth = graph_of(folded, *options.edges);
    for (const Inquiry& pair : random_pairs(*truth, 5, seed)) {
      for (const std::uint64_t budget : {std::uint64_t{3}, unlimited}) {
        options.budget = budget;
        const Answer answer = route(pair);
        EXPECT_TRUE(is_true(*truth, pair, answer, path));
        EXPECT_TRUE(budget != unlimited || answer.exact() || answer.status == Status::no_path);
      }
    }
  }
}

}  // namespace
}  // namespace wormpath::test
