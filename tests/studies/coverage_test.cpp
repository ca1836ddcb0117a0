// A small version of the coverage benchmark: over many seeds, intervals must hold the truth.
#include "support/program.hpp"
#include "support/study_truth.hpp"
#include "wormpath/session.hpp"

namespace wormpath::test {
namespace {

constexpr std::uint64_t coverage_seeds = 200;

class StudyCoverage : public ProgramTest {
 protected:
  /// The graph has long chains and several components, which make distances skewed.
  StudyCoverage() : graph(graph_of(random_links(500, 650, 1))), file(write_graph(*graph)) {}

  /// Runs the study with each seed, and each time with an empty cache if there is a budget.
  SeparationCoverage cover(StudyCall study, std::span<const Node> people,
                           const GraphOptions& options = {}) {
    const TrueSeparation truth = true_separation(*graph, people, people);
    study.groups = {{.names = ids_of(*graph, people)}};
    SeparationCoverage coverage;
    std::optional<Session> session;
    for (std::uint64_t seed = 1; seed <= coverage_seeds; ++seed) {
      if (!session || study.limits.budget)
        session.emplace(SessionOptions{GraphSource{file, options}});
      study.random_seed = seed;
      const SeparationFigures figures = session->separation({study}).figures.at(0);
      unproven += figures.pairs - figures.proven;
      coverage.add(figures, truth);
    }
    return coverage;
  }

  static void expect_to_hold(const SeparationCoverage& coverage, double widest) {
    EXPECT_GE(coverage.mean_hops.share(), 0.92);
    EXPECT_GE(coverage.connected.share(), 0.92);
    EXPECT_GE(coverage.hops.share(), 0.92);
    EXPECT_LT(coverage.mean_hops.missing, coverage_seeds / 10);
    EXPECT_LE(coverage.mean_hops.mean_half_width(), widest);
  }

  /// Returns the nodes that the file has, which are those with an edge.
  std::vector<Node> linked_nodes() const {
    std::vector<Node> nodes = all_nodes(*graph);
    std::erase_if(nodes, [&](Node node) { return graph->neighbors(node).empty(); });
    return nodes;
  }

  GraphPtr graph;
  std::string file;
  std::uint64_t unproven = 0;
};

TEST_F(StudyCoverage, HoldsForBlocksThatStopAtAPrecision) {
  expect_to_hold(cover({.precision = 0.4}, linked_nodes()), 0.4);
}

TEST_F(StudyCoverage, HoldsForAGroupOfTwenty) {
  expect_to_hold(cover({.precision = 0.4}, random_nodes(linked_nodes(), 20, 1)), 0.4);
}

TEST_F(StudyCoverage, HoldsWhereABudgetCutsAPairOff) {
  expect_to_hold(cover({.limits = {120}}, linked_nodes()), 2.5);
  EXPECT_GT(unproven, coverage_seeds / 2);
}

TEST_F(StudyCoverage, HoldsWhereListsAreIncomplete) {
  expect_to_hold(cover({.pairs = 32}, linked_nodes(), {.page_size = 4, .max_pages = 1}), 3);
  EXPECT_GT(unproven, coverage_seeds);
}

TEST_F(StudyCoverage, HoldsForTheBrokersThatComeFirst) {
  const std::vector<Node> people = linked_nodes();
  const std::vector<double> truth = true_broker_shares(*graph, people, people);
  Session session({GraphSource{file}});
  Coverage first;
  Coverage all;
  for (std::uint64_t seed = 1; seed <= coverage_seeds; ++seed) {
    const BrokersResult result =
        session.brokers({.study = {.pairs = 25, .random_seed = seed}, .top = 8});
    for (const Broker& broker : result.brokers) {
      const double share = truth[graph->ids.find(result.people.at(broker.node).id).value()];
      all.add(broker.share, share);
      if (&broker == result.brokers.data()) first.add(broker.share, share);
    }
  }
  EXPECT_EQ(first.given, coverage_seeds);
  EXPECT_GE(first.share(), 0.92);
  EXPECT_GE(all.share(), 0.92);
  EXPECT_LT(first.mean_half_width(), 0.3);
}

}  // namespace
}  // namespace wormpath::test
