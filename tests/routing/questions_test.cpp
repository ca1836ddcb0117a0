// Checks all shortest paths, avoided nodes and neighborhoods against brute force. The tests cover a
// graph in memory and each kind of API, every value of Edges, hidden and capped lists, and budgets.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "oracle/graph/stored_graph.hpp"
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using Ids = std::vector<std::string>;

/// Finds the paths by following every edge that leads one layer further from the source.
std::set<Ids> every_shortest_path(const Graph& graph, const Inquiry& pair) {
  const Node source = graph.ids.find(pair.source).value();
  const Node target = graph.ids.find(pair.target).value();
  const std::vector<int> hops = distances_from(graph, source);
  std::set<Ids> found;
  std::vector<std::pair<Node, Ids>> paths{{source, {pair.source}}};
  while (!paths.empty()) {
    const auto [last, path] = paths.back();
    paths.pop_back();
    if (last == target) found.insert(path);
    for (const Node next : graph.out[last]) {
      if (hops[next] != hops[last] + 1 || hops[next] > hops[target]) continue;
      paths.emplace_back(next, path).second.emplace_back(graph.ids.text(next));
    }
  }
  return found;
}

class Questions : public ApiTest, public testing::WithParamInterface<std::string> {
 protected:
  static constexpr std::size_t nodes = 30;

  /// Every third network has hidden and capped lists, and every second one has nodes to avoid.
  void make_network(std::uint64_t seed) {
    random.seed(seed);
    network.reset();
    oracle.reset();
    const bool undirected = GetParam() == "mock";
    edges = undirected ? Edges::either : static_cast<Edges>(seed / 3 % 3);
    links = random_links(nodes, edges == Edges::either ? 50 : 100, seed);
    for (const auto& [from, to] : Links(links)) {
      if (edges == Edges::mutual && random() % 2 == 0) links.emplace_back(to, from);
    }
    obstructed = seed % 3 == 0;
    avoided = seed % 2 == 0 ? Ids{"0", "3", "7"} : Ids{};
    Links kept;
    for (const auto& [from, to] : links) {
      const bool dropped = std::ranges::count(avoided, from) + std::ranges::count(avoided, to) > 0;
      kept.insert(kept.end(), {{from, from}, {to, to}, {from, dropped ? from : to}});
    }
    truth = graph_of(kept, edges);
    const GraphPtr served = graph_of(links, Edges::directed);
    const bool can_hide =
        GetParam() == "mock" || GetParam() == "mastodon" || GetParam() == "github";
    options.store = dir.path(std::to_string(seed));
    options.edges = edges;
    options.page_size = 3;
    options.max_pages = obstructed ? 2 : 100;
    options.rates = {"1000000/1s"};
    typed.clear();
    graph_ids.clear();
    if (GetParam() != "graph") {
      serve(served, {.dialect = GetParam(),
                     .token = GetParam() == "github" ? "secret" : "",
                     .hidden = obstructed && can_hide ? Ids{"2", "9"} : Ids{}});
    }
    for (Node node = 0; node < served->node_count(); ++node) {
      const std::string id(served->ids.text(node));
      typed[id] = server ? server->name_of(node) : id;
      graph_ids[server ? server->id_of(node) : id] = id;
    }
  }

  /// Starts a run. Returns false if the budget ended before the avoided nodes were known.
  bool start(std::uint64_t budget) {
    network.reset();
    options.budget = budget;
    file_source = server ? nullptr
                         : make_graph_source(
                               graph_of(links, edges),
                               {.page_size = 3, .max_pages = options.max_pages, .budget = budget});
    source = server ? &reopen() : file_source.get();
    network.emplace(*source);
    Ids names;
    for (const std::string& id : avoided) names.push_back(typed.at(id));
    return std::ranges::all_of(network->avoid(names),
                               [](const Resolved& each) { return each.node.has_value(); });
  }

  std::string any_node() { return std::to_string(8 + random() % (nodes - 8)); }

  Ids ids_in(std::span<const Node> way) {
    Ids ids;
    for (const Node node : way) ids.push_back(graph_ids.at(source->id(node)));
    return ids;
  }

