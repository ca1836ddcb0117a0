// A store that is too large for the memory allowed is read node by node, and answers the same.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "graph/follow_graph.hpp"
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;

class LargeStores : public ApiTest {
 protected:
  /// Serves a generated follow network, chooses `pairs` in it, and switches to an empty store.
  void serve_follows(Edges edges) {
    const auto links = std::make_shared<const Graph>(generate_follows(900, 1));
    serve(links, {.dialect = "bluesky"});
    options.edges = edges;
    options.page_size = 20;
    options.rates = {"1000000/1s"};
    options.offline = false;
    options.store = dir.path(std::to_string(++stores_));
    truth = std::make_shared<const Graph>(reread(*links, edges));
    pairs.clear();
    for (const Inquiry& pair : random_pairs(*truth, 15, 1))
      pairs.push_back({server->name_of(truth->ids.find(pair.source).value()),
                       server->name_of(truth->ids.find(pair.target).value())});
  }

  /// Routes `pairs` with this much cache memory, and checks each answer against `truth`. Returns
  /// the status, length, lower bound and number of paths of each.
  auto claims(std::size_t memory, const RouteOptions& routing, const CoreOptions& core = {}) {
    network_options.cache_memory = memory;
    std::vector<std::tuple<Status, std::size_t, std::uint32_t, std::string>> all;
    for (const Answer& answer : route_all(pairs, routing, core)) {
      const Inquiry& pair = pairs[all.size()];
      const auto bare = [](const std::string& name) { return name.substr(1, name.find('.') - 1); };
      std::vector<std::string> ids;
      for (const Node node : answer.path) ids.push_back(bare(oracle->name(node)));
      EXPECT_TRUE(is_true(*truth, {bare(pair.source), bare(pair.target)}, answer, ids));
      all.emplace_back(answer.status, answer.length(), answer.lower_bound,
                       answer.all ? answer.all->count : "");
    }
    EXPECT_EQ(all.size(), pairs.size());
    return all;
  }

  static constexpr std::size_t ample = std::size_t{1} << 30;
  GraphPtr truth;
  std::vector<Inquiry> pairs;

 private:
  int stores_ = 0;
};

TEST_F(LargeStores, GiveTheSameProofsForTheSameRequestsAndNoneTwice) {
  for (const Edges edges : {Edges::mutual, Edges::either, Edges::directed}) {
    SCOPED_TRACE(static_cast<int>(edges));
    serve_follows(edges);
    const auto whole = claims(ample, {Method::exact});
    const std::uint64_t usual = served();
    serve_follows(edges);
    EXPECT_EQ(claims(0, {Method::exact}), whole);
    const std::uint64_t spent = served();
    EXPECT_LE(spent, usual + usual / 20);
    EXPECT_EQ(claims(0, {Method::exact}), whole);
    EXPECT_EQ(served(), spent);
    pairs.resize(5);
    const auto all_paths = claims(0, {.all_paths = true});
    options.offline = true;
    EXPECT_EQ(claims(ample, {.all_paths = true}), all_paths);
  }
}

TEST_F(LargeStores, GrowTheSameCoreAndRouteWithoutLoadingIt) {
  const auto core = [&] {
    std::vector<std::string> ids;
    for (const Node member : oracle->archive()->load_core().members)
      ids.push_back(oracle->id(member));
    return ids;
  };
  serve_follows(Edges::mutual);
  Node hub = 0;
  for (Node node = 0; node < truth->node_count(); ++node) {
    if (truth->out[node].size() > truth->out[hub].size()) hub = node;
  }
  const CoreOptions grown{40, server->name_of(hub)};
  claims(ample, {Method::e}, grown);
  const std::vector<std::string> members = core();
  const std::uint64_t usual = served();
  serve_follows(Edges::mutual);
  network_options.cache_memory = 0;
  route_all({}, {}, {20, grown.seed});
  claims(0, {Method::e}, grown);
  EXPECT_EQ(core(), members);
  EXPECT_LE(served(), usual);
  for (const Method method : {Method::e, Method::h, Method::m, Method::automatic})
    EXPECT_EQ(claims(0, {method}), claims(ample, {method})) << static_cast<int>(method);
}

TEST_F(LargeStores, AreReadOnlyAsFarAsAQuestionGoes) {
  Links line;
  for (int node = 0; node < 200; ++node)
    line.emplace_back(std::to_string(node), std::to_string(node + 1));
  serve(graph_of(line));
  route_all({}, {}, {200, "0"});
  network_options.cache_memory = 0;
  options.offline = true;
  for (const Method method : {Method::automatic, Method::exact, Method::e, Method::h}) {
    EXPECT_EQ(route({"100", "104"}, {method}).length(), 4);
    EXPECT_LE(oracle->spend().cache_hits, 12) << static_cast<int>(method);
  }
}

