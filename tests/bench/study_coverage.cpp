// Measures how often the intervals of studies hold the truth, and what the studies cost, over many
// seeds. Usage: study_coverage GRAPHS_FOLDER [--runs N] [--accounts N] [PART_OF_A_CASE_NAME ...]
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <iostream>
#include <memory>
#include <numeric>
#include <regex>
#include <string>
#include <vector>

#include "formats/edge_list.hpp"
#include "graph/follow_graph.hpp"
#include "mock_api/server.hpp"
#include "support/study_truth.hpp"
#include "wormpath/session.hpp"

namespace wormpath::test {
namespace {

namespace fs = std::filesystem;

struct Settings {
  fs::path graphs;
  std::uint64_t runs = 200;
  std::size_t accounts = 0;  ///< If not zero, this replaces the sizes of the generated networks.
  std::vector<std::string> wanted{};

  bool wants(const std::string& name) const {
    return wanted.empty() || std::ranges::any_of(wanted, [&](const std::string& part) {
             return name.find(part) != std::string::npos;
           });
  }
};

/// A network with the means to study it, and its edges as the studies read them.
struct Subject {
  std::string name;
  std::shared_ptr<const Graph> graph;
  std::function<SessionOptions()> options;
  std::function<std::string(Node)> id_of;
  /// The people of a study without a group, under the minimum counts that its cases give.
  std::vector<Node> everybody;
};

/// One kind of study, which is repeated with many seeds.
struct Case {
  enum class Kind : std::uint8_t { separation, brokers };
  std::string name;
  StudyCall study{};
  std::vector<std::size_t> group_sizes{};  ///< Each seed gets groups of its own.
  Kind kind = Kind::separation;
};

std::string describe(std::string_view what, const Coverage& coverage) {
  if (coverage.given + coverage.missing == 0) return "";
  return fmt::format("; {} {:.1f}% (±{:.3f}, {} too low{})", what, 100 * coverage.share(),
                     coverage.mean_half_width(), coverage.too_low,
                     coverage.missing > 0 ? fmt::format(", {} not given", coverage.missing) : "");
}

/// Runs one case on one subject.
class Trials {
 public:
  Trials(const Subject& subject, const Case& kind) : subject_(subject), case_(kind) {}

  void run(std::uint64_t seed) {
    // What is cached changes only the cost, so a file is read once unless there is a budget.
    const bool is_remote = std::holds_alternative<ApiOptions>(subject_.options().source);
    if (!session_ || is_remote || case_.study.limits.budget) {
      session_.reset();
      session_.emplace(subject_.options());
    }
    StudyCall study = case_.study;
    study.random_seed = seed;
    std::vector<std::vector<Node>> groups;
    for (const std::size_t size : case_.group_sizes) {
      groups.push_back(random_nodes(subject_.everybody, size, 2 * seed + groups.size()));
      StudyGroup& group = study.groups.emplace_back();
      for (const Node node : groups.back()) group.names.push_back(subject_.id_of(node));
    }
    const StudyResult result = case_.kind == Case::Kind::separation ? run_separation(study, groups)
                                                                    : run_brokers(study, groups);
    pairs_ += result.pairs.size();
    if (is_remote) requests_.push_back(result.summary.spend.requests);
  }

  void print(std::uint64_t runs) {
    std::string cost;
    if (!requests_.empty()) {
      cost = fmt::format(", {} requests (at most {})",
                         std::accumulate(requests_.begin(), requests_.end(), 0ULL) / runs,
                         std::ranges::max(requests_));
    }
    std::cout << fmt::format("{}, {}: {} pairs{}", subject_.name, case_.name, pairs_ / runs, cost)
              << describe("mean", separation_.mean_hops)
              << describe("connected", separation_.connected)
              << describe("distribution", separation_.hops) << describe("difference", difference_)
              << describe("first broker", first_broker_) << describe("all brokers", brokers_)
              << std::endl;
  }

 private:
  /// The truth about a whole network is from some of its sources, and is far more exact than any
  /// study here.
  std::vector<Node> sources_for_truth() const {
    const std::size_t sources = subject_.graph->edge_count() > 1'000'000 ? 2048 : 16'384;
    return random_nodes(subject_.everybody, sources, 0);
  }

