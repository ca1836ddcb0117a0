// Makes random runs on one store while the network changes between and during them, and checks
// every answer against History. WORMPATH_SEEDS sets how many sequences of runs each preset gets,
// and WORMPATH_FIRST_SEED the seed of the first.
#include "support/api.hpp"
#include "support/history.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;

std::uint64_t from_environment(const char* name, std::uint64_t fallback) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : fallback;
}

class ChangingNetwork : public ApiTest, public testing::WithParamInterface<std::string> {
 protected:
  static constexpr std::size_t nodes = 16;

  static bool is_one_of(std::initializer_list<std::string_view> dialects) {
    return std::ranges::count(dialects, dialect()) > 0;
  }

  /// The test's parameter is the name of a preset, followed by an underscore and a variant if any.
  static std::string dialect() { return GetParam().substr(0, GetParam().find('_')); }
  std::uint64_t below(std::uint64_t bound) { return random() % bound; }

  void start(std::uint64_t seed) {
    oracle.reset();
    server.reset();
    random.seed(seed);
    history.emplace(nodes, seed, clock,
                    History::Rules{.renames = !is_one_of({"mock", "steam", "mediawiki"}),
                                   .hiding = !is_one_of({"mediawiki"}),
                                   .hidden_looks_gone = is_one_of({"bluesky", "gitea"}),
                                   .former_names_redirect = is_one_of({"gitea"})});
    // The mock's Mastodon pages by position, unlike the real one, and has no cursors to expire. So
    // its lists are served in one page if the network changes during a run.
    changes_midway = below(2) == 0;
    has_failing_node = is_one_of({"github", "mediawiki"}) && below(3) == 0;
    serve(history->graph(),
          {.dialect = dialect(),
           .token = GetParam() == "github_graphql" ? "secret" : "",
           .page_cap = changes_midway && is_one_of({"mastodon"}) ? 0U : 3U,
           .batch_cap = below(2) * 3,
           .fault_rate = GetParam() == "github_graphql" || is_one_of({"mediawiki"}) ? 0.03 : 0,
           .faults = {mock::Fault::server_error, mock::Fault::cut_off},
           .failing = has_failing_node ? std::vector<std::string>{"5"} : std::vector<std::string>(),
           .intercept = [this](const mock::Request&) -> std::optional<mock::Reply> {
             if (--requests_until_change == 0) history->change();
             return std::nullopt;
           }});
    history->attach(*server);
    options.store = dir.path(std::to_string(seed));
    options.rates = {"1000000/1s"};
    options.free_redirects = GetParam() == "mediawiki_folded";
  }

  void choose_options() {
    options.edges = is_one_of({"mock", "steam"}) ? Edges::either : static_cast<Edges>(below(3));
    options.max_age = std::array<decltype(options.max_age), 3>{std::nullopt, 1h, 36h}[below(3)];
    options.budget = below(3) == 0 ? below(25) : unlimited;
    options.offline = below(10) == 0;
    options.max_pages = below(4) == 0 ? 1 : 10;
    options.concurrency = below(4) == 0 ? 3 : 1;
    network_options = {};
    if (below(2) == 0) network_options.cache_memory = 0;
  }

  void run_and_check() {
    choose_options();
    const bool has_core = options.edges != Edges::directed && below(2) == 0;
    const CoreOptions core{has_core ? 1 + below(6) : 0, history->any_name()};
    const RouteOptions routing{static_cast<Method>(below(has_core ? 5 : 2))};
    const BatchOptions batch{below(4) == 0 ? std::optional(below(60)) : std::nullopt, below(2)};
    std::vector<Inquiry> pairs(1 + below(5));
    for (Inquiry& pair : pairs) pair = {history->any_name(), history->any_name()};
    const WallTime since = options.max_age ? clock.wall() - *options.max_age : WallTime::min();
    requests_until_change = changes_midway ? static_cast<int>(below(20)) : 0;

    std::vector<Answer> answers;
    Network network(reopen(), network_options);
    try {
      if (has_core) network.grow_core(core);
    } catch (const Error& error) {
      ASSERT_EQ(error.kind(), ErrorKind::seed) << error.what();
    }
    Router(network, network.core_size() > 0 ? routing : RouteOptions{Method::exact})
        .route_batch(
            pairs, [&](std::size_t, const Answer& answer) { answers.push_back(answer); }, batch);
    const Stop stop = oracle->finish();
    // A run that has met only the failing node cannot tell it from an outage.
    if (stop == Stop::unavailable && has_failing_node) return;
    ASSERT_EQ(stop, Stop::none) << oracle->failure();
    ASSERT_EQ(answers.size(), pairs.size());
    ASSERT_LE(oracle->spend().requests, options.budget);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      ASSERT_TRUE(
          history->allows(pairs[i], answers[i], ids_of(answers[i], *oracle), *options.edges, since))
          << "edges " << static_cast<int>(*options.edges) << ", method "
          << static_cast<int>(routing.method);
      proofs += static_cast<int>(answers[i].exact() || answers[i].status == Status::no_path);
      ++claims;
    }
  }

  void compare_lazy_and_eager_loading() {
    options.offline = true;
    for (int i = 0; i < 2; ++i) {
      const Inquiry pair{history->any_name(), history->any_name()};
      const auto claim = [&](std::size_t memory) {
        network_options.cache_memory = memory;
        const Answer answer = route(pair);
        return std::tuple(answer.status, answer.length(), answer.lower_bound, answer.stop);
      };
      ASSERT_EQ(claim(0), claim(NetworkOptions{}.cache_memory))
          << pair.source << " to " << pair.target << ", edges "
          << static_cast<int>(options.edges.value());
    }
  }

  std::mt19937_64 random;
  std::optional<History> history;
  bool changes_midway = false;
  bool has_failing_node = false;
  std::atomic<int> requests_until_change = 0;
  int proofs = 0;
  int claims = 0;
};

TEST_P(ChangingNetwork, NoClaimIsFalse) {
  const std::uint64_t first = from_environment("WORMPATH_FIRST_SEED", 1);
  if (std::getenv("WORMPATH_SHOW_REQUESTS") != nullptr)
    options.on_request = [](const std::string& line) { std::cout << line << '\n'; };
  for (std::uint64_t seed = first; seed < first + from_environment("WORMPATH_SEEDS", 12); ++seed) {
    start(seed);
    for (int run = 0; run < 10; ++run) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", run " << run);
      ASSERT_NO_FATAL_FAILURE(run_and_check());
      ASSERT_NO_FATAL_FAILURE(compare_lazy_and_eager_loading());
      for (std::uint64_t changes = below(4); changes > 0; --changes) history->change();
      clock.sleep(24h);
    }
  }
  EXPECT_GT(proofs, claims / 4) << "an answer that claims nothing is never false";
  server.reset();
}

INSTANTIATE_TEST_SUITE_P(Presets, ChangingNetwork,
                         testing::Values("mock", "bluesky", "mastodon", "github", "gitea", "steam",
                                         "mediawiki", "github_graphql", "mediawiki_folded"),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace wormpath::test
