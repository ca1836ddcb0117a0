// Checks that what one connection writes is seen correctly by another, despite the tables' caches.
#include "store/tables.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "support/files.hpp"

namespace wormpath::test {
namespace {

class TwoConnections : public testing::Test {
 protected:
  TempDir dir;
  Tables own{{dir.path("store"), "test"}, {}};
  Tables other{{dir.path("store"), "test"}, {}};
  std::mt19937 random{1};
};

// With the small page cache, changed pages spill to the write-ahead log before the commit, and are
// later overwritten there.
TEST_F(TwoConnections, SeeEveryCommitWholeAndNothingOfARollback) {
  std::map<std::string, std::string> committed;
  for (int round = 0; round < 120; ++round) {
    Store& writer = (round % 3 == 0 ? other : own).store;
    Store& reader = (round % 3 == 0 ? own : other).store;
    writer.database().run_script(round % 2 == 0 ? "PRAGMA cache_size = 10"
                                                : "PRAGMA cache_size = 1000");
    auto written = committed;
    {
      Transaction transaction(writer.database());
      for (auto count = random() % 40; count > 0; --count) {
        const std::string key = "key " + std::to_string(random() % 30);
        written[key] = std::string(random() % 20'000, static_cast<char>('a' + random() % 26));
        writer.set_meta(key, written[key]);
      }
      if (round % 5 != 0) {
        transaction.commit();
        committed = written;
      }
    }
    for (const auto& [key, value] : committed) ASSERT_TRUE(reader.meta_text(key) == value) << round;
  }
  // SQLite checks the log's checksums only when it recovers one.
  for (const std::string suffix : {"", "-wal"})
    dir.write("copy" + suffix, read_file(dir.path("store" + suffix)));
  Store recovered({dir.path("copy"), "test"});
  recovered.verify();
  for (const auto& [key, value] : committed) EXPECT_TRUE(recovered.meta_text(key) == value) << key;
}

TEST_F(TwoConnections, KeepTheLatestTestOfEachLink) {
  constexpr Node nodes = 4;
  for (Node node = 1; node <= nodes; ++node) own.nodes.put({std::to_string(node)});
  using TestResult = std::pair<bool, std::int64_t>;
  std::map<std::pair<Node, Node>, TestResult> latest;
  for (std::int64_t ticket = 1; ticket <= 200; ++ticket) {
    const auto from = static_cast<Node>(1 + random() % nodes);
    const auto to = static_cast<Node>(1 + (from + random() % (nodes - 1)) % nodes);
    const LinkFact link{from, to, random() % 2 == 0, {ticket, ticket}};
    latest[{from, to}] = {link.present, ticket};
    if (random() % 2 == 0) {
      own.links.put(link);
    } else {
      latest[{to, from}] = {random() % 2 == 0, ticket};
      own.links.put_both_ways(link, latest[{to, from}].first);
    }
    std::multimap<std::pair<Node, Node>, TestResult> stored;
    other.links.for_each([&](const LinkFact& each) {
      stored.insert({{each.from, each.to}, {each.present, each.date.order}});
    });
    ASSERT_THAT(stored, testing::ElementsAreArray(latest));
  }
}

TEST_F(TwoConnections, FindListsAndCountsThatWereMissingBefore) {
  for (Tables* writer : {&own, &other}) {
    const std::string id = writer == &own ? "a" : "b";
    const Node listed = own.nodes.put({id, id}).value_or(0);
    const Node drafted = own.nodes.put({id + id}).value_or(0);
    EXPECT_FALSE(own.lists.has_any(listed) || own.lists.has_any(drafted));
    EXPECT_FALSE(own.nodes.get_if_counted(listed));
    writer->lists.put({{listed}});
    writer->lists.add_draft_page({drafted}, 0, {});
    writer->nodes.put({id, id, {3, 4}});
    const Snapshot snapshot(own.store.database());
    EXPECT_TRUE(own.lists.has_any(listed) && own.lists.has_any(drafted));
    EXPECT_EQ(own.nodes.get_if_counted(listed).value_or(NodeRecord{}).counts[1], 4);
  }
}

TEST_F(TwoConnections, FindADraftWhoseDeletionWasRolledBack) {
  const Node node = own.nodes.put({"a"}).value_or(0);
  own.lists.add_draft_page({node}, 0, {});
  {
    const Transaction rolled_back(own.store.database());
    own.lists.drop_draft({node});
    EXPECT_FALSE(own.lists.has_any(node));
  }
  EXPECT_TRUE(own.lists.has_any(node));
}

}  // namespace
}  // namespace wormpath::test
