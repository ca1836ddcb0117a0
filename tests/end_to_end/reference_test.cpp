// The methods' accuracy and cost on real networks, against the figures of an independent simulator.
#include "formats/edge_list.hpp"
#include "support/program.hpp"

namespace wormpath::test {
namespace {

struct Accuracy {
  double exact = 0;
  double within_two = 0;
  std::uint64_t requests = 0;
};

class Reference : public ProgramTest {
 protected:
  bool load(const std::string& name) {
    const auto found = shared_graph(name);
    if (!found) return false;
    file = *found;
    graph = std::make_shared<const Graph>(read_graph(file, Edges::either));
    pairs = random_pairs(*graph, 5000, 1, true);
    distances = distances_of(*graph, pairs);
    return true;
  }

  Accuracy measure(const std::string& method, const Words& source) {
    Words words{"batch", write_pairs(pairs), "--method",        method, "--format",
                "jsonl", "--summary",        dir.path("s.json")};
    if (method != "exact")
      words =
          words + Words{"--core-size", "6%", "--node-count", std::to_string(graph->node_count())};
    paths = column(run(words + source), "path");
    EXPECT_EQ(paths.size(), pairs.size());
    Accuracy accuracy{.requests = read_json("s.json")["requests"]};
    for (std::size_t i = 0; i < paths.size(); ++i) {
      const Words path = paths[i];
      EXPECT_TRUE(path.front() == pairs[i].source && path.back() == pairs[i].target);
      for (std::size_t hop = 1; hop < path.size(); ++hop) {
        EXPECT_TRUE(std::ranges::binary_search(graph->out[*graph->ids.find(path[hop - 1])],
                                               *graph->ids.find(path[hop])));
      }
      accuracy.exact += path.size() - 1 == distances[i] ? 0.02 : 0;
      accuracy.within_two += path.size() - 1 <= distances[i] + 2 ? 0.02 : 0;
    }
    return accuracy;
  }

  void expect_reference(double e_exact, double e_requests, double h_exact) {
    const Accuracy e = measure("e", {"--graph", file});
    EXPECT_NEAR(e.exact, e_exact, 2);
    EXPECT_NEAR(static_cast<double>(e.requests), e_requests, 0.05 * e_requests);
    EXPECT_NEAR(measure("h", {"--graph", file}).exact, h_exact, 3);
  }

  std::string file;
  GraphPtr graph;
  std::vector<Inquiry> pairs;
  std::vector<std::size_t> distances;
  std::vector<nlohmann::json> paths;
};

TEST_F(Reference, EpinionsOverHttp) {
  if (!load("soc-Epinions1.txt.gz")) GTEST_SKIP() << "../shared/graphs is absent";
  serve(graph);
  const Accuracy e = measure("e", api());
  EXPECT_GE(e.exact, 97.5);
  EXPECT_GE(e.within_two, 99.9);
  EXPECT_LE(e.requests, 11900);
  EXPECT_EQ(e.requests, server->stats().requests);
  const auto over_http = paths;
  EXPECT_EQ(measure("e", api()).requests, 0);
  EXPECT_EQ(measure("e", {"--graph", file}).requests, e.requests);
  EXPECT_TRUE(paths == over_http);
  EXPECT_NEAR(measure("h", api()).exact, 77, 3);

  const Accuracy exact = measure("exact", api("exact.sqlite"));
  EXPECT_NEAR(exact.exact, 100, 0.001);
  EXPECT_LE(exact.requests, 21000);
  EXPECT_EQ(server->stats().requests, e.requests + exact.requests);
}

TEST_F(Reference, Slashdot) {
  if (!load("soc-Slashdot0811.undirected.txt.gz")) GTEST_SKIP() << "../shared/graphs is absent";
  expect_reference(97.0, 10100, 68);
}

TEST_F(Reference, Dblp) {
  if (!load("com-dblp.ungraph.txt.gz")) GTEST_SKIP() << "../shared/graphs is absent";
  expect_reference(75.4, 35200, 49);
}

}  // namespace
}  // namespace wormpath::test