  StudyResult run_separation(const StudyCall& study, const std::vector<std::vector<Node>>& groups) {
    const Graph& graph = *subject_.graph;
    SeparationResult result = session_.value().separation({study});
    if (!groups.empty()) {
      true_separation_ = true_separation(graph, groups.front(), groups.back());
    } else if (true_separation_.hops.empty()) {
      true_separation_ = true_separation(graph, sources_for_truth(), subject_.everybody);
    }
    separation_.add(result.figures.at(0), true_separation_);
    if (result.contrast) {
      double difference = true_separation_.mean_hops;
      for (const auto& group : groups)
        difference -= true_separation(graph, group, group).mean_hops / 2;
      difference_.add(result.contrast->difference, difference);
    }
    return result;
  }

  StudyResult run_brokers(const StudyCall& study, const std::vector<std::vector<Node>>& groups) {
    const Graph& graph = *subject_.graph;
    BrokersResult result = session_.value().brokers({study});
    if (!groups.empty()) {
      true_shares_ = true_broker_shares(graph, groups.front(), groups.back());
    } else if (true_shares_.empty()) {
      true_shares_ = true_broker_shares(graph, subject_.everybody, subject_.everybody);
    }
    if (node_with_id_.empty()) {
      for (const Node node : all_nodes(graph)) node_with_id_.emplace(subject_.id_of(node), node);
    }
    if (result.brokers.empty()) first_broker_.add(std::nullopt, 0);
    for (const Broker& broker : result.brokers) {
      const double truth = true_shares_[node_with_id_.at(result.people.at(broker.node).id)];
      brokers_.add(broker.share, truth);
      if (&broker == result.brokers.data()) first_broker_.add(broker.share, truth);
    }
    return result;
  }

  const Subject& subject_;
  const Case& case_;
  std::optional<Session> session_;
  TrueSeparation true_separation_;
  std::vector<double> true_shares_;
  std::unordered_map<std::string, Node> node_with_id_;
  SeparationCoverage separation_;
  Coverage difference_;
  Coverage first_broker_;
  Coverage brokers_;
  std::uint64_t pairs_ = 0;
  std::vector<std::uint64_t> requests_;
};

/// Makes the subject only if one of the cases is wanted.
void measure(const Settings& settings, const std::string& name,
             const std::function<Subject()>& make, const std::vector<Case>& cases) {
  std::optional<Subject> subject;
  for (const Case& each : cases) {
    if (!settings.wants(name + ", " + each.name)) continue;
    if (!subject) subject = make();
    subject->name = name;
    Trials trials(*subject, each);
    for (std::uint64_t seed = 1; seed <= settings.runs; ++seed) trials.run(seed);
    trials.print(settings.runs);
  }
}

Subject file_subject(const fs::path& file, Edges edges) {
  const GraphOptions reading{.edges = edges};
  const auto graph = std::make_shared<const Graph>(read_graph(file, edges));
  return {.graph = graph,
          .options =
              [=] {
                return SessionOptions{.source = GraphSource{file.string(), reading}};
              },
          .id_of = [graph](Node node) { return std::string(graph->ids.text(node)); },
          .everybody = all_nodes(*graph)};
}

constexpr std::uint64_t least_links_of_active = 20;

/// A temporary folder for the stores of one server's studies.
struct StoreFolder {
  explicit StoreFolder(int port)
      : path(fs::temp_directory_path() / fmt::format("coverage-{}", port)) {}
  ~StoreFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
  StoreFolder(const StoreFolder&) = delete;
  StoreFolder& operator=(const StoreFolder&) = delete;

  /// Creates the folder, or removes all that is in it.
  void clear() const {
    fs::remove_all(path);
    fs::create_directory(path);
  }

