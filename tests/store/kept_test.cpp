// Checks that a store of every released format still opens with all of its contents. kept/README.md
// says how the sample stores were made. They must never be regenerated.
#include <filesystem>

#include "store/schema.hpp"
#include "support/api.hpp"

namespace wormpath::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;

class KeptStores : public ApiTest {
 protected:
  void use_format(int format) {
    original = WORMPATH_SOURCE_DIR "/tests/store/kept/format-" + std::to_string(format) + ".sqlite";
    options = {.api = "bluesky",
               .base_url = "http://127.0.0.1:18471",
               .store = dir.path("kept.sqlite"),
               .max_pages = 2,
               .offline = true};
    fs::copy_file(original, options.store);
  }

  void expect_format_1_contents() {
    reopen().verify();
    const StoreStatus status = oracle->status();
    EXPECT_THAT(status.lists.by_state, ElementsAre(8, 0, 1, 0, 0));
    EXPECT_EQ(status.lists.drafts, 1);
    EXPECT_EQ(status.spend.requests, 11);
    EXPECT_EQ(route({"eve.example", "ann.example"}).status, Status::not_found) << "forgotten";
    EXPECT_EQ(Network(*oracle).core_size(), 3);
    EXPECT_TRUE(Network(*oracle).build_index().reused);
    route({"ann.example", "di.example"}, {Method::m});
    EXPECT_THAT(path, ElementsAre("ann.example", "bo.example", "cy.example", "di.example"));
  }

  std::string original;
};

TEST_F(KeptStores, OfFormatOneOpenWithAllTheirData) {
  use_format(1);
  expect_format_1_contents();
}

TEST_F(KeptStores, OfFormatOneOpenAndStayUnchangedIfReadOnly) {
  use_format(1);
  fs::permissions(options.store, fs::perms::owner_read);
  expect_format_1_contents();
  EXPECT_TRUE(store_bytes() == read_file(original));
}

TEST_F(KeptStores, OfFormatOneKeepEveryRowThroughMigration) {
  use_format(1);
  options.offline = false;
  options.budget = 0;
  reopen();
  oracle.reset();
  EXPECT_EQ(from_store("PRAGMA user_version"), migrations().size());
  Database database(options.store, Database::Access::read_write);
  database.run_script("ATTACH '" + dir.write("before.sqlite", read_file(original)) + "' AS old");
  for (const std::string rows :
       {"node, id, name FROM #nodes",
        "node, direction, state, entries, pages, cursor, fetched_at FROM #lists",
        "* FROM #forgotten", "* FROM #entries"}) {
    const std::string old_rows = "SELECT " + replace_all(rows, "#", "old.");
    const auto count = [&](const std::string& query) {
      database.run_script("DROP VIEW IF EXISTS picked; CREATE TEMP VIEW picked AS " + query);
      return database.number("SELECT count(*) FROM picked");
    };
    EXPECT_GT(count(old_rows), 0) << rows;
    EXPECT_EQ(count(old_rows + " EXCEPT SELECT " + replace_all(rows, "#", "main.")), 0) << rows;
  }
  options.offline = true;
  expect_format_1_contents();
}

TEST_F(KeptStores, OfFormatOneAreIndexedAsTheyMigrate) {
  use_format(1);
  network_options.cache_memory = 0;
  expect_format_1_contents();
  EXPECT_EQ(route({"ann.example", "di.example"}, {Method::e}).length(), 3);
  EXPECT_TRUE(oracle->facts()->extent());
}

TEST_F(KeptStores, OfFormatTwoOpenWithAllTheirData) {
  use_format(2);
  reopen().verify();
  EXPECT_THAT(oracle->status().lists.by_state, ElementsAre(7, 0, 0, 0, 0));
  EXPECT_EQ(oracle->status().spend.requests, 14);
  EXPECT_EQ(Network(*oracle).core_size(), 3);
  EXPECT_TRUE(Network(*oracle).build_index().reused);
  EXPECT_EQ(route({"ann.example", "zed.example"}).status, Status::not_found);
  EXPECT_EQ(route({"eve.example", "ann.example"}).status, Status::not_found) << "forgotten";
  options.edges = Edges::directed;
  EXPECT_TRUE(route({"ann.example", "star.example"}).exact()) << "only tests prove this";
  EXPECT_THAT(path, ElementsAre("ann.example", "bo.example", "cy.example", "star.example"));
}

TEST_F(KeptStores, OfFormatThreeOpenWithTheirIndex) {
  use_format(3);
  fs::permissions(options.store, fs::perms::owner_read);
  reopen().verify();
  EXPECT_EQ(oracle->status().lists.drafts, 1);
  EXPECT_EQ(Network(*oracle).core_size(), 12);
  const Census whole = Network(*oracle).census();
  // With so few nodes, the sample includes all of them, so the estimate is exact.
  const Census by_index = Network(*oracle, {.cache_memory = 0}).census();
  EXPECT_TRUE(by_index.estimated);
  EXPECT_GT(whole.edges, 50);
  EXPECT_EQ(std::pair(by_index.nodes, by_index.edges), std::pair(whole.nodes, whole.edges));
}

TEST_F(KeptStores, OfFormatFourGiveBothDirectionsOfATest) {
  use_format(4);
  reopen().verify();
  EXPECT_EQ(Network(*oracle).core_size(), 12);
  std::int64_t tests = 0;
  oracle->facts()->recall_all(
      [&](const Fact& fact) { tests += std::holds_alternative<LinkFact>(fact) ? 1 : 0; });
  EXPECT_EQ(from_store("SELECT count(*) FROM links"), 3);
  EXPECT_EQ(tests, 6);
}

TEST_F(KeptStores, OfFormatFiveKeepTheirDrawsAndGroups) {
  use_format(5);
  reopen().verify();
  AccountFinders& accounts = oracle->accounts();
  const AccountDraws drawn = accounts.drawer.draw(1, 0, 8, 25);
  ASSERT_EQ(drawn.draws.size(), 8);
  EXPECT_EQ(oracle->id(drawn.draws[0].at(0)), "did:plc:pk2wav6i3kihaaaaaaaaaabf");
  EXPECT_EQ(accounts.screener.screen(drawn.draws[0], {2, 2}).stop, Stop::none);
  EXPECT_EQ(accounts.groups.fetch("bsky.app/starter-pack/u3.example/pack").members.size(), 22);
}

TEST_F(KeptStores, OfEveryFormatGetTheSchemaOfANewStore) {
  const auto schema_of = [](Database& database) {
    std::vector<std::string> statements;
    for (Rows row = database.query("SELECT sql FROM sqlite_master ORDER BY name"); row.next();)
      statements.push_back(row.text(0));
    return statements;
  };
  Database fresh("", Database::Access::read_write);
  migrate(fresh);
  for (int format = 1; format <= 5; ++format) {
    use_format(format);
    reopen().verify();
    oracle.reset();
    {
      Database migrated(options.store, Database::Access::read_write);
      EXPECT_EQ(schema_of(migrated), schema_of(fresh)) << format;
    }
    fs::remove(options.store);
  }
}

}  // namespace
}  // namespace wormpath::test
