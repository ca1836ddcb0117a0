// The oracles that come with the library: an HTTP API or a function behind a cache, and a graph in
// memory. A "source" in this file is a source of data, and its "store" is the SQLite file that
// caches what was fetched.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/oracle.hpp"

namespace wormpath {

/// What a source has spent since it was opened.
struct Spend {
  /// Every attempt that reached the server. For a graph, the requests that an API would have
  /// needed.
  std::uint64_t requests = 0;
  /// How many of the requests repeated one that failed or hit a rate limit.
  std::uint64_t retries = 0;
  std::uint64_t queries = 0;     ///< Lists that took at least one request.
  std::uint64_t cache_hits = 0;  ///< Lists that were read from the store without a request.
  double wait_seconds = 0;       ///< Time spent waiting for quota or before a retry.
};

/// What a store holds, and how much quota is left.
struct StoreReport {
  std::string path;
  /// These six count the stored lists by their state. A `capped` list was cut off at `max_pages`.
  std::uint64_t complete = 0;
  std::uint64_t partial = 0;
  std::uint64_t capped = 0;
  std::uint64_t hidden = 0;
  std::uint64_t gone = 0;
  std::uint64_t unfinished = 0;
  std::uint64_t entries = 0;  ///< The total length of all lists.
  /// These three are totals over every run that has used the store.
  std::uint64_t runs = 0;
  std::uint64_t requests = 0;
  std::uint64_t retries = 0;
  std::optional<std::uint64_t> quota_left;  ///< Empty if there is no limit.
};

/// An oracle that counts its requests and keeps to a budget.
class Source : public NodeOracle {
 public:
  virtual Spend spend() const = 0;
  /// Lets the last replies arrive and be stored; call it before reading the final spend. Returns
  /// `refused` or `unavailable` if the run, taken as a whole, failed that way.
  virtual Stop finish() = 0;
  /// Explains a Stop::refused or Stop::unavailable, with advice. The text never holds the token.
  virtual std::string failure() const = 0;

  /// Whether the node has no name yet, but `fetch_profiles` could bring one. That is so on an API
  /// whose lists hold only ids.
  virtual bool lacks_name(Node /*node*/) { return false; }
  /// Whether the person asks not to be shown to the public; empty if the API has not been asked.
  virtual std::optional<bool> is_discreet(Node /*node*/) { return false; }
  /// Fetches what `lacks_name` and `is_discreet` show to be missing, within the budget. Many nodes
  /// share a request.
  virtual void fetch_profiles(std::span<const Node> /*nodes*/) {}
  /// Returns the http or https address of the person's profile page, or "" if none is known.
  virtual std::string profile_url(Node /*node*/) { return ""; }

  /// Releases every lock on a list, so that other processes can fetch it while the caller is idle.
  virtual void pause() {}
  /// Describes the store. A graph returns nothing.
  virtual std::optional<StoreReport> store_report() { return std::nullopt; }
  /// Erases a node from the store, and keeps it out of all that is fetched later. Returns whether
  /// the store had the node. The source must have been opened `offline`, and must not be used
  /// afterwards. Throws Error if there is no writable store, or something is fetching into it.
  virtual bool forget_node(const std::string& /*name*/) {
    throw Error(ErrorKind::usage,
                "a graph's file is yours to edit; only an API's store can forget");
  }
};

struct ApiOptions {
  /// A preset's name, or the path of a TOML file. Any option that is unset takes its value from
  /// that configuration.
  std::string api;
  std::string base_url;
  /// The SQLite file. If empty, each API has its own under $XDG_DATA_HOME/wormpath.
  std::string store;
  /// Whether to accept a store that was filled from another address, because the API has moved.
  bool moved = false;
  /// Rate limits such as "300/5m". If there are any, they replace the configured limits.
  std::vector<std::string> rates;
  std::optional<std::uint32_t> concurrency;
  std::optional<Edges> edges;
  std::optional<std::uint32_t> max_pages;
  std::optional<std::uint32_t> page_size;
  /// Facts that were older than this when the source was opened count as not fetched.
  std::optional<std::chrono::milliseconds> max_age;
  std::uint64_t budget = unlimited;
  bool offline = false;
  /// If unset, the token comes from the variable that the configuration names, or WORMPATH_TOKEN.
  /// If the configuration sets `auth.per_server`, a token goes only to the host of its first use.
  std::optional<std::string> token;
  /// How the service's operators can reach the user, for the User-Agent header. If unset, it comes
  /// from WORMPATH_CONTACT, or else from the configuration.
  std::optional<std::string> contact;
  /// The name under which the store records this run.
  std::string run_label = "library";

  /// Called at least ten times a second while fetching, with the wait for quota that lies ahead.
  std::function<void(const Spend&, std::chrono::milliseconds)> on_activity;
  std::function<void(const std::string&)> on_notice;
  /// Receives a line of text for every request.
  std::function<void(const std::string&)> on_request;
  /// Polled while fetching, which ends with Stop::interrupted once this returns true.
  std::function<bool()> interrupted;