  void check_paths(const Inquiry& pair, const Answer& answer) {
    const std::set<Ids> expected = every_shortest_path(*truth, pair);
    ASSERT_EQ(answer.all.has_value(),
              answer.status == Status::found || answer.status == Status::no_path);
    if (answer.status != Status::found) return;
    std::set<Ids> listed;
    std::map<Node, double> visits;
    for (const auto& way : answer.all->paths) {
      Answer single = answer;
      single.path = way;
      EXPECT_TRUE(is_true(*truth, pair, single, ids_in(way)));
      EXPECT_EQ(way.size(), answer.path.size());
      listed.insert(ids_in(way));
      for (std::size_t hop = 1; hop + 1 < way.size(); ++hop) ++visits[way[hop]];
    }
    EXPECT_EQ(answer.all->count, std::to_string(listed.size()));
    EXPECT_EQ(answer.all->waypoints.size(), visits.size());
    for (const auto& waypoint : answer.all->waypoints)
      EXPECT_NEAR(waypoint.share, visits[waypoint.node] / static_cast<double>(listed.size()), 1e-9);
    if (answer.all->complete) {
      EXPECT_EQ(listed, expected);
    }
  }

  static constexpr std::uint64_t networks = 9;
  std::mt19937_64 random;
  Edges edges = Edges::either;
  Links links;
  GraphPtr truth;
  bool obstructed = false;
  Ids avoided;
  std::map<std::string, std::string> typed;
  std::map<std::string, std::string> graph_ids;
  std::unique_ptr<Source> file_source;
  Source* source = nullptr;
  std::optional<Network> network;
};

TEST_P(Questions, AllPathsAreRealAndNoneIsMissingFromACompleteSet) {
  for (std::uint64_t seed = 0; seed < networks; ++seed) {
    make_network(seed);
    for (int round = 0; round < 4; ++round) {
      const Inquiry pair{any_node(), any_node()};
      for (const std::uint64_t budget : {3 + random() % 8, unlimited}) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << pair.source << " to "
                                        << pair.target << ", budget " << budget);
        if (!start(budget)) continue;
        const Answer answer = Router(*network, {.all_paths = true, .max_paths = 10'000})
                                  .route({typed.at(pair.source), typed.at(pair.target)});
        EXPECT_TRUE(is_true(*truth, pair, answer, ids_in(answer.path)));
        check_paths(pair, answer);
        const bool settled = answer.all && answer.all->complete;
        EXPECT_TRUE(settled || answer.stop == Stop::budget ||
                    (obstructed && answer.obstacle && answer.obstacle_list));
        EXPECT_EQ(answer.enclosure.has_value(), answer.status == Status::no_path);
      }
    }
  }
}

TEST_P(Questions, AllPathsOfPairsWithCommonEndsAreComplete) {
  for (std::uint64_t seed = 0; seed < networks; seed += 1 + seed % 3) {
    make_network(seed);
    const Ids sources{any_node(), any_node()};
    std::vector<Inquiry> pairs;
    std::vector<Inquiry> typed_pairs;
    for (std::size_t i = 0; i < 12; ++i) {
      pairs.push_back({sources[i % 2], any_node()});
      typed_pairs.push_back({typed.at(pairs[i].source), typed.at(pairs[i].target)});
    }
    ASSERT_TRUE(start(unlimited));
    const AnswerSink check = [&](std::size_t index, const Answer& answer) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", pair " << index);
      EXPECT_TRUE(is_true(*truth, pairs[index], answer, ids_in(answer.path)));
      check_paths(pairs[index], answer);
      EXPECT_TRUE(obstructed || (answer.all && answer.all->complete));
    };
    Router(*network, {.all_paths = true, .max_paths = 10'000}).route_batch(typed_pairs, check);
  }
}

