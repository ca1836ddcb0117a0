// The wormpath-mock program. It reads its flags, and runs a Server until it is signalled to stop.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>

#include "formats/edge_list.hpp"
#include "graph/chung_lu.hpp"
#include "graph/follow_graph.hpp"
#include "mock_api/dialect.hpp"
#include "mock_api/server.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {
namespace {

template <typename Value>
using Names = std::vector<std::pair<std::string_view, Value>>;

const Names<LimitHeaders> limit_header_names{
    {"dialect", LimitHeaders::dialect},         {"none", LimitHeaders::none},
    {"x-ratelimit", LimitHeaders::x_ratelimit}, {"ietf-06", LimitHeaders::ietf_06},
    {"ietf-07", LimitHeaders::ietf_07},         {"ietf-08", LimitHeaders::ietf_08}};
const Names<std::optional<FollowShape>> shape_names{{"chung-lu", std::nullopt},
                                                    {"young", FollowShape::young},
                                                    {"grown", FollowShape::grown},
                                                    {"follows", FollowShape::young}};
const Names<Fault> fault_names{{"reset", Fault::reset},
                               {"stall", Fault::stall},
                               {"5xx", Fault::server_error},
                               {"cut-off", Fault::cut_off},
                               {"non-json", Fault::non_json}};
const Names<Quirk> quirk_names{{"empty-pages", Quirk::empty_pages},
                               {"short-pages", Quirk::short_pages},
                               {"stuck-cursor", Quirk::stuck_cursor},
                               {"trailing-cursor", Quirk::trailing_cursor},
                               {"null-list", Quirk::null_list},
                               {"absent-list", Quirk::absent_list},
                               {"silent-expiry", Quirk::silent_expiry},
                               {"overload", Quirk::overload},
                               {"secondary-limit", Quirk::secondary_limit},
                               {"paging-limit", Quirk::paging_limit},
                               {"lists-only", Quirk::lists_only},
                               {"rest-only", Quirk::rest_only},
                               {"slow-batches", Quirk::slow_batches}};

constexpr const char* examples = R"(Examples:
  wormpath-mock --generate 10000 --rate 300/5m
  wormpath-mock --graph follows.txt.gz --dialect bluesky --latency 50
  wormpath-mock --generate 1000 --dialect github --token secret --celebrity 7=10000000
  wormpath-mock --generate 1000 --fault-rate 0.2 --quirks empty-pages,null-list

The first line of output is the URL. GET /stats reports what has been served.)";

template <typename Value>
std::string list_of(const Names<Value>& names) {
  std::string list;
  for (const auto& name : names) list.append(list.empty() ? "" : ", ").append(name.first);
  return list;
}

template <typename Value>
Value choose(const Names<Value>& names, const std::string& text) {
  for (const auto& [name, value] : names) {
    if (name == text) return value;
  }
  throw Error(fmt::format("{} is not one of {}", quote(text), list_of(names)));
}

std::uint64_t parse_whole_number(const std::string& text, std::uint64_t least = 0,
                                 std::uint64_t most = 2'000'000'000) {
  const auto number = to_number(text);
  if (number && *number >= least && *number <= most) return *number;
  throw Error(fmt::format("{} is not a whole number from {} to {}", quote(text), least, most));
}

struct Arguments {
  std::string graph_file;
  ChungLuOptions generator;
  std::optional<FollowShape> follow_shape;  ///< It is unset for a Chung-Lu graph.
  Options options;
};

using Text = const std::string&;

/// Adds flags under one heading of the help. Each value is passed to `read`, and an Error from
/// `read` is rethrown with the flag's name in front.
struct FlagGroup {
  CLI::App& app;
  std::string title;

  CLI::Option* one(Text name, Text type, Text help, const std::function<void(Text)>& read) const {
    const auto read_all = [name, read](const CLI::results_t& values) {
      try {
        for (Text value : values) read(value);
      } catch (const Error& error) {
        throw Error(name + ": " + error.what());
      }
      return true;
    };
    return app.add_option(name, CLI::callback_t(read_all), help)->type_name(type)->group(title);
  }
  CLI::Option* many(Text name, Text type, Text help, const std::function<void(Text)>& read) const {
    return one(name, type, help, read)->delimiter(',')->take_all();
  }
  void ids(Text name, Text help, std::vector<std::string>& into) const {
    many(name, "ID,...", help, [&into](Text id) { into.push_back(id); });
  }
  void flag(Text name, Text help, const std::function<void()>& set) const {
    app.add_flag_callback(name, set, help)->group(title);
  }
};

