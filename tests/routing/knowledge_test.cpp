// The newest fact decides each edge, in whatever order the facts arrive and however many are
// loaded.
#include "routing/knowledge/knowledge.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <map>
#include <random>

#include "wormpath/router.hpp"

namespace wormpath::test {
namespace {

constexpr Node node_count = 12;

enum class Loading : std::uint8_t { eager, lazy };

/// A cache of one-way lists that disagree, since each shows the network at another time.
class ConflictingCache final : public NodeOracle, public FactSource {
 public:
  ConflictingCache(std::uint64_t seed, Loading loading) : loading_(loading) {
    std::mt19937_64 random(seed);
    for (Node node = 0; node < 2 * node_count; ++node) {
      CachedList list{{node / 2, static_cast<Direction>(node % 2)},
                      random() % 4 == 0 ? ListState::partial : ListState::complete};
      for (Node other = 0; other < node_count; ++other) {
        if (other != node / 2 && random() % 5 == 0) list.entries.push_back(other);
      }
      list.page = {static_cast<std::uint32_t>(list.entries.size()),
                   {static_cast<std::int64_t>(random() % 1000 * 100 + node)}};
      if (random() % 5 != 0) lists.push_back(list);
    }
  }

  struct CachedList {
    Query query;
    ListState state;
    std::vector<Node> entries;
    PageDate page;

    DatedList fact() const { return {{query, entries, state, 0}, {&page, 1}}; }
    bool contains(Node node) const { return std::ranges::count(entries, node) > 0; }
  };

  /// A plain version of the rule: the newest list that shows the link, or its absence, decides.
  bool links(Node from, Node to) const {
    std::pair<std::int64_t, bool> newest{-1, false};
    for (const CachedList& list : lists) {
      const bool out = list.query == Query{from, Direction::out};
      if (!out && list.query != Query{to, Direction::in}) continue;
      const bool listed = list.contains(out ? to : from);
      if (listed || list.state == ListState::complete)
        newest = std::max(newest, {list.page.date.order, listed});
    }
    return newest.second;
  }

  std::vector<Resolved> resolve(const Lookup&) override { return {}; }
  std::string id(Node node) override { return std::to_string(node); }
  Stop fetch(const Demand&, const ListSink&) override { return Stop::offline; }
  OracleTraits traits() const override { return {.directed = true, .empty_lists_are_true = true}; }
  FactSource* facts() override { return this; }

  Stop fetch_facts(const Demand&, const FactSink&) override { return Stop::offline; }
  void recall_states(const FactSink&) override {}
  void recall_lists(Node node, const FactSink& sink) override {
    recalled.insert(node);
    for (const CachedList& list : lists) {
      if (list.query.node == node) sink(list.fact());
    }
  }
  void recall_all(const FactSink& sink) override {
    for (Node node = 0; node < node_count; ++node) recall_lists(node, sink);
  }
  std::optional<Extent> extent() override {
    return loading_ == Loading::lazy ? std::optional(Extent{lists.size(), node_count})
                                     : std::nullopt;
  }
  void recall_mentions(Node node, std::vector<Query>& mentions) override {
    for (const CachedList& list : lists) {
      if (list.contains(node)) mentions.push_back(list.query);
    }
    // A source may also report a list that no longer contains the node.
    mentions.push_back({(node + 1) % node_count});
  }

  std::vector<CachedList> lists;
  std::set<Node> recalled;

 private:
  Loading loading_;
};

void expect_edges_of(Node node, Knowledge& knowledge, const ConflictingCache& source) {
  for (const Direction direction : {Direction::out, Direction::in}) {
    std::set<Node> expected;
    for (Node other = 0; other < node_count; ++other) {
      if (direction == Direction::out ? source.links(node, other) : source.links(other, node))
        expected.insert(other);
    }
    const auto edges = knowledge.graph().edges(node, direction);
    RC_ASSERT(std::set<Node>(edges.begin(), edges.end()) == expected);
    RC_ASSERT(edges.size() == expected.size());
  }
}

RC_GTEST_PROP(Facts, GiveTheSameEdgesInAnyOrder, (std::uint64_t seed)) {
  ConflictingCache source(seed, Loading::eager);
  ConflictingCache nothing(seed, Loading::eager);
  nothing.lists.clear();
  Knowledge knowledge(nothing);
  knowledge.updater().admit(node_count);
  // Building the edge index first makes it update fact by fact.
  if (seed % 2 == 0) knowledge.loader().load_all();
  std::shuffle(source.lists.begin(), source.lists.end(), std::mt19937_64(seed));
  for (const auto& list : source.lists) knowledge.updater().learn(Fact(list.fact()));
  for (Node node = 0; node < node_count; ++node) expect_edges_of(node, knowledge, source);
}

RC_GTEST_PROP(Facts, AreReadOnlyAsFarAsTheyAreAskedAbout, (std::uint64_t seed)) {
  ConflictingCache source(seed, Loading::lazy);
  Knowledge knowledge(source, 0);
  for (Node node = 0; node < node_count; ++node) {
    if (seed % node_count == node) RC_ASSERT(knowledge.cache_policy().evict_if_full() || node == 0);
    source.recalled.clear();
    const auto loaded = knowledge.graph().edges(node);
    const std::set<Node> candidates(loaded.begin(), loaded.end());
    RC_ASSERT(source.recalled.size() <= 1U);
    for (Node other = 0; other < node_count; ++other)
      RC_ASSERT(candidates.contains(other) || !source.links(node, other));
    if (node % 3 != 0) continue;
    for (const Direction direction : {Direction::out, Direction::in}) {
      const auto edges = knowledge.graph().edges(node, direction);
      for (const Node other : std::vector(edges.begin(), edges.end()))
        knowledge.loader().load_lists(other);
    }
    expect_edges_of(node, knowledge, source);
  }
}

RC_GTEST_PROP(Facts, OnOneLinkKeepTheirOrderHoweverLarge, (std::uint64_t seed)) {
  std::mt19937_64 random(seed);
  constexpr std::array<std::int64_t, 6> orders{-5, 0, 7, (1 << 27) - 1, 1 << 27, 1LL << 50};
  LinkTestResults results;
  results.fit(node_count);
  std::map<std::pair<Node, Node>, LinkObservation> newest;
  for (int count = 0; count < 150; ++count) {
    const auto from = static_cast<Node>(random() % node_count);
    const auto to = static_cast<Node>((from + 1 + random() % (node_count - 1)) % node_count);
    const LinkObservation observation{static_cast<LinkStatus>(1 + random() % 2),
                                      orders[random() % orders.size()]};
    results.record(from, to, observation, 0);
    newest[{from, to}] = newer_of(newest[{from, to}], observation);
  }
  for (const auto& [link, observation] : newest) {
    const auto [from, to] = link;
    for (const LinkObservation stored :
         {results.between(from, to)[0], results.between(to, from)[1]})
      RC_ASSERT((stored.status == observation.status && stored.order == observation.order));
  }
}

}  // namespace
}  // namespace wormpath::test