TEST_P(Questions, AvoidedNodesAreOnNoPathByAnyMethodAndLeaveTheCoreAlone) {
  for (std::uint64_t seed = 0; seed < 2 * networks; seed += 2) {
    make_network(seed);
    std::vector<Inquiry> pairs;
    std::vector<Inquiry> asked;
    const std::string shared_end = any_node();
    for (int i = 0; i < 6; ++i) {
      pairs.push_back({any_node(), shared_end});
      asked.push_back({typed.at(pairs.back().source), typed.at(shared_end)});
    }
    for (const Method method : {Method::automatic, Method::exact, Method::e, Method::m}) {
      SCOPED_TRACE(testing::Message()
                   << "seed " << seed << ", method " << static_cast<int>(method));
      ASSERT_TRUE(start(unlimited));
      if (method == Method::e || method == Method::m) {
        if (edges == Edges::directed) continue;
        EXPECT_GT(network->grow_core({4, typed.at("0")}).inner, 0) << "though its seed is avoided";
      }
      const BatchOptions batch{method == Method::automatic ? std::optional<std::uint64_t>(12)
                                                           : std::nullopt};
      Router(*network, {method})
          .route_batch(
              asked,
              [&](std::size_t i, const Answer& answer) {
                EXPECT_TRUE(is_true(*truth, pairs[i], answer, ids_in(answer.path)));
                if (method == Method::exact && !obstructed) {
                  EXPECT_TRUE(answer.exact() || answer.status == Status::no_path);
                }
              },
              batch);
    }
  }
}

TEST_P(Questions, ANeighborhoodHoldsNothingFalseAndAllIfComplete) {
  for (std::uint64_t seed = 0; seed < networks; ++seed) {
    make_network(seed);
    for (const std::uint32_t hops : {1U, 2U}) {
      const std::string center = any_node();
      const std::vector<int> distances = distances_from(*truth, truth->ids.find(center).value());
      const auto is_near = [&](Node node) {
        return distances[node] >= 0 && distances[node] <= static_cast<int>(hops);
      };
      std::set<Ids> expected;
      for (Node node = 0; node < truth->node_count(); ++node) {
        if (!is_near(node)) continue;
        expected.insert({std::string(truth->ids.text(node))});
        for (const Node next : truth->out[node]) {
          if (is_near(next))
            expected.insert(
                {std::string(truth->ids.text(node)), std::string(truth->ids.text(next))});
        }
      }
      for (const std::uint64_t budget : {3 + random() % 8, unlimited}) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << hops << " around " << center
                                        << ", budget " << budget);
        if (!start(budget)) continue;
        const Neighborhood found = network->around({typed.at(center), hops});
        std::set<Ids> seen;
        for (const auto& member : found.members) seen.insert(ids_in({&member.node, 1}));
        for (const auto& [from, to] : found.edges) {
          seen.insert(ids_in(std::array{found.members[from].node, found.members[to].node}));
          if (edges != Edges::directed)
            seen.insert(ids_in(std::array{found.members[to].node, found.members[from].node}));
        }
        EXPECT_THAT(seen, testing::IsSubsetOf(expected));
        EXPECT_TRUE(found.complete() ? seen == expected : obstructed || found.stop == Stop::budget);
        EXPECT_LE(source->spend().requests, budget);
        EXPECT_TRUE(budget != unlimited || network->around({typed.at(center), hops}).requests == 0);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Sources, Questions,
                         testing::Values("graph", "mock", "bluesky", "mastodon", "github",
                                         "mediawiki"),
                         [](const auto& each) { return each.param; });

TEST(AllPaths, AreCountedBeyondAnyIntegerAndNotListed) {
  const GraphPtr grid = graph_of(grid_links(40, 40));
  const auto source = make_graph_source(grid, {});
  Network network(*source);
  const std::vector<int> hops = distances_from(*grid, 0);
  const auto far_corner = static_cast<Node>(std::ranges::max_element(hops) - hops.begin());
  const Answer answer = Router(network, {.all_paths = true, .max_paths = 3}).route(0, far_corner);
  const PathSet all = answer.all.value();
  EXPECT_EQ(all.count, "27217014869199032015600") << "78 choose 39";
  EXPECT_TRUE(all.complete);
  EXPECT_EQ(all.paths.size(), 3);
}

}  // namespace
}  // namespace wormpath::test
