#include "cli/parser.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "cli/commands.hpp"
#include "cli/help_text.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

constexpr std::uint64_t billion = 1'000'000'000;

/// Adds flags to a command, under the heading set by `group`. Values are taken as text and read
/// here, so that every mistake gets a message in the same plain form.
class Flags {
 public:
  Flags(CLI::App& command, Settings& settings) : command_(command), s_(settings) {}

  Flags& group(std::string name) {
    group_ = std::move(name);
    return *this;
  }
  Flags& argument(const std::string& name, std::string& target, const std::string& help) {
    command_.add_option(name, target, help)->required()->type_name("");
    return *this;
  }
  Flags& flag(const std::string& name, bool& target, const std::string& help) {
    command_.add_flag(name, target, help)->group(group_);
    return *this;
  }
  Flags& text(const std::string& name, const std::string& form, std::string& target,
              const std::string& help) {
    return option(name, form, help, [&target](const std::string& value) { target = value; });
  }
  Flags& list(const std::string& name, const std::string& form, std::vector<std::string>& target,
              const std::string& help) {
    command_.add_option(name, target, help)
        ->type_name(form)
        ->delimiter(',')
        ->allow_extra_args(false)
        ->group(group_);
    return *this;
  }
  template <class Number>
  Flags& number(const std::string& name, std::optional<Number>& target, std::uint64_t least,
                std::uint64_t most, const std::string& help) {
    return option(name, "N", help, [=, &target](const std::string& value) {
      std::uint64_t number = 0;
      const char* const end = value.data() + value.size();
      const auto parsed = std::from_chars(value.data(), end, number);
      if (parsed.ec != std::errc() || parsed.ptr != end || number < least || number > most) {
        throw Error(
            ErrorKind::usage,
            fmt::format("{} takes a whole number from {}{}, not {}", name, least,
                        most >= billion ? " up" : fmt::format(" to {}", most), excerpt(value)));
      }
      target = static_cast<Number>(number);
    });
  }
  template <class Value, class Target>
  Flags& choice(const std::string& name, Target& target,
                const std::vector<std::pair<std::string, Value>>& options,
                const std::string& help) {
    std::vector<std::string> words;
    words.reserve(options.size());
    for (const auto& entry : options) words.push_back(entry.first);
    return option(name, fmt::format("{}", fmt::join(words, "|")), help,
                  [=, &target](const std::string& value) {
                    const auto match = std::ranges::find(words, CLI::detail::to_lower(value));
                    if (match == words.end()) {
                      throw Error(ErrorKind::usage,
                                  fmt::format("{} takes one of {}, not {}", name,
                                              fmt::join(words, ", "), excerpt(value)));
                    }
                    target = options[static_cast<std::size_t>(match - words.begin())].second;
                  });
  }

  Flags& source() {
    return group("Source")
        .text("--api", "PRESET|FILE", s_.api,
              "bluesky, mastodon, github, gitea, steam, mediawiki, mock, or a TOML file")
        .text("--graph", "FILE", s_.graph, "An edge list instead of an API; requests are modelled")
        .text("--base-url", "URL", s_.base_url, "The API's scheme, host, port and any path prefix")
        .text("--store", "FILE", s_.store,
              "The cache (default: one per API in ~/.local/share/wormpath)")
        .flag("--moved", s_.moved, "The store's API has moved to this address")
        .list("--rate", "N/PERIOD", s_.rates,
              "A rate limit such as 300/5m; repeatable; replaces the configured limits")
        .number("--concurrency", s_.concurrency, 1, 256, "Requests in flight at once")
        .choice<Edges>(
            "--edges", s_.edges,
            {{"mutual", Edges::mutual}, {"either", Edges::either}, {"directed", Edges::directed}},
            "How one-way links are read")
        .flag("--free-redirects", s_.free_redirects, "On a wiki, do not count a redirect as a hop")
        .number("--max-pages", s_.max_pages, 1, billion, "The most pages to fetch of one list")
        .text("--max-age", "PERIOD", s_.max_age, "Refetch facts older than this, such as 7d")
        .number("--page-size", s_.page_size, 1, 1'000'000,
                "Ids to ask for in one page (default with --graph: 100)")
        .number("--node-count", s_.node_count, 1, 100 * billion,
                "The API's number of nodes, for a core size in percent")
        .number("--cache-memory", s_.cache_memory_mb, 0, 1'000'000,
                "Megabytes of the store to keep in memory (default: 200)")
        .group("Spending")
        .number("--budget", s_.budget, 0, unlimited, "The most requests for this run")
        .flag("--offline", s_.offline, "Make no request; use the store alone")
        .flag("--clear-wait", s_.clear_wait,
              "Forget a wait that the server asked of an earlier run");
  }

