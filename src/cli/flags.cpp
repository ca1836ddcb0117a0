#include "cli/flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "wormpath/text.hpp"

namespace wormpath::cli {

Flags& Flags::group(std::string name) {
  group_ = std::move(name);
  return *this;
}

Flags& Flags::argument(const std::string& name, std::string& target, const std::string& help) {
  return add(name, "", help, Flag::Argument{&target});
}

Flags& Flags::arguments(const std::string& name, std::vector<std::string>& target,
                        const std::string& help) {
  return add(name, "", help, Flag::Arguments{&target});
}

Flags& Flags::flag(const std::string& name, bool& target, const std::string& help) {
  return add(name, "", help, Flag::Switch{&target});
}

Flags& Flags::text(const std::string& name, const std::string& form, std::string& target,
                   const std::string& help) {
  return option(name, form, help, [&target](const std::string& value) { target = value; });
}

Flags& Flags::list(const std::string& name, const std::string& form,
                   std::vector<std::string>& target, const std::string& help) {
  return add(name, form, help, Flag::Values{&target, ','});
}

Flags& Flags::repeated(const std::string& name, const std::string& form,
                       std::vector<std::string>& target, const std::string& help) {
  return add(name, form, help, Flag::Values{&target});
}

Flags& Flags::decimal(const std::string& name, const std::string& form,
                      std::optional<double>& target, const std::string& help) {
  return option(name, form, help, [name, &target](const std::string& value) {
    double number = 0;
    const char* const end = value.data() + value.size();
    const auto parsed = std::from_chars(value.data(), end, number);
    if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(number) ||
        std::signbit(number)) {
      throw Error(ErrorKind::usage, fmt::format("{} takes a number from 0 up, such as 0.1, not {}",
                                                name, excerpt(value)));
    }
    target = number;
  });
}

Flags& Flags::source() {
  return group("Source")
      .text("--api", "PRESET|FILE", s_->api,
            "bluesky, mastodon, github, gitea, steam, mediawiki, mock, or a TOML file")
      .text("--graph", "FILE", s_->graph,
            "A network in a file, such as CSV, xlsx or GraphML; requests are modelled")
      .text("--base-url", "URL", s_->base_url, "The API's scheme, host, port and any path prefix")
      .text("--store", "FILE", s_->store,
            "The cache (default: one per API in ~/.local/share/wormpath)")
      .flag("--moved", s_->moved, "The store's API has moved to this address")
      .list("--rate", "N/PERIOD", s_->rates,
            "A rate limit such as 300/5m; repeatable; replaces the configured limits")
      .number("--concurrency", s_->concurrency, 1, 256, "Requests in flight at once")
      .choice<Edges>(
          "--edges", s_->edges,
          {{"mutual", Edges::mutual}, {"either", Edges::either}, {"directed", Edges::directed}},
          "How one-way links are read (default: the API's own; with --graph: either)")
      .flag("--free-redirects", s_->free_redirects, "On a wiki, do not count a redirect as a hop")
      .number("--max-pages", s_->max_pages, 1, billion, "The most pages to fetch of one list")
      .text("--max-age", "PERIOD", s_->max_age, "Refetch facts older than this, such as 7d")
      .number("--page-size", s_->page_size, 1, 1'000'000,
              "Ids to ask for in one page (default with --graph: 100)")
      .number("--node-count", s_->node_count, 1, 100 * billion,
              "The API's number of nodes, for a core size in percent")
      .number("--cache-memory", s_->cache_memory_mb, 0, 1'000'000,
              "Megabytes of the store to keep in memory (default: 200; with serve: 32)")
      .group("Spending")
      .number("--budget", s_->budget, 0, unlimited, "The most requests for this run")
      .flag("--offline", s_->offline, "Make no request; use the store alone")
      .flag("--clear-wait", s_->clear_wait,
            "Forget a wait that the server asked of an earlier run");
}

Flags& Flags::core() {
  return group("Core")
      .text("--core-size", "N|P%", s_->core_size, "Grow the core to this size")
      .text("--seed", "ID", s_->seed, "The node that a new core grows from")
      .number("--random-seed", s_->random_seed, 0, unlimited,
              "Breaks ties and draws samples (default: the saved core's, or 1)")
      .index_memory();
}

Flags& Flags::index_memory() {
  return number("--index-memory", s_->index_memory_mb, 1, 1'000'000,
                "The most megabytes for a label index (default: 1024)");
}

Flags& Flags::routing() {
  return core()
      .group("Routing")
      .choice<Method>("--method", s_->method,
                      {{"auto", Method::automatic},
                       {"exact", Method::exact},
                       {"e", Method::e},
                       {"h", Method::h},
                       {"m", Method::m}},
                      "auto: exact, or through a core on whole undirected lists")
      .number("--max-error", s_->max_error, 0, 1'000'000,
              "Prove each path within N hops of the shortest")
      .number("--audit", s_->audit, 0, billion,
              "Check N random unproven paths, to measure the error");
}

Flags& Flags::questions() {
  return avoidance()
      .flag("--all", s_->all, "Find every shortest path, count them, and show who is on most")
      .number("--max-paths", s_->max_paths, 0, unlimited,
              "With --all: the most paths to print (default: 100; at most 10 million)");
}