void add_network_flags(CLI::App& app, Arguments& arguments) {
  const FlagGroup group{app, "Network"};
  Options& options = arguments.options;
  auto* file = group.one("--graph", "FILE", "Serve a network in a file, such as CSV or GraphML",
                         [&](Text path) { arguments.graph_file = path; });
  auto* generate = group.one("--generate", "N", "Serve a random graph of N nodes",
                             [&](Text n) { arguments.generator.nodes = parse_whole_number(n, 2); });
  file->excludes(generate);
  group
      .one("--shape", "NAME", "chung-lu (default), or a network of follows: young or grown",
           [&](Text name) {
             arguments.follow_shape = choose(shape_names, name);
             if (arguments.follow_shape) options.list_order = ListOrder::rotated;
           })
      ->needs(generate);
  app.add_option("--mean-degree", arguments.generator.mean_degree,
                 "The mean degree of a Chung-Lu graph (default 10)")
      ->needs(generate)
      ->group(group.title);
  group.one("--random-seed", "N", "Seed for the generated graph and for faults (default 1)",
            [&](Text n) {
              arguments.generator.seed = options.random_seed = parse_whole_number(n, 0, UINT64_MAX);
            });
  group.ids("--hidden", "Nodes whose lists are withheld", options.hidden);
  group.ids("--gone", "Nodes that no longer exist", options.gone);
  group.ids("--failing", "Nodes whose lists always answer with status 500", options.failing);
  group.ids("--short", "Nodes whose lists end after a quarter of their count", options.short_lists);
  group.ids("--remote", "Accounts on another server (mastodon)", options.remote);
  group.ids("--redirect", "Pages that redirect to their first link (mediawiki)", options.redirects);
  group.ids("--discreet", "Accounts that ask not to be shown to logged-out viewers (bluesky)",
            options.discreet);
  group.ids("--bystander", "Organizations (github, gitea) or suspended accounts (mastodon)",
            options.bystanders);
  group.ids("--unlisted", "Accounts counted but not listed: private (gitea), muted (mastodon)",
            options.unlisted);
  group.many("--celebrity", "ID=N", "Give a node N synthetic followers", [&](Text value) {
    const std::size_t equals = value.rfind('=');
    if (equals == std::string::npos) throw Error("write ID=N, such as 7=10000000");
    options.celebrities[value.substr(0, equals)] = parse_whole_number(value.substr(equals + 1));
  });
}

void add_service_flags(CLI::App& app, Options& options) {
  const FlagGroup group{app, "Service"};
  group.one("--dialect", "NAME",
            "mock (default), bluesky, mastodon, github, gitea, mediawiki, steam",
            [&](Text name) { options.dialect = name; });
  group.one("--port", "N", "The port on 127.0.0.1 (default 0: any free port)",
            [&](Text n) { options.port = static_cast<int>(parse_whole_number(n, 0, 65535)); });
  group.one("--token", "T", "Require this token", [&](Text token) { options.token = token; });
  group.one("--page-cap", "N", "Silently clamp the page size",
            [&](Text n) { options.page_cap = parse_whole_number(n, 1); });
  group.one("--batch-cap", "N", "The most users that one GraphQL query may ask for (github)",
            [&](Text n) { options.batch_cap = parse_whole_number(n, 1); });
  group.flag("--etag", "Send ETags and 304 (default for github)", [&] { options.etag = true; });
  group.flag("--no-etag", "Send no ETags", [&] { options.etag = false; });
  group.flag("--gzip", "Compress replies if the client accepts it", [&] { options.gzip = true; });
  group.one("--latency", "MS", "Delay every reply",
            [&](Text n) { options.latency = std::chrono::milliseconds(parse_whole_number(n)); });
  group.many("--rate", "N/PERIOD", "Enforce a limit, such as 300/5m; repeatable",
             [&](Text rate) { options.rates.push_back(parse_rate(rate)); });
  group.one("--limit-headers", "STYLE", "One of " + list_of(limit_header_names),
            [&](Text style) { options.limit_headers = choose(limit_header_names, style); });
  group.flag("--no-retry-after", "Never send Retry-After", [&] { options.retry_after = false; });
}