  Flags& core() {
    return group("Core")
        .text("--core-size", "N|P%", s_.core_size, "Grow the core to this size")
        .text("--seed", "ID", s_.seed, "The node that a new core grows from")
        .number("--random-seed", s_.random_seed, 0, unlimited,
                "Breaks ties and draws samples (default: the saved core's, or 1)")
        .index_memory();
  }

  Flags& index_memory() {
    return number("--index-memory", s_.index_memory_mb, 1, 1'000'000,
                  "The most megabytes for a label index (default: 1024)");
  }

  Flags& routing() {
    return core()
        .group("Routing")
        .choice<Method>("--method", s_.method,
                        {{"auto", Method::automatic},
                         {"exact", Method::exact},
                         {"e", Method::e},
                         {"h", Method::h},
                         {"m", Method::m}},
                        "auto: exact, or through a core on whole undirected lists")
        .number("--max-error", s_.max_error, 0, 1'000'000,
                "Prove each path within N hops of the shortest")
        .number("--audit", s_.audit, 0, billion,
                "Check N random unproven paths, to measure the error");
  }

  // A name may hold a comma, so the values of --avoid are not split at commas.
  Flags& avoidance() {
    group("Questions");
    command_.add_option("--avoid", s_.avoid, "Leave this node out; repeatable")
        ->type_name("ID")
        ->allow_extra_args(false)
        ->group(group_);
    return text("--avoid-file", "FILE", s_.avoid_file,
                "Leave out the nodes in this file, one a line (at most 5 million)")
        .list("--avoid-columns", "A", s_.avoid_columns, "The column of names in --avoid-file");
  }

  Flags& questions() {
    return avoidance()
        .flag("--all", s_.all, "Find every shortest path, count them, and show who is on most")
        .number("--max-paths", s_.max_paths, 0, unlimited,
                "With --all: the most paths to print (default: 100; at most 10 million)");
  }

  void general() {
    group("Input files")
        .list("--columns", "A,B", s_.layout.columns,
              "The columns of source and target, or the one column of names, by heading or by "
              "number from 1; of the pairs or names file if there is one, else of --graph")
        .list("--graph-columns", "A,B", s_.graph_columns, "The columns of --graph")
        .text("--sheet", "NAME", s_.layout.sheet, "The sheet to read from a workbook")
        .text("--graph-sheet", "NAME", s_.graph_sheet, "The sheet of --graph")
        .text("--nodes", "FILE", s_.nodes, "A table of ids and names for --graph")
        .list("--node-columns", "ID,NAME", s_.node_columns, "The columns of --nodes")
        .choice<std::string>("--delimiter", s_.layout.delimiter,
                             {{"comma", "comma"},
                              {"semicolon", "semicolon"},
                              {"tab", "tab"},
                              {"space", "space"},
                              {"pipe", "pipe"}},
                             "The separator of columns, if it cannot be detected")
        .text("--encoding", "NAME", s_.layout.encoding,
              "For a file that is not Unicode, such as windows-1252");
    command_
        .add_option("--real-name", s_.layout.real_names,
                    "Read this word, such as NA, as a name and not as a missing value; repeatable")
        ->type_name("WORD")
        ->allow_extra_args(false)
        ->group(group_);
    auto& header = s_.layout.header;
    command_
        .add_flag_callback(
            "--header", [&header] { header = true; }, "The first row names the columns")
        ->group(group_);
    command_
        .add_flag_callback(
            "--no-header", [&header] { header = false; }, "The first row is data")
        ->group(group_);
    group("Output")
        .choice<Format>("--format", s_.format,
                        {{"text", Format::text}, {"jsonl", Format::jsonl}, {"csv", Format::csv}},
                        "The format of standard output")
        .text("--summary", "FILE", s_.summary,
              "Write this run's totals as JSON, also if it stops early")
        .flag("-q,--quiet", s_.quiet, "Write only errors to standard error")
        .flag("-v,--verbose", s_.verbose, "Show every request");
    command_.set_version_flag("--version", "wormpath " WORMPATH_VERSION);
  }

