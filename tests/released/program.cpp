// Written against the headers of release 55b20f6, with an oracle, an archive and a solver of its
// own. It must build and work with every later release, so it is never changed to fit one.
#include <algorithm>
#include <deque>
#include <fstream>
#include <iostream>
#include <map>
#include <wormpath/core_solver.hpp>
#include <wormpath/router.hpp>
#include <wormpath/sources.hpp>

using namespace wormpath;

namespace {

void require(bool holds, const std::string& what) {
  if (!holds) throw Error("not so: " + what);
}

/// Node n is joined to n / 2, which makes a binary tree of 1 to 255.
class Tree final : public NodeOracle, private CoreArchive {
 public:
  std::vector<Resolved> resolve(const Lookup& lookup) override {
    std::vector<Resolved> results;
    for (const std::string& name : lookup.names) {
      results.push_back(name == "broken" ? Resolved{std::nullopt, Stop::none, true, 1}
                                         : Resolved{static_cast<Node>(std::stoul(name))});
    }
    return results;
  }
  std::string id(Node node) override { return std::to_string(node); }
  std::string name(Node node) override { return "n" + id(node); }
  Stop fetch(const Demand& demand, const ListSink& sink) override {
    std::uint64_t left = demand.allowance;
    for (const Query query : demand.wanted) {
      if (left-- == 0) return Stop::budget;
      require(++asked_[query.node] == 1, "a list is asked for once");
      std::vector<Node> neighbors;
      for (const Node other : {query.node / 2, 2 * query.node, 2 * query.node + 1}) {
        if (other >= 1 && other <= 255 && query.node <= 255) neighbors.push_back(other);
      }
      sink(List{query, neighbors, query.node <= 255 ? ListState::complete : ListState::gone, 1, 1});
    }
    return Stop::none;
  }
  OracleTraits traits() const override { return {false, true, false, false, 100, 256}; }
  void for_each_cached(const ListSink& /*sink*/) override {}
  std::vector<Node> known_gone() override { return {300}; }
  std::optional<std::uint64_t> degree_hint(Query /*query*/) override { return std::nullopt; }
  std::size_t parallelism() const override { return 2; }
  CoreArchive* archive() override { return this; }

  SavedCore saved;

 private:
  SavedCore load_core() override { return saved; }
  void save_core(const SavedCore& core) override { saved = core; }
  std::string load_index() override { return index_; }
  void save_index(std::string_view bytes) override { index_ = bytes; }

  std::map<Node, int> asked_;
  std::string index_;
};

class PlainSolver final : public CoreSolver {
 public:
  PlainSolver(const CoreGraph& graph, int& calls) : graph_(graph), calls_(calls) {}

  bool connect(std::span<const Node> from, std::span<const Node> to,
               std::vector<Node>& path) override {
    ++calls_;
    std::map<Node, Node> onward;
    for (const Node node : to) onward[node] = node;
    for (std::deque<Node> queue(to.begin(), to.end()); !queue.empty(); queue.pop_front()) {
      if (std::ranges::binary_search(from, queue.front())) {
        for (path = {queue.front()}; onward[path.back()] != path.back();)
          path.push_back(onward[path.back()]);
        return true;
      }
      for (const Node next : graph_.neighbors(queue.front())) {
        if (onward.emplace(next, queue.front()).second) queue.push_back(next);
      }
    }
    return false;
  }

 private:
  const CoreGraph& graph_;
  int& calls_;
};

// These stop compiling if a value is added to the enumeration.
bool is_failure(Stop stop) {
  switch (stop) {
    case Stop::none:
    case Stop::budget:
    case Stop::offline:
    case Stop::interrupted: return false;
    case Stop::refused:
    case Stop::unavailable: break;
  }
  return true;
}

bool is_decided(Status status) {
  switch (status) {
    case Status::found:
    case Status::no_path:
    case Status::not_found: return true;
    case Status::undecided: break;
  }
  return false;
}

void use_own_oracle() {
  Tree tree;
  Network network(tree, NetworkOptions{7, 1 << 20, [](const Progress&) {},
                                       [](const std::string&) {}, [] { return false; }});
  const CoreReport core = network.grow_core({60, "1"});
  require(core.inner == 60 && !is_failure(core.stop) && tree.saved.members.size() == 60,
          "the core is saved");
  require(network.build_index().bytes > 0, "an index is built");

  int calls = 0;
  const CoreSolverFactory solver = [&](const CoreGraph& graph) {
    return std::make_unique<PlainSolver>(graph, calls);
  };
  require(Router(network, {Method::e, std::nullopt, solver}).route({"128", "255"}).length() == 14 &&
              calls > 0,
          "the solver is used");
  for (const Method method : {Method::automatic, Method::exact, Method::h, Method::m})
    require(Router(network, {method}).route(130, 250).length() == 14, "a tree has one path");

  const std::vector<Inquiry> inquiries{{"5", "6"}, {"5", "300"}, {"broken", "6"}};
  std::vector<Answer> answers;
  const BatchReport report = Router(network).route_batch(
      inquiries, [&](std::size_t, const Answer& answer) { answers.push_back(answer); },
      BatchOptions{100, 3});
  require(report.answered == 3 && report.audit->solved == 1, "a batch is answered and audited");
  require(answers[0].exact() && answers[1].target_missing && !is_decided(answers[2].status) &&
              answers[2].obstacle == ListState::failed,
          "each answer has its status");
  std::size_t inner = 0;
  network.for_each_node([&](const KnownNode& node) { inner += node.ring == Ring::inner ? 1 : 0; });
  require(inner == 60, "the known nodes are visited");
}

void use_sources() {
  std::ofstream("released-graph.txt") << "a b\nb c\n";
  const auto graph = open_graph(
      "released-graph.txt", GraphOptions{Edges::directed, 100, std::nullopt, unlimited, false, ""});
  Network network(*graph);
  require(Router(network).route({"c", "a"}).status == Status::no_path &&
              graph->finish() == Stop::none && graph->spend().requests > 0,
          "a file is searched");

  const auto api = open_api({.api = "bluesky",
                             .base_url = "http://127.0.0.1:1",
                             .store = "released-absent.sqlite",
                             .offline = true});
  Network remote(*api);
  require(Router(remote).route({"a.example", "b.example"}).stop == Stop::offline,
          "an API is opened");
}

}  // namespace

int main() {
  try {
    use_own_oracle();
    use_sources();
  } catch (const std::runtime_error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
