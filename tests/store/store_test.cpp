// Checks which store files are accepted, refused or migrated when they are opened.
#include <filesystem>

#include "store/schema.hpp"
#include "support/api.hpp"

namespace wormpath::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

class Stores : public ApiTest {
 protected:
  Stores() {
    serve(graph_of(star_links(3000)));
    fetch("hub");
    oracle.reset();
  }
  void run_sql(const std::string& sql) {
    Database(options.store, Database::Access::read_write).run_script(sql);
  }
  /// Expects opening and routing to fail with that message, and to leave the file as it was.
  void expect_refusal(const std::string& message) {
    const std::string before = read_file(options.store);
    EXPECT_THAT(error_from([&] { route({"1", "2"}); }), HasSubstr(message));
    EXPECT_TRUE(store_bytes() == before);
  }
};

TEST_F(Stores, AreForTheirOwnerOnly) {
  reopen();
  for (const char* suffix : {"", "-wal", "-shm", "-lock"}) {
    EXPECT_EQ(fs::status(options.store + suffix).permissions(),
              fs::perms::owner_read | fs::perms::owner_write)
        << suffix;
  }
}

TEST_F(Stores, OfANewerFormatAreRefusedUntouched) {
  run_sql("PRAGMA user_version = 999");
  expect_refusal("newer than this wormpath's");
}

TEST_F(Stores, OfOtherProgramsAreRefusedUntouched) {
  options.store = dir.write("other.db", "");
  run_sql("CREATE TABLE notes (text)");
  expect_refusal("another program's database");
  options.store = dir.write("pairs.txt", std::string(200, 'x'));
  expect_refusal("not a wormpath store");
}

TEST_F(Stores, ThatAreDamagedAreRefusedUntouched) {
  run_sql("UPDATE lists SET entries = x'7fffffff'");
  expect_refusal("is damaged (a list names a node that is not in it)");
  fs::resize_file(options.store, fs::file_size(options.store) / 2);
  expect_refusal("is damaged");
}

TEST_F(Stores, ThatAreReadOnlyServeOfflineRuns) {
  fs::permissions(options.store, fs::perms::owner_read);
  expect_refusal("read-only");
  options.offline = true;
  EXPECT_EQ(route_all({{"1", "2"}}, {Method::m}, {1, "hub"}).at(0).length(), 2);
}

TEST_F(Stores, ThatAreLockedSaySo) {
  Database other(options.store, Database::Access::read_write);
  Database own(options.store, Database::Access::read_write);
  own.run_script("PRAGMA busy_timeout = 1");
  const Transaction holding(other);
  EXPECT_THAT(error_from([&] { Transaction(own).commit(); }),
              HasSubstr("locked by another program"));
}

TEST_F(Stores, BelongToOneEndpointUnlessItHasMoved) {
  const mock::Server moved(graph_of(star_links(3000)));
  options.base_url = moved.url();
  expect_refusal("add --moved");
  options.moved = true;
  reopen();
  options.moved = false;
  EXPECT_TRUE(route({"hub", "2"}).exact());
  EXPECT_EQ(moved.stats().requests, 0);
}

TEST_F(Stores, MigrateAtomically) {
  std::vector<std::string_view> steps(migrations().begin(), migrations().end());
  Database database(options.store, Database::Access::read_write);
  steps.emplace_back("ALTER TABLE nodes ADD COLUMN added; DELETE FROM lists; this is not SQL");
  EXPECT_NE(error_from([&] { migrate(database, steps); }), "");
  EXPECT_EQ(read_format(database), migrations().size());
  steps.back() = "ALTER TABLE nodes ADD COLUMN added DEFAULT 1";
  migrate(database, steps);
  EXPECT_EQ(read_format(database, steps), steps.size());
  EXPECT_EQ(database.number("SELECT sum(added) FROM nodes"), 3001);
  EXPECT_EQ(database.number("SELECT count(*) FROM lists"), 1);
}

TEST_F(Stores, ShowTheirListsToPlainSql) {
  Database database(options.store, Database::Access::read_only);
  EXPECT_EQ(database.number("SELECT sum(n.id) FROM entries JOIN nodes n ON n.node = neighbor"),
            3000 * 3001 / 2);
}

}  // namespace
}  // namespace wormpath::test