Flags& Flags::avoidance() {
  return group("Questions")
      .repeated("--avoid", "ID", s_->avoid, "Leave this node out; repeatable")
      .text("--avoid-file", "FILE", s_->avoid_file,
            "Leave out the nodes in this file, one a line (at most 5 million)")
      .list("--avoid-columns", "A", s_->avoid_columns, "The column of names in --avoid-file");
}

Flags& Flags::study() {
  return arguments("GROUP", s_->groups,
                   "At most two files of names, or addresses of lists on the service")
      .number("--pairs", s_->study_pairs, 1, unlimited,
              "The most pairs to draw for each line of figures")
      .text("--group-by", "COLUMN", s_->group_by,
            "Split the one file into groups by this column, a heading or a number from 1")
      .number("--min-follows", s_->min_follows, 0, unlimited,
              "Pair only people who follow at least this many")
      .number("--min-followers", s_->min_followers, 0, unlimited,
              "Pair only people with at least this many followers")
      .number("--random-seed", s_->random_seed, 0, unlimited,
              "The same seed draws the same pairs (default: 1)")
      .text("--pairs-out", "FILE.csv", s_->pairs_out,
            "Write the pairs that were drawn, with their distances")
      .text("--report", "FILE.html", s_->report,
            "Write the figures and the methods as a page; FILE.svg is one figure alone")
      .text("--figures", "DIR", s_->figures,
            "Write each figure of the report to this folder as SVG")
      .avoidance();
}

Flags& Flags::general() {
  std::optional<bool>& header = s_->layout.header;
  return group("Input files")
      .list("--columns", "A,B", s_->layout.columns,
            "The columns of source and target, or the one column of names, by heading or by "
            "number from 1; of the pairs or names file if there is one, else of --graph")
      .list("--graph-columns", "A,B", s_->graph_columns, "The columns of --graph")
      .text("--sheet", "NAME", s_->layout.sheet, "The sheet to read from a workbook")
      .text("--graph-sheet", "NAME", s_->graph_sheet, "The sheet of --graph")
      .text("--nodes", "FILE", s_->nodes, "A table of ids and names for --graph")
      .list("--node-columns", "ID,NAME", s_->node_columns, "The columns of --nodes")
      .choice<std::string>("--delimiter", s_->layout.delimiter,
                           {{"comma", "comma"},
                            {"semicolon", "semicolon"},
                            {"tab", "tab"},
                            {"space", "space"},
                            {"pipe", "pipe"}},
                           "The separator of columns, if it cannot be detected")
      .text("--encoding", "NAME", s_->layout.encoding,
            "For a file that is not Unicode, such as windows-1252")
      .repeated("--real-name", "WORD", s_->layout.real_names,
                "Read this word, such as NA, as a name and not as a missing value; repeatable")
      .add("--header", "", "The first row names the columns",
           Flag::Action{[&header] { header = true; }})
      .add("--no-header", "", "The first row is data", Flag::Action{[&header] { header = false; }})
      .group("Output")
      .choice<Format>("--format", s_->format,
                      {{"text", Format::text}, {"jsonl", Format::jsonl}, {"csv", Format::csv}},
                      "The format of standard output")
      .text("--summary", "FILE", s_->summary,
            "Write this run's totals as JSON, also if it stops early")
      .flag("-q,--quiet", s_->quiet, "Write only errors to standard error")
      .flag("-v,--verbose", s_->verbose, "Show every request");
}

Flags& Flags::add(const std::string& name, const std::string& form, const std::string& help,
                  Flag::Kind kind) {
  flags_.push_back({name, form, help, group_, std::move(kind)});
  return *this;
}

Flags& Flags::option(const std::string& name, const std::string& form, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
  const auto checked = [name, take](const std::string& value) {
    if (value.empty())
      throw Error(ErrorKind::usage, name + " needs a value, and was given an empty one");
    take(value);
  };
  return add(name, form, help, Flag::Value{checked});
}

Flags& Flags::whole_number(const std::string& name, std::uint64_t least, std::uint64_t most,
                           const std::string& help,
                           const std::function<void(std::uint64_t)>& take) {
  return option(name, "N", help, [=](const std::string& value) {
    std::uint64_t number = 0;
    const char* const end = value.data() + value.size();
    const auto parsed = std::from_chars(value.data(), end, number);
    if (parsed.ec != std::errc() || parsed.ptr != end || number < least || number > most) {
      throw Error(
          ErrorKind::usage,
          fmt::format("{} takes a whole number from {}{}, not {}", name, least,
                      most >= billion ? " up" : fmt::format(" to {}", most), excerpt(value)));
    }
    take(number);
  });
}

Flags& Flags::one_of(const std::string& name, const std::vector<std::string>& words,
                     const std::string& help, const std::function<void(std::size_t)>& take) {
  return option(
      name, fmt::format("{}", fmt::join(words, "|")), help, [=](const std::string& value) {
        std::string lowercase = value;
        for (char& letter : lowercase)
          letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
        const auto match = std::ranges::find(words, lowercase);
        if (match == words.end()) {
          throw Error(ErrorKind::usage, fmt::format("{} takes one of {}, not {}", name,
                                                    fmt::join(words, ", "), excerpt(value)));
        }
        take(static_cast<std::size_t>(match - words.begin()));
      });
}

}  // namespace wormpath::cli