void add_fault_flags(CLI::App& app, Options& options) {
  const FlagGroup group{app, "Faults and quirks"};
  auto* rate =
      app.add_option("--fault-rate", options.fault_rate, "Share of replies that fail, 0 to 1")
          ->group(group.title);
  group
      .many("--faults", "KIND,...", "Any of " + list_of(fault_names) + " (default: all)",
            [&options, chosen = std::vector<Fault>()](Text kind) mutable {
              chosen.push_back(choose(fault_names, kind));
              options.faults = chosen;
            })
      ->needs(rate);
  group.one("--stall", "MS", "How long a stall lasts (default 2000)",
            [&](Text n) { options.stall = std::chrono::milliseconds(parse_whole_number(n)); });
  group.many("--quirks", "NAME,...", "Any of " + list_of(quirk_names),
             [&](Text name) { options.quirks.insert(choose(quirk_names, name)); });
  group.one("--quirk-every", "N", "Requests per overload or secondary limit (default 5)",
            [&](Text n) { options.quirk_every = parse_whole_number(n, 1); });
  group.one("--overload-wait", "SECONDS", "The Retry-After of an overload (default 5)",
            [&](Text n) { options.overload_wait = std::chrono::seconds(parse_whole_number(n)); });
}

Graph load(const Arguments& arguments) {
  const bool directed = find_dialect(arguments.options.dialect).traits.conventions.directed;
  if (arguments.follow_shape)
    return generate_follows(arguments.generator.nodes, arguments.generator.seed,
                            *arguments.follow_shape);
  if (arguments.generator.nodes > 0) return generate_chung_lu(arguments.generator);
  if (arguments.graph_file.empty()) throw Error("give --graph FILE or --generate N; see --help");
  return read_graph(arguments.graph_file, directed ? Edges::directed : Edges::either);
}

/// Prints two connected handles to try: an ordinary node, and the last node that a breadth-first
/// search from it reaches.
void suggest_handles(const Graph& graph, const Options& options, const Server& server) {
  std::vector<bool> skip(graph.node_count());
  for (const auto* ids : {&options.hidden, &options.gone, &options.failing}) {
    for (Text id : *ids) {
      if (const auto node = graph.ids.find(id)) skip[*node] = true;
    }
  }
  for (Node start = 0; start < graph.node_count(); ++start) {
    if (skip[start]) continue;
    skip[start] = true;
    std::vector<Node> reached{start};
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const Node next : graph.neighbors(reached[i])) {
        if (!skip[next]) reached.push_back(next);
        skip[next] = true;
      }
    }
    if (reached.size() < 2) continue;
    fmt::print(stderr, "Serving {} nodes as {}. Try {} and {}.\n", graph.node_count(),
               options.dialect, quote(server.name_of(start)),
               quote(server.name_of(reached.back())));
    return;
  }
}

void serve(const Arguments& arguments) {
  const auto graph = std::make_shared<const Graph>(load(arguments));

  // The stop signals are blocked before any thread starts, so that only sigwait receives them.
  sigset_t stop;
  sigemptyset(&stop);
  sigaddset(&stop, SIGINT);
  sigaddset(&stop, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &stop, nullptr);

  const Server server(graph, arguments.options);
  fmt::print("{}\n", server.url());
  std::fflush(stdout);
  suggest_handles(*graph, arguments.options, server);
  int received = 0;
  sigwait(&stop, &received);
}

int run(int argc, char** argv) {
  CLI::App app("Serves a graph on loopback as a paged, rate-limited follower API.",
               "wormpath-mock");
  app.set_version_flag("--version", "wormpath-mock " WORMPATH_VERSION);
  app.footer(examples);
  Arguments arguments;
  add_network_flags(app, arguments);
  add_service_flags(app, arguments.options);
  add_fault_flags(app, arguments.options);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help) {
    return app.exit(help);
  }
  serve(arguments);
  return 0;
}

}  // namespace
}  // namespace wormpath::mock

int main(int argc, char** argv) {
  try {
    return wormpath::mock::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "wormpath-mock: %s\n", error.what());
    return 2;
  }
}