 private:
  Flags& option(const std::string& name, const std::string& form, const std::string& help,
                const std::function<void(const std::string&)>& take) {
    const auto checked = [name, take](const std::string& value) {
      if (value.empty())
        throw Error(ErrorKind::usage, name + " needs a value, and was given an empty one");
      take(value);
    };
    command_.add_option_function<std::string>(name, checked, help)
        ->type_name(form)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
        ->group(group_);
    return *this;
  }

  CLI::App& command_;
  Settings& s_;
  std::string group_ = "Options";
};

void define_commands(CLI::App& app, Settings& s) {
  using Shape = GeneratedGraph::Shape;
  const auto command = [&](const char* name, void (*run)(Invocation&), const char* purpose,
                           const char* examples) {
    CLI::App* subcommand = app.add_subcommand(name, purpose)->footer(examples);
    subcommand->callback([&s, name, run] {
      s.command = name;
      s.run_command = run;
    });
    return Flags(*subcommand, s);
  };
  command("path", path_command, "Find a short path between two nodes", help::path)
      .argument("SOURCE", s.node, "An id, a handle or a profile URL")
      .argument("TARGET", s.target, "An id, a handle or a profile URL")
      .questions()
      .text("--report", "FILE.html", s.report, "Draw the answer; FILE.svg is the picture alone")
      .source()
      .routing()
      .general();
  command("batch", batch_command, "Answer a file of pairs, in order", help::batch)
      .argument("PAIRS_FILE", s.pairs_file,
                "Two nodes a line, or one with --from, --to or --among; - for standard input")
      .questions()
      .text("--from", "ID", s.from,
            "Find paths from this node to each name in the file (at most 5 million)")
      .text("--to", "ID", s.to,
            "Find paths from each name in the file (at most 5 million) to this node")
      .flag("--among", s.among, "Find paths between every two names in the file (at most 2,000)")
      .flag("--keep-columns", s.keep_columns,
            "Carry the file's other columns through to the answers, in CSV or JSON Lines")
      .text("--matrix,--out", "FILE.csv", s.matrix, "With --among: write the distances as a table")
      .text("--report", "FILE.html", s.report,
            "Draw the degrees of separation, and who is most often on the paths")
      .source()
      .routing()
      .general();
  command("around", around_command, "Write everyone within some hops, and the edges among them",
          help::around)
      .argument("ID", s.node, "An id, a handle or a profile URL")
      .number("--hops", s.hops, 1, 1'000'000, "How many hops to go (default: 1)")
      .text("--out", "FILE", s.out, "The file to write, ending in .csv or .graphml")
      .text("--report", "FILE.html", s.report,
            "Draw the neighborhood; FILE.svg is the picture alone")
      .avoidance()
      .source()
      .general();
  command("core", core_command, "Grow, resume or drop the core, a set of well-connected nodes",
          help::core)
      .source()
      .core()
      .flag("--index", s.index, "Also build the label index for --method m")
      .flag("--drop", s.drop, "Discard the saved core and its index, and keep every list")
      .general();
  command("status", status_command, "Show the cache, the rings, the spend and the quota left",
          help::status)
      .flag("--verify", s.verify, "Also check the whole store for damage")
      .flag("--count", s.count, "On a large store, count the nodes and edges instead of estimating")
      .source()
      .general();
  command("probe", probe_command, "Try a configuration on one node, and explain the replies",
          help::probe)
      .argument("ID", s.node, "A node that exists, preferably one with a long list")
      .source()
      .general();
  command("forget", forget_command, "Erase a node from the store, and keep it out", help::forget)
      .argument("ID", s.node, "An id, a handle or a profile URL")
      .source()
      .general();
  command("export", export_command, "Write the core or the known graph as CSV or GraphML",
          help::export_graph)
      .choice<GraphPart>("--what", s.what, {{"core", GraphPart::core}, {"known", GraphPart::known}},
                         "The part of the graph to write (default: known)")
      .text("--out", "FILE", s.out, "The file to write, ending in .csv or .graphml")
      .source()
      .core()
      .general();
  command("experiment", experiment_command,
          "Compare methods, core sizes and budgets, and write a report", help::experiment)
      .text("--out", "DIR", s.out, "The folder for results.csv, results.json and report.html")
      .list("--methods,--method", "LIST", s.methods,
            "Any of exact, balanced, e, h, m, auto, pll, mll (default: all but pll, mll)")
      .list("--core-sizes,--core-size", "LIST", s.core_sizes,
            "Each N or P% (default: 2%,4%,6%,10%; with --like: 100,500)")
      .list("--budgets", "LIST", s.budgets,
            "Budgets for auto; each N, or P% of what exact spent (default: 40%,55%,65%,80%)")
      .list("--pairs", "LIST", s.pair_counts,
            "How many random connected pairs (default: 5000; with --like: 200)")
      .text("--pairs-file", "FILE", s.pairs_file, "Use these pairs instead of random ones")
      .number("--repeats", s.repeats, 1, 1000,
              "Repeats, each with new pairs and a new seed (default: 3; with --api or --like: 1)")
      .number("--truth-sample", s.truth_sample, 1, billion,
              "With --api: pairs solved exactly to judge by (default: 100)")
      .number("--generate", s.generate, 10, billion, "Use a random graph of N nodes")
      .choice<Shape>(
          "--shape", s.shape,
          {{"chung-lu", Shape::chung_lu},
           {"follows", Shape::young},
           {"young", Shape::young},
           {"grown", Shape::grown}},
          "The shape of the random graph; follows is young (default: chung-lu; with --like: young)")
      .text("--like", "PRESET|FILE", s.like, "Count the graph's requests as this service would")
      .number("--mean-degree", s.mean_degree, 2, 1000,
              "The mean degree of a Chung-Lu graph (default: 10)")
      .text("--seed", "ID", s.seed, "The node that cores grow from (default: a random one)")
      .number("--random-seed", s.random_seed, 0, unlimited,
              "The same seed gives the same results (default: 1)")
      .index_memory()
      .source()
      .general();
}