  /// Whether to forget any wait that the server asked of an earlier run. The configured limits
  /// still hold.
  bool clear_wait = false;
  /// Whether a link to a wiki's redirect counts as a link to its target, so that it is no extra
  /// hop.
  bool free_redirects = false;
  /// Called while the store rebuilds its index of which lists contain each node, as it must after
  /// an upgrade or damage. It may throw to stop the indexing. It is also called while another
  /// process upgrades the store.
  std::function<void(const Progress&)> on_progress{};
  /// Receives what the user must see, such as that the token is withheld. If it is unset, such
  /// warnings go to `on_notice`.
  std::function<void(const std::string&)> on_warning{};
};

/// Reads a period such as "7d", for use as `max_age`. Throws Error.
std::chrono::milliseconds read_period(const std::string& text);

/// Opens an API and its store, without a request. Throws Error for a bad option, configuration or
/// store.
std::unique_ptr<Source> open_api(const ApiOptions& options);

struct MemoryTable;  // It is defined in input.hpp.

struct GraphOptions {
  Edges edges = Edges::either;
  /// A list costs one request for every this many neighbors, and at least one.
  std::uint32_t page_size = 100;
  std::optional<std::uint32_t> max_pages;
  std::uint64_t budget = unlimited;
  bool offline = false;
  /// A SQLite file that keeps the core between runs, and the lists whose requests have been counted
  /// already. If the path is empty, nothing is kept.
  std::string store;

  // These three describe a file whose layout cannot be detected.
  std::optional<bool> header{};
  std::string delimiter{};  ///< comma, semicolon, tab, space or pipe.
  std::string encoding{};   ///< An iconv name.
  std::function<void(const std::string&)> on_notice{};
  /// Receives the number of links read so far. It may throw to stop the reading.
  std::function<void(const Progress&)> on_progress{};
  /// Receives warnings about the store and the file. If it is unset, they go to `on_notice`.
  std::function<void(const std::string&)> on_warning{};

  /// The columns of the sources and the targets, each by its heading or its number from 1.
  std::vector<std::string> columns{};
  std::string sheet{};  ///< The name of the sheet to read from a workbook.
  /// Words such as "NA" that are names in this file, although they usually mean a missing value.
  std::vector<std::string> real_names{};
  /// If this is set, it is read in place of a file, and the path only names it in messages.
  std::shared_ptr<const MemoryTable> table{};
  /// The path of a table with a row for each node, which gives names to the graph's ids.
  std::string nodes{};
  /// The columns of the ids and the names in `nodes`, each by its heading or its number from 1.
  std::vector<std::string> node_columns{};
  /// If this is set, it is read in place of the file `nodes`, which then only names it in messages.
  std::shared_ptr<const MemoryTable> node_table{};
};

/// Reads an edge list, and counts the requests that it would take if an API served it. Throws
/// Error.
std::unique_ptr<Source> open_graph(const std::string& path, const GraphOptions& options = {});

/// What FunctionOptions::list_of returns for one list.
struct FunctionReply {
  std::vector<std::string> ids;
  ListState state = ListState::complete;  ///< It may also be `partial`, `hidden` or `gone`.
  /// If set, the service has asked for this wait. The ids are ignored, and the call is repeated
  /// after the wait. A value of many years is read as a time since 1970.
  std::optional<std::chrono::milliseconds> retry_after{};
  /// This can be set in place of `retry_after`. It is read as HTTP's Retry-After header is: as
  /// seconds, a Unix time or a date. If it is unreadable or absurd, the waits start short and grow.
  std::optional<std::string> retry_after_text{};
};

struct FunctionOptions {
  /// Returns one list of the node with that id. An exception from it reaches the caller of the
  /// Network. Such a call counts as a request, but stores no list.
  std::function<FunctionReply(const std::string&, Direction)> list_of;
  /// If false, `list_of` must be symmetric: if A's list has B, then B's list must have A.
  bool directed = false;
  bool has_in_lists = false;      ///< Whether a directed `list_of` accepts Direction::in.
  std::string store{};            ///< The SQLite file. If empty, lists are kept in memory.
  std::string name = "function";  ///< A store that was filled under another name is refused.

  // The remaining members mean what those of the same names in ApiOptions do.
  bool moved = false;
  std::vector<std::string> rates{};
  std::optional<std::chrono::milliseconds> max_age{};
  std::uint64_t budget = unlimited;
  bool offline = false;
  std::function<void(const Spend&, std::chrono::milliseconds)> on_activity{};
  std::function<void(const std::string&)> on_notice{};
  std::function<void(const Progress&)> on_progress{};
  std::function<bool()> interrupted{};
  bool clear_wait = false;
  std::function<void(const std::string&)> on_warning{};

  /// Set this if one node's id can be written in several ways, such as "007" and "7". It returns
  /// the spelling in which the caller and `list_of` give that node, and is used to find the nodes
  /// that the store holds under other spellings. Opening the store calls it for every stored id.
  std::function<std::string(const std::string&)> canonical_id{};
};

/// Puts a function behind the store and the rate limiter. Each call is one request. Throws Error.
std::unique_ptr<Source> open_function(const FunctionOptions& options);

}  // namespace wormpath
