// Checks the MentionIndex and the running totals against the lists that they are derived from.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>
#include <map>
#include <random>
#include <set>

#include "store/forget.hpp"
#include "store/indexing.hpp"
#include "support/files.hpp"

namespace wormpath::test {
namespace {

class Mentions : public testing::Test {
 protected:
  static constexpr Node nodes = 1500;
  enum class Match { exact, superset };
  using NamingLists = std::set<std::pair<Node, Direction>>;

  Mentions() {
    Transaction transaction(tables->store.database());
    for (Node node = 1; node <= nodes; ++node) tables->nodes.put({std::to_string(node)});
    transaction.commit();
    complete();
  }

  /// Opens the store with index sizes so small that every level is used.
  std::unique_ptr<Tables> open() const {
    return std::make_unique<Tables>(StoreOptions{dir.path("store"), "test"}, NodeTable::NameRules{},
                                    IndexSizes{200, 200, 1500, 500, 3000, 1000});
  }

  void complete(IndexCheck check = IndexCheck::quick) {
    complete_index(*tables, check, [](std::uint64_t, std::uint64_t) {});
  }

  void run_sql(const std::string& sql) { tables->store.database().run_script(sql); }

  /// Stores a page of a random list, and half of the time finishes that list.
  void store_page(Tables& into) {
    const Query query{1 + below(120), static_cast<Direction>(below(2))};
    std::vector<DraftPage> pages = into.lists.draft(query);
    std::set<Node> entries;
    for (Node count = below(60); count > 0; --count) entries.insert(1 + below(1 + below(nodes)));
    for (const DraftPage& page : pages)
      std::ranges::for_each(page.entries, [&](Node node) { entries.erase(node); });
    pages.push_back({.entries = {entries.begin(), entries.end()}});
    if (below(2) == 0) return into.lists.add_draft_page(query, pages.size() - 1, pages.back());
    StoredList list{query, static_cast<StoredState>(below(3))};
    for (const DraftPage& page : pages) list.add(page);
    into.lists.put(list);
  }

  void store_pages(int count) {
    while (count-- > 0) store_page(*tables);
  }

  NamingLists found(Node node) {
    std::vector<Query> lists;
    EXPECT_TRUE(tables->mentions.try_find(node, lists)) << node;
    NamingLists naming_lists;
    for (const Query list : lists) naming_lists.emplace(list.node, list.direction);
    return naming_lists;
  }

  /// The index keeps the mentions of replaced lists, so it matches exactly only just after it is
  /// built.
  void expect_complete_index(Match match = Match::superset) {
    std::map<Node, NamingLists> truth;
    tables->lists.for_each_entry_block([&](Query list, std::span<const Node> entries) {
      for (const Node entry : entries) truth[entry].emplace(list.node, list.direction);
    });
    for (Node node = 0; node <= nodes + 1; ++node) {
      const NamingLists naming_lists = found(node);
      ASSERT_TRUE(match == Match::exact ? naming_lists == truth[node]
                                        : std::ranges::includes(naming_lists, truth[node]))
          << node;
    }
    EXPECT_TRUE(is_index_intact(*tables));
    EXPECT_TRUE(stored_totals(tables->store.database()) ==
                counted_totals(tables->store.database()));
  }

  Node below(Node bound) { return static_cast<Node>(random() % bound); }

  TempDir dir;
  std::mt19937_64 random{1};
  std::unique_ptr<Tables> tables = open();
};

TEST_F(Mentions, IncludeThePagesOfTwoProcessesAtEveryLevel) {
  const std::unique_ptr<Tables> other = open();
  for (int round = 0; round < 4; ++round) {
    for (int page = 0; page < 120; ++page) {
      store_page(page % 3 == 0 ? *other : *tables);
      found(1);
    }
    expect_complete_index();
  }
  EXPECT_GT(tables->store.database().number("SELECT min(bytes) FROM mention_levels"), 500);
}

TEST_F(Mentions, OfRolledBackPagesDoNotHideLaterOnes) {
  {
    const Transaction abandoned(tables->store.database());
    tables->lists.put({.query = {1}, .entries = {5}});
    EXPECT_EQ(found(5).size(), 1);
  }
  tables->lists.put({.query = {2}, .entries = {6}});
  expect_complete_index(Match::exact);
}

TEST_F(Mentions, AreRebuiltAfterAnyKindOfDamage) {
  store_pages(200);
  for (const char* damage :
       {"DROP TABLE mentions", "DROP TABLE list_totals", "DROP TRIGGER totals_list_added",
        "DELETE FROM mention_log", "DELETE FROM mention_levels",
        "DELETE FROM mentions WHERE key = (SELECT max(key) FROM mentions)",
        "DELETE FROM mentions WHERE key = 0",
        "DELETE FROM mention_log WHERE position = (SELECT max(position) FROM mention_log)",
        "UPDATE mentions SET bytes = substr(bytes, 1, length(bytes) - 1) WHERE key = 2 << 32",
        "UPDATE mention_log SET entries = substr(entries, 5) WHERE length(entries) > 4",
        "UPDATE list_totals SET lists = 0"}) {
    SCOPED_TRACE(damage);
    tables->lists.put({.query = {1}, .entries = {nodes - below(99), 6}});
    run_sql(damage);
    tables = open();
    EXPECT_FALSE(is_index_intact(*tables));
    complete(IndexCheck::full);
    expect_complete_index(Match::exact);
  }
}

TEST_F(Mentions, ThatAreDamagedDoNotPreventStoringPages) {
  store_pages(100);
  run_sql("UPDATE mentions SET bytes = zeroblob(length(bytes))");
  std::vector<Query> lists;
  EXPECT_FALSE(tables->mentions.try_find(1, lists));
  const std::uint64_t before = counted_totals(tables->store.database()).by_state[0];
  for (Node node = 200; node < 300; ++node)
    tables->lists.put({.query = {node}, .entries = {1, 2, 3}});
  EXPECT_EQ(counted_totals(tables->store.database()).by_state[0], before + 100);
  EXPECT_FALSE(is_indexed(*tables));
  complete();
  expect_complete_index(Match::exact);
}

TEST_F(Mentions, ResumeBuildingAfterAKillWhilePagesArrive) {
  store_pages(400);
  tables->mentions.discard();
  tables.reset();
  const auto kill_halfway = [](std::uint64_t done, std::uint64_t total) {
    if (done > total / 2) raise(SIGKILL);
  };
  EXPECT_EXIT(complete_index(*open(), IndexCheck::quick, kill_halfway),
              testing::KilledBySignal(SIGKILL), "");
  tables = open();
  EXPECT_FALSE(is_indexed(*tables));
  EXPECT_GT(tables->mentions.built_up_to(), 0);
  const std::unique_ptr<Tables> crawl = open();
  complete_index(*tables, IndexCheck::quick, [&](std::uint64_t, std::uint64_t) {
    for (int page = 0; page < 10; ++page) store_page(*crawl);
  });
  expect_complete_index();
}

TEST_F(Mentions, OfAndByAForgottenNodeAreErased) {
  store_pages(300);
  const Node victim = found(1).begin()->first;
  ASSERT_FALSE(found(victim).empty());
  erase_node(*tables, victim);
  EXPECT_TRUE(found(victim).empty());
  for (Node node = 1; node <= nodes; ++node) {
    for (const auto& [owner, direction] : found(node)) ASSERT_NE(owner, victim);
  }
  expect_complete_index();
}

}  // namespace
}  // namespace wormpath::test
