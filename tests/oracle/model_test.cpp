// Makes random runs on one store while the network changes between and during them, and checks
// every answer against History. The server may refuse requests at random, the inputs include
// deleted names, and a second process may use the store meanwhile. A job that has finished is
// repeated, which must cost nothing. WORMPATH_SEEDS sets how many sequences of runs each preset
// gets, and WORMPATH_FIRST_SEED the seed of the first.
#include <functional>
#include <iostream>
#include <sstream>

#include "base/stop.hpp"
#include "support/api.hpp"
#include "support/history.hpp"
#include "text/hash.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;

std::uint64_t from_environment(const char* name, std::uint64_t fallback) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : fallback;
}

constexpr std::uint64_t default_seeds = 12;

/// All the inputs of one run.
struct Job {
  ApiOptions api;
  NetworkOptions network{};
  CoreOptions core{};
  RouteOptions routing{};
  BatchOptions batch{};
  std::vector<Inquiry> pairs{};
  std::size_t ordinary_pairs = 0;  ///< Each pair after this many has a missing name on purpose.
  std::vector<std::string> name_list{};  ///< It is resolved first, as a list to avoid would be.
};

struct JobResult {
  std::vector<Answer> answers;
  std::uint64_t requests = 0;
  WallTime oldest_fact{};    ///< No answer may rest on a fact from before this time.
  bool is_finished = false;  ///< Whether nothing, such as a budget, cut the job short.
};