  fs::path path;
};

/// Serves the links in Bluesky's dialect or, with hidden lists, in the mock's own. Each session
/// starts from an empty store.
Subject served_subject(Graph links, double hidden_share) {
  const auto follows = std::make_shared<const Graph>(std::move(links));
  const auto hidden =
      static_cast<std::size_t>(hidden_share * static_cast<double>(follows->node_count()));
  const auto server = std::make_shared<mock::Server>(
      follows,
      mock::Options{.dialect = hidden > 0 ? "mock" : "bluesky",
                    .list_order = mock::ListOrder::rotated,
                    .hidden = ids_of(*follows, random_nodes(all_nodes(*follows), hidden, 0))});
  std::vector<Node> active = all_nodes(*follows);
  if (hidden == 0) {
    std::erase_if(active, [&](Node node) {
      return std::min(follows->neighbors(node).size(),
                      follows->neighbors(node, Direction::in).size()) < least_links_of_active;
    });
  }
  const auto folder = std::make_shared<const StoreFolder>(server->port());
  const auto options = [server, hidden, folder] {
    folder->clear();
    return SessionOptions{.source = ApiOptions{.api = hidden > 0 ? "mock" : "bluesky",
                                               .base_url = server->url(),
                                               .store = folder->path / "store.sqlite",
                                               .rates = {"1000000/1s"},
                                               .token = "",
                                               .contact = "bench@example.org"}};
  };
  return {.graph = follows->directed
                       ? std::make_shared<const Graph>(reread(*follows, Edges::mutual))
                       : follows,
          .options = options,
          .id_of = [server](Node node) { return server->id_of(node); },
          .everybody = std::move(active)};
}

void measure_real_graphs(const Settings& settings) {
  constexpr auto brokers = Case::Kind::brokers;
  if (!fs::exists(settings.graphs)) {
    std::cout << "Skipping the real graphs, which are not in " << settings.graphs << '\n';
    return;
  }
  const auto on_file = [&](const std::string& file, Edges edges, const std::vector<Case>& cases) {
    measure(
        settings, file.substr(0, file.find('.')),
        [&] { return file_subject(settings.graphs / file, edges); }, cases);
  };
  const Case whole{"whole", {.precision = 0.1}};
  const Case rough{"roughly", {.precision = 0.3}};
  const Case twenty{"group of 20", {.precision = 0.15}, {20}};
  const Case two{"two groups", {.precision = 0.15}, {150, 30}};
  const Case among_twenty{"brokers of 20", {.pairs = 60}, {20}, brokers};
  for (const char* file : {"soc-Epinions1.txt.gz", "soc-Slashdot0811.undirected.txt.gz",
                           "musae_git_edges.csv.gz", "deezer_HR.undirected.txt.gz"})
    on_file(file, Edges::either, {whole, rough, twenty});
  on_file("com-dblp.ungraph.txt.gz", Edges::either, {whole, rough});
  on_file("ego-twitter.txt.gz", Edges::mutual, {whole, rough});
  on_file("wikispeedia-links.tsv.gz", Edges::directed, {whole, rough, twenty, two, among_twenty});
  on_file("road-usroads.mtx.gz", Edges::either, {{"40 pairs", {.pairs = 40}}});
  on_file("wiki-Vote.txt.gz", Edges::directed, {whole, rough});
  on_file("formats/soc-wiki-Vote.mtx", Edges::either,
          {whole,
           twenty,
           two,
           among_twenty,
           {"budget of 150", {.limits = {150}}},
           {"brokers", {.precision = 0.05}, {}, brokers},
           {"brokers, budget of 200", {.limits = {200}}, {}, brokers}});
}

void measure_served_networks(const Settings& settings) {
  const StudyCall active{.precision = 0.1,
                         .min_follows = least_links_of_active,
                         .min_followers = least_links_of_active};
  const auto size = [&](std::size_t usual) {
    return settings.accounts > 0 ? settings.accounts : usual;
  };
  const auto with_budget = [&](std::uint64_t budget) {
    StudyCall study = active;
    study.limits.budget = budget;
    return Case{fmt::format("budget of {}", budget), study};
  };
  measure(settings, "young",
          [&] { return served_subject(generate_follows(size(1'000'000), 5), 0); },
          {{"drawn", active}, with_budget(600)});
  measure(
      settings, "grown",
      [&] { return served_subject(generate_follows(size(3'000'000), 1, FollowShape::grown), 0); },
      {{"drawn", active}, with_budget(200)});
  measure(settings, "hidden lists",
          [] { return served_subject(reread(generate_follows(2000, 1), Edges::either), 0.1); },
          {{"group of 200", {.pairs = 96}, {200}},
           {"brokers of 20", {.pairs = 60}, {20}, Case::Kind::brokers}});
}

}  // namespace
}  // namespace wormpath::test

int main(int count, char** words) try {
  const std::vector<std::string> arguments(words + 1, words + count);
  wormpath::test::Settings settings{arguments.at(0)};
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    if (arguments[i] == "--runs") {
      settings.runs = std::stoull(arguments.at(++i));
    } else if (arguments[i] == "--accounts") {
      settings.accounts = std::stoull(arguments.at(++i));
    } else {
      settings.wanted.push_back(arguments[i]);
    }
  }
  measure_real_graphs(settings);
  measure_served_networks(settings);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "study_coverage: " << error.what() << '\n';
  return 2;
}