TEST_F(LargeStores, AreNotReadAtTheNodesOfTheLargerFrontierThatAreOnNoPath) {
  Links links{{"s", "a"}, {"a", "b"}, {"b", "t"}, {"s", "unfetched"}};
  // The many neighbors of "a" make the search grow from "t" instead.
  for (int i = 0; i < 60; ++i) links.emplace_back("a", "other" + std::to_string(i));
  for (int i = 0; i < 40; ++i) links.emplace_back("t", "leaf" + std::to_string(i));
  serve(graph_of(links));
  for (const char* node : {"s", "a", "b"}) fetch(node);
  for (int i = 0; i < 40; ++i) fetch("leaf" + std::to_string(i));
  network_options.cache_memory = 0;
  options.offline = true;
  EXPECT_EQ(route({"s", "t"}, {.all_paths = true}).all.value().count, "1");
  EXPECT_LT(oracle->spend().cache_hits, 20);
}

TEST_F(LargeStores, AreReadWholeForABatchButNeverForQuestionsAskedOneAtATime) {
  Links line;
  for (int node = 0; node < 100; ++node)
    line.emplace_back(std::to_string(node), std::to_string(node + 1));
  serve(graph_of(line), {.dialect = "bluesky"});
  route_all({}, {}, {100, "u0.example"});
  options.offline = true;
  // The store fits this much memory, but is too large to be loaded before any question.
  Network network(reopen(), {.cache_memory = 30'000});
  Router router(network);
  const std::vector<Inquiry> inquiries(200, {"u50.example", "u52.example"});
  const AnswerSink check = [](std::size_t, const Answer& answer) { EXPECT_EQ(answer.length(), 2); };
  for (const Inquiry& inquiry : inquiries) router.route_batch({&inquiry, 1}, check);
  EXPECT_LT(oracle->spend().cache_hits, 30);
  router.route_batch(inquiries, check);
  EXPECT_GE(oracle->spend().cache_hits, 100);
}

TEST_F(LargeStores, AndSmallOnesLetANewerTestOverruleAnEdgeOfTheCore) {
  serve(graph_of("a-b a-c b-c"), {.dialect = "bluesky"});
  route_all({}, {}, {3, "a.example"});
  oracle.reset();
  Database(options.store, Database::Access::read_write)
      .run_script(
          "INSERT INTO links SELECT a.node, b.node, 0, 999, 1, NULL FROM nodes a, nodes b WHERE "
          "a.name = "
          "'a.example' AND b.name = 'b.example'");
  options.offline = true;
  for (const std::size_t memory : {std::size_t{0}, ample}) {
    network_options.cache_memory = memory;
    for (const Method method : {Method::e, Method::h, Method::m, Method::automatic})
      EXPECT_EQ(route({"a.example", "b.example"}, {method}).length(), 2) << memory;
  }
}

TEST_F(LargeStores, AreCountedBySampleUnlessAskedOtherwise) {
  serve_follows(Edges::either);
  route_all({}, {}, {60, pairs[0].source});
  const Census counted = Network(reopen()).census();
  EXPECT_FALSE(counted.estimated);
  Network network(reopen(), {.cache_memory = 0});
  const Census sampled = network.census();
  EXPECT_TRUE(sampled.estimated);
  EXPECT_EQ(sampled.inner_ring, 60);
  for (const auto field : {&Census::nodes, &Census::edges, &Census::outer_ring}) {
    EXPECT_NEAR(static_cast<double>(sampled.*field) / static_cast<double>(counted.*field), 1, 0.2);
    EXPECT_EQ(network.census(true).*field, counted.*field);
  }
}

TEST_F(LargeStores, RebuildADamagedIndexWhenTheyMeetIt) {
  serve(graph_of("a-h b-h"));
  fetch("h");
  network_options.cache_memory = 0;
  options.offline = true;
  const auto expect_rebuilt = [&](const std::string& damage) {
    notices.clear();
    EXPECT_EQ(route({"a", "b"}, {}).length(), 2) << damage;
    EXPECT_THAT(notices, testing::ElementsAre(HasSubstr("index is damaged"))) << damage;
    oracle->verify();
    oracle.reset();
  };
  for (const char* damage :
       {"UPDATE mention_log SET node = node + 1000", "UPDATE mentions SET bytes = x'00'",
        "INSERT INTO mentions VALUES (1, x'00')"}) {
    oracle.reset();
    Database(options.store, Database::Access::read_write).run_script(damage);
    expect_rebuilt(damage);
  }
  const std::int64_t page_size = from_store("PRAGMA page_size");
  const std::int64_t page =
      from_store("SELECT rootpage FROM sqlite_master WHERE name = 'mentions'");
  std::string bytes = read_file(options.store);
  std::fill_n(bytes.begin() + (page - 1) * page_size, page_size, '\0');
  options.store = dir.write("holed", bytes);
  expect_rebuilt("a page of zeros");
}

}  // namespace
}  // namespace wormpath::test
