// Written against every public header of release 8bc7ae6 (version 0.2.0). It must build and work
// with every later release, so it is never changed to fit one.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <set>
#include <wormpath/core_solver.hpp>
#include <wormpath/facts.hpp>
#include <wormpath/network.hpp>
#include <wormpath/oracle.hpp>
#include <wormpath/present.hpp>
#include <wormpath/router.hpp>
#include <wormpath/sources.hpp>
#include <wormpath/steps.hpp>
#include <wormpath/types.hpp>

using namespace wormpath;
using namespace std::chrono_literals;

namespace {

void require(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error("not so: " + what);
}

bool contains(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

/// A ring of 12 nodes with one-way links from n to n + 1 and n + 2. It dates its facts, and serves
/// single pages, counts and tests of links.
class Ring12 final : public NodeOracle, private FactSource, private StepSource {
 public:
  std::vector<Resolved> resolve(const Lookup& lookup) override {
    std::vector<Resolved> results;
    results.reserve(lookup.names.size() + lookup.upcoming.size());
    for (const std::string& name : lookup.names) {
      results.push_back(name == "?" ? Resolved{std::nullopt, Stop::none, true, 0, ListState::failed,
                                               "type a number", std::nullopt}
                                    : Resolved{static_cast<Node>(std::stoul(name))});
    }
    return results;
  }
  std::string id(Node node) override { return std::to_string(node); }
  Stop fetch(const Demand& /*demand*/, const ListSink& /*sink*/) override {
    return Stop::unavailable;
  }
  OracleTraits traits() const override {
    return {true, true, false, true, 100, size, true, false, false};
  }
  std::size_t lists_at_once() const override { return 1; }
  FactSource* facts() override { return this; }

  int steps_taken = 0;

 private:
  static constexpr Node size = 12;

  static bool links(Node from, Node to) {
    return (from + 1) % size == to || (from + 2) % size == to;
  }
  Date now() { return {++order_, 1'700'000'000'000}; }
  void send_list(Query query, std::uint32_t requests, const FactSink& sink) {
    std::vector<Node> neighbors;
    for (Node other = 0; other < size; ++other) {
      if (query.direction == Direction::out ? links(query.node, other) : links(other, query.node))
        neighbors.push_back(other);
    }
    const PageDate page{2, now()};
    sink(Fact{DatedList{List{query, neighbors, ListState::complete, requests, 1}, {&page, 1}}});
  }

  std::optional<Edges> paired() const override { return std::nullopt; }
  Stop fetch_facts(const Demand& demand, const FactSink& sink) override {
    for (const Query query : demand.wanted) send_list(query, 1, sink);
    return Stop::none;
  }
  StepSource* steps() override { return this; }
  void recall_states(const FactSink& sink) override {
    sink(NodeFact{size, NodeState::gone, now(), 0});
  }
  void recall_lists(Node /*node*/, const FactSink& /*sink*/) override {}
  void recall_links(Node /*node*/, const FactSink& /*sink*/) override {}
  void recall_all(const FactSink& /*sink*/) override {}
  std::optional<Extent> extent() override { return std::nullopt; }
  void recall_mentions(Node /*node*/, std::vector<Query>& /*lists*/) override {}
  void recall_together(const std::function<void()>& work) override { work(); }

  Tariff tariff() const override { return Tariff{1000, 5, 5, false, 1, 1, false, false, 1}; }
  Counts counts(Node /*node*/) override { return {2, 2}; }
  Stop take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
            std::uint64_t& requests) override {
    for (const Step& step : steps) {
      if (allowance-- == 0) return Stop::budget;
      ++requests;
      ++steps_taken;
      if (step.kind == Step::Kind::read && step.pages_wanted > 0) send_list(step.query, 0, sink);
      if (step.kind != Step::Kind::test) continue;
      require(step.alongside.empty() && step.pages_known == 0, "tests keep to the tariff");
      for (const Node other : step.others) {
        const bool out = step.query.direction == Direction::out;
        const Node from = out ? step.query.node : other;
        const Node to = out ? other : step.query.node;
        sink(LinkFact{from, to, links(from, to), now()});
      }
    }
    return Stop::none;
  }
  std::uint64_t requests_left() const override { return unlimited; }

  std::int64_t order_ = 0;
};

void use_facts_and_steps() {
  Ring12 ring;
  int searches = 0;
  Network network(ring, NetworkOptions{1, 1 << 20, nullptr, nullptr, nullptr,
                                       [&](std::span<const Node>, std::uint32_t) { ++searches; },
                                       std::size_t{1} << 20});
  Router router(network, RouteOptions{Method::exact, std::nullopt, nullptr, false, 100});
  const Answer answer = router.route({"0", "7"});
  require(answer.exact() && answer.length() == 4 && answer.as_of == 1'700'000'000'000 &&
              ring.steps_taken > 0 && searches > 0 && router.route_seconds() >= 0,
          "a search by steps proves its path");
  require(router.route({"?", "7"}).refusal == "type a number", "a name is refused");

  const ListPair pair{DatedList{}, DatedList{}};
  const Extent extent{10, 5, false};
  require(std::holds_alternative<ListPair>(Fact{pair}) && extent.highest_node == 5 &&
              std::set{NodeState::present, NodeState::merged, NodeState::redirect,
                       NodeState::bystander, NodeState::unvetted}
                      .size() == 5,
          "the other facts keep their names");
}

/// Joins two nodes of the core if they are the same or neighbors, which is enough for a core of
/// two.
class PairSolver final : public CoreSolver {
 public:
  explicit PairSolver(const CoreGraph& graph) : graph_(graph) {}

