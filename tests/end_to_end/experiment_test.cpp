#include "formats/edge_list.hpp"
#include "graph/follow_graph.hpp"
#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Experiments : public ProgramTest {
 protected:
  nlohmann::json trials(const Words& flags, int exit = 0) {
    const Ended ended =
        run(Words{"experiment", "--out", dir.path("out"), "--repeats", "1"} + flags);
    EXPECT_EQ(ended.exit, exit) << ended.err;
    return read_json("out/results.json")["trials"];
  }

  GraphPtr graph = social_graph(4000);
  Words on_graph{"--graph", write_graph(*graph)};
  Words sweep{"--methods", "exact,e,h,m,auto", "--core-sizes", "100", "--budgets", "500"};
};

// At some budgets, a plan's stages end one request apart on a file and over HTTP, after which the
// two plans choose different nodes. The budget here is one at which they stay in step.
TEST_F(Experiments, CountWhatABatchOverHttpCounts) {
  serve(graph);
  const std::string budget = "450";
  sweep.back() = budget;
  for (const auto& trial :
       trials(on_graph + sweep + Words{"--pairs", "300", "--random-seed", "5"})) {
    const std::string method = trial["method"];
    Words batch = Words{"batch",         dir.path("out/pairs-1.csv"),
                        "--method",      method,
                        "--random-seed", "5",
                        "--concurrency", "1"} +
                  api(method);
    if (trial["core_size"].is_number())
      batch = batch + Words{"--core-size", "100", "--seed", trial["seed"]};
    if (trial["budget"].is_number()) batch = batch + Words{"--budget", budget};
    run(batch + Words{"--summary", dir.path("s.json")});
    EXPECT_EQ(read_json("s.json")["requests"], trial["requests"]) << method;
    EXPECT_EQ(read_json("s.json")["queries"], trial["nodes_fetched"]) << method;
  }
}

TEST_F(Experiments, OnAnApiShareTheCacheAndChargeEachMethodInFull) {
  serve(graph);
  const Words common =
      sweep + Words{"--pairs-file", write_pairs(random_pairs(*graph, 200, 1, true)), "--seed", "7"};
  std::map<std::string, int> alone;
  for (const auto& trial : trials(on_graph + common)) alone[trial["method"]] = trial["requests"];
  for (const auto& trial :
       trials(api() + common + Words{"--budget", "3000", "--truth-sample", "40"})) {
    EXPECT_EQ(trial["requests"], alone.at(trial["method"])) << trial["method"];
    EXPECT_EQ(trial["judged_pairs"], 40);
  }
  EXPECT_EQ(server->stats().repeats, 0);

  const std::size_t before = server->stats().requests;
  EXPECT_EQ(trials(api("small.sqlite") + common + Words{"--budget", "150"}, 3).back()["problem"],
            "the overall budget ran out");
  EXPECT_EQ(server->stats().requests - before, 150);
}

TEST_F(Experiments, RepeatExactlyAndMeasureWhatTheyShould) {
  const Words flags{
      "--generate", "3000",      "--pairs", "200",       "--core-sizes",
      "5%",         "--budgets", "60%",     "--methods", "exact,balanced,e,auto,pll,mll"};
  const auto without_timings = [&] {
    auto all = trials(flags);
    for (auto& trial : all) {
      for (const char* key :
           {"setup_seconds", "inquiry_microseconds", "speedup", "break_even_inquiries_time"})
        trial.erase(key);
    }
    return all;
  };
  const auto first = without_timings();
  EXPECT_EQ(first, without_timings());
  std::map<std::string, nlohmann::json> by_method;
  for (const auto& trial : first) by_method[trial["method"]] = trial;
  for (const char* method : {"exact", "pll", "mll"})
    EXPECT_EQ(by_method.at(method)["exact_share"], 1) << method;
  EXPECT_EQ(by_method.at("pll")["nodes_fetched"], 3000);
  EXPECT_EQ(by_method.at("balanced")["within_1_share"], 1);
  EXPECT_EQ(by_method.at("e")["core_size"], 150);
  EXPECT_GT(by_method.at("e")["nodes_seen"], by_method.at("e")["nodes_fetched"]);
  EXPECT_EQ(by_method.at("auto")["budget"], by_method.at("exact")["requests"].get<int>() * 6 / 10);
  EXPECT_THAT(read_file(dir.path("out/report.html")),
              AllOf(HasSubstr("For 200 pairs, use <code>"), HasSubstr("Error by core size"),
                    Not(testing::ContainsRegex("[^a-z](nan|inf)[^a-z]")), Not(HasSubstr("src="))));
}

using Predictions = ProgramTest;

TEST_F(Predictions, OfAnExperimentLikeAServiceAreNearWhatItThenCosts) {
  serve(std::make_shared<const Graph>(generate_follows(8000, 1)), {.dialect = "bluesky"});
  const Ended predicted = run({"experiment", "--like", "bluesky", "--generate", "8000", "--pairs",
                               "20", "--methods", "exact", "--out", dir.path("out")});
  ASSERT_EQ(predicted.exit, 0) << predicted.err;
  std::vector<Inquiry> pairs;
  for (const NamePair& pair : read_pairs(dir.path("out/pairs-1.csv"), {}))
    pairs.push_back({"u" + pair.source + ".example", "u" + pair.target + ".example"});
  ASSERT_EQ(run(Words{"batch", write_pairs(pairs)} + api()).exit, 0);
  const auto real = static_cast<double>(server->stats().requests);
  EXPECT_NEAR(read_json("out/results.json").at("trials").at(0).at("requests").get<double>(), real,
              real / 4);
}

}  // namespace
}  // namespace wormpath::test