/// Throws Error for an unknown command or flag, with the nearest known one. This runs before CLI11
/// parses anything, because CLI11 would take an unknown flag's value for a positional argument.
void refuse_unknown_words(CLI::App& app, const std::vector<std::string>& words) {
  std::vector<std::string> known;
  for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  const std::string& name = words.front();
  if (name == "-h" || name == "--help" || name == "--version") return;
  if (std::ranges::count(known, name) == 0) {
    throw Error(
        ErrorKind::usage,
        name.starts_with('-')
            ? fmt::format("the command comes first, one of {}", fmt::join(known, ", "))
            : fmt::format("{} is not a command; did you mean `wormpath {}`? See `wormpath --help`",
                          excerpt(name), nearest_choice(name, known)));
  }
  known.clear();
  for (const CLI::Option* option : app.get_subcommand(name)->get_options()) {
    for (const std::string& flag : option->get_lnames()) known.push_back("--" + flag);
  }
  for (const std::string& word : words) {
    if (word == "--") break;
    const std::string flag = word.substr(0, word.find('='));
    if (!flag.starts_with("--") || std::ranges::count(known, flag) > 0) continue;
    throw Error(
        ErrorKind::usage,
        flag == "--token"
            ? "a token on the command line would show in process lists; set WORMPATH_TOKEN instead"
            : fmt::format("`wormpath {}` has no flag {}; the nearest is {}", name, excerpt(flag),
                          nearest_choice(flag, known)));
  }
}

}  // namespace

std::optional<Settings> parse_command_line(int argc, char** argv) {
  Settings settings;
  CLI::App app("Finds short paths in a social network that is seen through a rate-limited API.",
               "wormpath");
  app.footer(help::program);
  app.set_version_flag("--version", "wormpath " WORMPATH_VERSION);
  app.get_formatter()->column_width(34);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.group("Commands");
  app.require_subcommand(1);
  define_commands(app, settings);
  if (argc < 2) {
    std::fputs(app.help().c_str(), stderr);
    throw Error(ErrorKind::usage, "name a command");
  }
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.front() == "help") {
    std::fputs(app.help().c_str(), stdout);
    return std::nullopt;
  }
  refuse_unknown_words(app, words);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) {
      app.exit(error);
      return std::nullopt;
    }
    throw Error(ErrorKind::usage,
                fmt::format("{}; see `wormpath {} --help`", error.what(), words.front()));
  }
  return settings;
}

}  // namespace wormpath::cli