  bool connect(std::span<const Node> from, std::span<const Node> to,
               std::vector<Node>& path) override {
    for (const Node node : from) {
      if (std::ranges::binary_search(to, node)) path = {node};
    }
    if (path.empty() && graph_.size() == 2 && !graph_.neighbors(from[0]).empty())
      path = {from[0], to[0]};
    return !path.empty();
  }

 private:
  const CoreGraph& graph_;
};

void use_questions_and_presentation(const std::filesystem::path& folder) {
  const std::string file = folder / "edges.csv";
  std::ofstream(file) << "from;to\na;b\na;c\nb;d\nc;d\nd;e\nx;y\n";
  const std::unique_ptr<Source> source = open_graph(
      file, GraphOptions{Edges::either, 100, std::nullopt, unlimited, false, "", true, "semicolon",
                         "utf-8", [](const std::string&) {}, [](const Progress&) {}});
  Network network(*source);
  const Directory directory = Directory::of(*source);
  const Circumstances how{source->traits(), Edges::either, false, false, true, false, false,
                          Error::as_flag};

  const Inquiry inquiry{"a", "e"};
  const Answer all = Router(network, {.all_paths = true, .max_paths = 1}).route(inquiry);
  const PathSet set = all.all.value_or(PathSet{});
  const PathSet::Waypoint top = shown_waypoints(set).front();
  require(set.count == "2" && set.complete && set.paths.size() == 1 && top.hop == 2 &&
              top.share == 1 && directory.name(top.node) == "d" && directory.id(top.node) == "d" &&
              directory.is_discreet(top.node) == false && directory.profile_url(top.node).empty(),
          "all paths are counted");
  require(contains(to_json(inquiry, all, how, directory), "\"path_count\":2") &&
              contains(to_svg(all, how, directory), "<svg") && reason_for(all).empty() &&
              word_for(all.status) == "found" && word_for(Ring::outer) == "outer" &&
              word_for(ListState::hidden) == "hidden" && !all.obstacle_list,
          "an answer is presented");

  const std::vector<std::string> avoided{"d"};
  require(network.avoid(avoided).front().node == top.node, "a name to avoid is resolved");
  const Answer none = Router(network).route(inquiry);
  const Enclosure enclosure = none.enclosure.value_or(Enclosure{true, 99});
  require(none.status == Status::no_path && enclosure.others < 99 &&
              explain(inquiry, none, {.avoids = true, .proof_was_too_dear = false}, directory.name)
                  .starts_with(enclosure.of_source ? "a" : "e"),
          "a missing path is explained");
  network.stop_avoiding();

  const Neighborhood near = network.around({"a", 1, [](const AroundOptions::Forecast&) {}});
  const Neighborhood::Member center = near.members.front();
  require(near.complete() && near.center.node == center.node && center.hops == 0 &&
              near.members.size() == 3 && near.edges.size() == 2 && near.stop == Stop::none &&
              near.open_inside + near.open_at_edge + near.naming_gone == 0,
          "a neighborhood is crawled");

  const CoreReport core = network.grow_core(CoreOptions{2, "d", true});
  const IndexReport index = network.build_index();
  require(core.inner == 2 && core.outer > 0 && !core.seed_failed && !index.reused &&
              network.core_size() == 2,
          "a core is grown");
  const CoreSolverFactory solver = [](const CoreGraph& graph) {
    return std::make_unique<PairSolver>(graph);
  };
  const BatchReport report = Router(network, {Method::e, std::nullopt, solver})
                                 .route_batch(
                                     {&inquiry, 1},
                                     [](std::size_t, const Answer& answer) {
                                       require(answer.length() == 3, "the solver's path is used");
                                     },
                                     BatchOptions{std::nullopt, 1});
  const AuditReport audit = report.audit.value_or(AuditReport{});
  const Estimate share = audit.exact_share;
  require(audit.judged == 1 && share.low <= share.value && share.value <= share.high,
          "a batch is audited");

  const KnownGraph inner = network.known_graph(true);
  const KnownGraph::Member member = inner.members.front();
  const Census census = network.census(true);
  require(member.ring == Ring::inner && inner.edges.size() == 1 && census.nodes == 5 &&
              census.edges == 5 && census.inner_ring == 2 && !census.estimated,
          "what is known is counted");
  source->fetch_profiles({&member.node, 1});
  source->pause();
  require(!source->lacks_name(member.node) && !source->store_report() && source->failure().empty(),
          "a graph has no store");
}

void use_function(const std::filesystem::path& folder) {
  const auto list_of = [](const std::string& id, Direction) {
    const int number = std::stoi(id);
    return FunctionReply{{std::to_string(number - 1), std::to_string(number + 1)},
                         ListState::complete,
                         std::nullopt};
  };
  FunctionOptions options{list_of,
                          false,
                          false,
                          folder / "function.sqlite",
                          "numbers",
                          false,
                          {"1000/1s"},
                          read_period("7d"),
                          100,
                          false,
                          [](const Spend&, std::chrono::milliseconds) {},
                          [](const std::string&) {},
                          [](const Progress&) {},
                          [] { return false; }};
  {
    const auto source = open_function(options);
    Network network(*source);
    require(Router(network).route({"1", "5"}).length() == 4 && source->finish() == Stop::none,
            "a function is searched");
    const Spend spend = source->spend();
    const StoreReport store = source->store_report().value_or(StoreReport{});
    require(spend.requests > 0 && spend.retries == 0 && spend.queries == store.complete &&
                store.requests == spend.requests && store.entries == 2 * store.complete &&
                store.runs == 1 && store.quota_left.has_value(),
            "its requests are counted and stored");
  }
  options.offline = true;
  require(open_function(options)->forget_node("3"), "a node is forgotten");
}

void use_errors_and_api(const std::filesystem::path& folder) {
  const Error made(ErrorKind::usage, "raise $(max_pages)");
  const Error::Spelling bare = [](std::string_view option) { return std::string(option); };
  require(made.option() == "max_pages" && made.worded(bare) == "raise max_pages" &&
              std::string(made.what()) == "raise --max-pages" &&
              Error(ErrorKind::store, "store", "full").kind() == ErrorKind::store,
          "an error names its option");
  ErrorKind kind = ErrorKind::other;
  try {
    open_graph(folder / "absent.txt");
  } catch (const Error& error) {
    kind = error.kind();
  }
  require(kind == ErrorKind::input_file, "a missing file is an error");

  const auto api = open_api(ApiOptions{"bluesky",
                                       "http://127.0.0.1:1",
                                       folder / "api.sqlite",
                                       false,
                                       {"10/1s"},
                                       1,
                                       Edges::directed,
                                       5,
                                       50,
                                       24h,
                                       10,
                                       true,
                                       "token",
                                       "contact@example.org",
                                       "released",
                                       [](const Spend&, std::chrono::milliseconds) {},
                                       [](const std::string&) {},
                                       [](const std::string&) {},
                                       [] { return false; },
                                       false,
                                       false,
                                       [](const Progress&) {}});
  Network network(*api);
  require(api->traits().directed && api->traits().offline &&
              reason_for(Router(network).route({"a.example", "b.example"})) == "offline",
          "an API is opened");
}

}  // namespace

int main() {
  try {
    const std::filesystem::path folder = "released-0.2";
    std::filesystem::remove_all(folder);
    std::filesystem::create_directory(folder);
    use_facts_and_steps();
    use_questions_and_presentation(folder);
    use_function(folder);
    use_errors_and_api(folder);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