std::string describe(const Job& job, const JobResult& result) {
  std::ostringstream text;
  text << "edges " << static_cast<int>(job.api.edges.value()) << ", method "
       << static_cast<int>(job.routing.method) << ", core of " << job.core.size << " from "
       << job.core.seed << ", audit " << job.batch.audit << ", planned "
       << job.batch.budget.has_value();
  for (std::size_t i = 0; i < result.answers.size(); ++i) {
    const Answer& answer = result.answers[i];
    text << "; " << job.pairs[i].source << " to " << job.pairs[i].target << ": status "
         << static_cast<int>(answer.status) << ", length " << answer.length() << ", exact "
         << answer.exact() << ", " << answer.requests << " requests";
  }
  return text.str();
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
    has_refusals = below(3) == 0;
    refusal_dice = seed << 32;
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
             return refuse_at_random();
           }});
    history->attach(*server);
    options.store = dir.path(std::to_string(seed));
    options.rates = {"1000000/1s"};
    options.free_redirects = GetParam() == "mediawiki_folded";
  }

  /// Refuses one request in five, with or without a time to wait. The server's threads call it.
  std::optional<mock::Reply> refuse_at_random() {
    const std::uint64_t dice = mix(refusal_dice++) % 15;
    if (!has_refusals || dice > 2) return std::nullopt;
    return mock::Reply{429, dice == 0 ? mock::Fields{{"Retry-After", "1"}} : mock::Fields{}};
  }

  Job choose_job() {
    Job job{options};
    ApiOptions& api = job.api;
    api.edges = is_one_of({"mock", "steam"}) ? Edges::either : static_cast<Edges>(below(3));
    api.max_age = std::array<decltype(api.max_age), 3>{std::nullopt, 1h, 36h}[below(3)];
    api.budget = below(3) == 0 ? below(25) : unlimited;
    api.offline = below(10) == 0;
    api.max_pages = below(4) == 0 ? 1 : 10;
    api.concurrency = below(4) == 0 ? 3 : 1;
    if (below(2) == 0) job.network.cache_memory = 0;
    const bool has_core = api.edges != Edges::directed && below(2) == 0;
    job.core = {has_core ? 1 + below(6) : 0, history->any_name()};
    job.routing = {static_cast<Method>(below(has_core ? 5 : 2))};
    job.batch = {below(4) == 0 ? std::optional(below(60)) : std::nullopt, below(2)};
    job.pairs.resize(1 + below(5));
    for (Inquiry& pair : job.pairs) pair = {history->any_name(), history->any_name()};
    job.ordinary_pairs = job.pairs.size();
    for (std::uint64_t extra = below(2) * below(4); extra > 0; --extra) {
      job.pairs.push_back({history->missing_name(), history->any_name()});
      if (below(2) == 0) std::swap(job.pairs.back().source, job.pairs.back().target);
    }
    for (std::uint64_t names = below(2) * below(6); names > 0; --names)
      job.name_list.push_back(below(3) == 0 ? history->any_name() : history->missing_name());
    return job;
  }

  /// Runs the job on a source of its own, and checks every answer.
  JobResult run_and_check(const Job& job) {
    const ApiOptions& api = job.api;
    const WallTime since = api.max_age ? clock.wall() - *api.max_age : WallTime::min();
    HttpOracle source(api, clock);
    Network network(source, job.network);
    Stop stop = Stop::none;
    for (const Resolved& name : source.resolve({job.name_list}))
      stop = more_severe(stop, name.stop);
    try {
      if (job.core.size > 0) stop = more_severe(stop, network.grow_core(job.core).stop);
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::seed) << error.what();
    }
    JobResult result;
    const auto keep = [&](std::size_t, const Answer& answer) { result.answers.push_back(answer); };
    Router router(network, network.core_size() > 0 ? job.routing : RouteOptions{Method::exact});
    stop = more_severe(stop, router.route_batch(job.pairs, keep, job.batch).stop);
    const Stop health = source.finish();
    result.requests = source.spend().requests;
    // A run that has met only the failing node cannot tell it from an outage.
    if (health == Stop::unavailable && has_failing_node) return {};
    EXPECT_EQ(health, Stop::none) << source.failure();
    EXPECT_LE(result.requests, api.budget);
    if (stop != Stop::interrupted) {
      EXPECT_EQ(result.answers.size(), job.pairs.size());
    }
    for (std::size_t i = 0; i < result.answers.size(); ++i) {
      const Answer& answer = result.answers[i];
      EXPECT_TRUE(history->allows(job.pairs[i], answer, ids_of(answer, source), *api.edges, since))
          << describe(job, result);
      stop = more_severe(stop, answer.stop);
    }
    result.oldest_fact = since;
    // An audit that runs out of budget reports on a smaller sample, and gives no reason to stop.
    const bool audit_may_be_cut =
        job.batch.audit > 0 && (api.budget != unlimited || job.batch.budget || api.offline);
    result.is_finished = stop == Stop::none && !audit_may_be_cut;
    return result;
  }

  /// Makes `first` pause after one of its requests, while a second job runs on the same store.
  ///
  /// A real process could not share the simulated clock. What stands in for it is a second source,
  /// with its own SQLite connection, locks, ledger and memory. The first job keeps its locks and
  /// its requests in flight meanwhile, so the second is interrupted if it waits for long.
  void add_second_process(Job& first, bool& has_run) {
    first.api.on_request = [this, &has_run, second = choose_job(), requests = 1 + below(8),
                            show = options.on_request](const std::string& line) mutable {
      if (show) show(line);
      if (has_run || --requests > 0) return;
      has_run = true;
      SCOPED_TRACE("second process");
      second.api.interrupted = [this, end = clock.elapsed() + 3s] { return clock.elapsed() > end; };
      run_and_check(second);
    };
  }

  void run_one_round() {
    oracle.reset();
    const Job job = choose_job();
    Job first = job;
    bool second_has_run = false;
    if (below(3) == 0) add_second_process(first, second_has_run);
    requests_until_change = changes_midway ? static_cast<int>(below(20)) : 0;
    const JobResult result = run_and_check(first);
    requests_until_change = 0;
    for (std::size_t i = 0; i < std::min(job.ordinary_pairs, result.answers.size()); ++i) {
      const Answer& answer = result.answers[i];
      proofs += static_cast<int>(answer.exact() || answer.status == Status::no_path);
      ++claims;
    }
    options.edges = job.api.edges;
    options.max_age = job.api.max_age;
    options.max_pages = job.api.max_pages;
    // A failing node is rightly tried again, and a second process may have stored newer facts that
    // the first did not see.
    if (result.is_finished && !has_failing_node && !second_has_run) check_repeat(job, result);
  }

  void check_repeat(const Job& job, const JobResult& first) {
    SCOPED_TRACE("repeated job");
    const auto repeat = [&] {
      if (options.on_request) options.on_request("The job is repeated.");
      return run_and_check(job);
    };
    JobResult again = repeat();
    // A job may find that a fact which it has already used is out of date, such as who has a name.
    // A later pair may also reveal a shorter path for an earlier, unproven one, and on a wiki that
    // path must be checked for redirects. The next run rightly follows up either discovery, so such
    // a job only has to come to rest.
    const auto is_shorter = [](const Answer& before, const Answer& after) {
      return !before.exact() && !after.path.empty() &&
             (before.path.empty() || after.length() < before.length());
    };
    const bool found_shorter_path =
        job.api.free_redirects &&
        !std::ranges::equal(first.answers, again.answers, std::not_fn(is_shorter));
    const int follow_ups =
        found_shorter_path || history->has_changed_since(first.oldest_fact) ? 3 : 0;
    for (int i = 0; i < follow_ups && again.requests > 0; ++i) again = repeat();
    EXPECT_EQ(again.requests, 0) << describe(job, first) << "\nthen " << describe(job, again);
    EXPECT_TRUE(again.is_finished);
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
  bool has_refusals = false;
  std::atomic<std::uint64_t> refusal_dice = 0;
  std::atomic<int> requests_until_change = 0;
  int proofs = 0;
  int claims = 0;
};

TEST_P(ChangingNetwork, NoClaimIsFalse) {
  const std::uint64_t first = from_environment("WORMPATH_FIRST_SEED", 1);
  if (std::getenv("WORMPATH_SHOW_REQUESTS") != nullptr)
    options.on_request = [](const std::string& line) { std::cout << line << '\n'; };
  const std::uint64_t seeds = from_environment("WORMPATH_SEEDS", default_seeds);
  // A few seeds may give few proofs by chance, so more are added before that counts as a failure.
  for (std::uint64_t done = 0, seed = first;
       done < seeds || (done < default_seeds && proofs <= claims / 4); ++done, ++seed) {
    start(seed);
    for (int run = 0; run < 10; ++run) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", run " << run);
      run_one_round();
      compare_lazy_and_eager_loading();
      if (HasFailure()) return server.reset();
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
