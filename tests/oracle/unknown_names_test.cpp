// Tests that a name which the API does not know is stored like any other fact, so that jobs finish
// on any budget and cost nothing when they are run again.
#include <barrier>
#include <thread>

#include "support/api.hpp"

namespace wormpath::test {
namespace {

class UnknownNames : public ApiTest {
 protected:
  /// Returns names that are valid in every dialect, and that the mock does not know.
  static std::vector<std::string> deleted_names(int count, const std::string& suffix = "") {
    std::vector<std::string> names;
    names.reserve(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i) names.push_back("left" + std::to_string(i) + suffix);
    return names;
  }

  static mock::Options with_token_if_used(const std::string& dialect) {
    return {.dialect = dialect, .token = dialect.starts_with("git") ? "made-up" : ""};
  }

  /// Resolves the names in a new run whose job is also about `others`. Returns how many of the
  /// names were not found, or nothing if the run stopped first.
  std::optional<std::size_t> count_unknown(const std::vector<std::string>& names,
                                           const std::vector<std::string>& others = {}) {
    reopen().resolve({.allowance = 0, .upcoming = others});
    const std::vector<Resolved> results = oracle->resolve({names});
    if (oracle->finish() != Stop::none ||
        std::ranges::any_of(results, [](const Resolved& each) { return each.stop != Stop::none; }))
      return std::nullopt;
    return std::ranges::count_if(results,
                                 [](const Resolved& each) { return !each.node && !each.failed; });
  }
};

TEST_F(UnknownNames, AreFinishedOnAnyBudgetAndThenCostNothing) {
  for (const std::string dialect :
       {"bluesky", "mastodon", "github", "gitea", "steam", "mediawiki"}) {
    for (const std::uint64_t budget : {1U, 2U, 5U}) {
      SCOPED_TRACE(dialect + " " + std::to_string(budget));
      serve(graph_of("ann-bo bo-ann", Edges::directed), with_token_if_used(dialect));
      options.store = dir.path(dialect + std::to_string(budget));
      options.budget = unlimited;
      fetch(server->name_of(0));
      options.budget = budget;
      const auto names = deleted_names(8, dialect == "bluesky" ? ".example" : "");
      for (int run = 0; run < 20 && !count_unknown(names);) ++run;
      const std::uint64_t spent = served();
      for (int run = 0; run < 3; ++run) EXPECT_EQ(count_unknown(names), 8);
      // A budget this small leaves no request to confirm a bare 404 with.
      if (budget > 2) options.budget = unlimited;
      EXPECT_EQ(count_unknown(names), 8);
      EXPECT_EQ(served(), spent);
      oracle.reset();
    }
  }
}

TEST_F(UnknownNames, InARowDoNotEndARunOnANewStore) {
  serve(graph_of("ann-bo", Edges::directed), {.dialect = "mastodon"});
  std::vector<std::string> names = deleted_names(60);
  EXPECT_EQ(count_unknown(names, {"left59", "ann"}), 60);
  EXPECT_EQ(from_store("SELECT count(*) FROM lookups WHERE node IS NULL"), 60);

  options.store = dir.path("found first");
  names.insert(names.begin(), "bo");
  EXPECT_EQ(count_unknown(names), 60);
}

TEST_F(UnknownNames, AreNotLeftBehindByAWrongAddress) {
  for (const char* dialect : {"bluesky", "mastodon", "github"}) {
    for (const std::uint64_t budget : {std::uint64_t{3}, unlimited}) {
      serve(graph_of("ann-bo", Edges::directed), {.dialect = dialect});
      const std::vector<std::string> names{server->name_of(0), server->name_of(1), "a.b", "c.d"};
      options.store = dir.path(dialect + std::to_string(budget));
      options.budget = budget;
      options.base_url += "/wrong";
      count_unknown(names, names);
      EXPECT_EQ(from_store("SELECT count(*) FROM lookups"), 0) << dialect;
      options.base_url = server->url();
      EXPECT_EQ(count_unknown({names[0], names[1]}), 0) << dialect;
    }
  }
}

TEST_F(UnknownNames, ServeOfflineAgeAndAreOverruledAndForgotten) {
  serve(graph_of("ann-bo cy-di", Edges::directed), {.dialect = "bluesky"});
  const std::vector<std::string> names{"ann.example", "new.example", "late.example",
                                       "never.example"};
  EXPECT_EQ(count_unknown(names), 3);
  options.offline = true;
  EXPECT_EQ(count_unknown(names), 3);
  options.offline = false;

  server->rename(1, "new.example");
  server->rename(2, "late.example");
  clock.sleep(std::chrono::hours(1));
  options.edges = Edges::directed;
  reopen();
  fetch("ann.example");
  EXPECT_EQ(count_unknown(names), 2);
  age_by_a_week();
  EXPECT_EQ(count_unknown(names), 1);
  forget("never.example");
  EXPECT_THAT(store_bytes(), testing::Not(testing::HasSubstr("never.example")));
}

TEST_F(UnknownNames, OfPrivateAccountsStayUnknownWhenTheSameRunSeesThemInAList) {
  for (const std::string dialect : {"bluesky", "gitea"}) {
    SCOPED_TRACE(dialect);
    serve(graph_of("ann-bo", Edges::directed), with_token_if_used(dialect));
    server->set_visibility(1, mock::Visibility::hidden);
    options.store = dir.path(dialect);
    options.edges = Edges::directed;
    const std::vector<std::string> names{server->name_of(1)};
    EXPECT_FALSE(reopen().resolve({names}).front().node);
    fetch(server->name_of(0));
    const std::uint64_t spent = served();
    EXPECT_EQ(count_unknown(names), 1);
    EXPECT_EQ(served(), spent);
    oracle.reset();
  }
}

TEST_F(UnknownNames, ThatABatchLeavesOutAreAskedForAlone) {
  serve(graph_of("ann-bo", Edges::directed),
        {.dialect = "bluesky",
         .intercept = [](const mock::Request& request) -> std::optional<mock::Reply> {
           if (!request.path.ends_with("getProfiles")) return std::nullopt;
           return mock::Reply{.body = R"({"profiles":[]})"};
         }});
  EXPECT_EQ(count_unknown({"ann.example", "bo.example"}), 0);
}

TEST_F(UnknownNames, TypedAsIdsAreNotAskedForAgain) {
  serve(graph_of("ann-bo", Edges::directed), {.dialect = "mastodon"});
  count_unknown({"id:7", "id:8"});
  count_unknown({"id:7", "id:8"});
  EXPECT_EQ(served(), 1);
}

TEST_F(UnknownNames, ProcessesOnOneStoreShareBatchedLookups) {
  for (const auto& [dialect, batches] : {std::pair("github", 4), {"bluesky", 8}}) {
    serve(graph_of(star_links(200), Edges::directed), with_token_if_used(dialect));
    options.store = dir.path(dialect);
    reopen();
    std::vector<std::string> names;
    for (Node node = 1; node <= 200; ++node) names.push_back(server->name_of(node));
    std::barrier all_open(3);
    const auto look_up = [&] {
      HttpOracle process(options);
      all_open.arrive_and_wait();
      EXPECT_TRUE(std::ranges::all_of(process.resolve({names}),
                                      [](const Resolved& each) { return each.node.has_value(); }));
    };
    {
      const std::array<std::jthread, 3> processes{std::jthread(look_up), std::jthread(look_up),
                                                  std::jthread(look_up)};
    }
    EXPECT_EQ(served(), batches) << dialect;
  }
}

}  // namespace
}  // namespace wormpath::test
