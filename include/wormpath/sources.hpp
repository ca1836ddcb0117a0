// The oracles that come with the library: an HTTP API or a function behind a cache, and a graph in
// memory.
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
  std::uint64_t requests = 0;    ///< Every attempt that reached the server; modelled for a graph.
  std::uint64_t retries = 0;     ///< Those of the requests that repeated a failed or refused one.
  std::uint64_t queries = 0;     ///< Lists that took at least one request.
  std::uint64_t cache_hits = 0;  ///< Lists read from the store instead.
  double wait_seconds = 0;       ///< Idle, for quota or before a retry.
};

/// What a store holds, and how its quota stands.
struct StoreReport {
  std::string path;
  /// Lists by their state.
  std::uint64_t complete = 0;
  std::uint64_t partial = 0;
  std::uint64_t capped = 0;
  std::uint64_t hidden = 0;
  std::uint64_t gone = 0;
  std::uint64_t unfinished = 0;
  std::uint64_t entries = 0;
  /// Of all runs.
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
  /// The reason for `refused` or `unavailable`, with advice. Never holds the token.
  virtual std::string failure() const = 0;

  /// Whether `name` would give more than the id after `fetch_profiles`, as where lists hold only
  /// ids.
  virtual bool lacks_name(Node /*node*/) { return false; }
  /// Whether the person asks not to be shown to the public; empty if the API has not been asked.
  virtual std::optional<bool> is_discreet(Node /*node*/) { return false; }
  /// Asks for what those two lack, within the budget. Many nodes share a request.
  virtual void fetch_profiles(std::span<const Node> /*nodes*/) {}
  /// An http or https address of the node's page for people; empty if none is known.
  virtual std::string profile_url(Node /*node*/) { return ""; }

  /// Lets go of every lock on a list, for a caller that is about to be idle.
  virtual void pause() {}
  /// Empty for a graph.
  virtual std::optional<StoreReport> store_report() { return std::nullopt; }
  /// Erases a node from the store and keeps it out; returns whether it was there. The source must
  /// have been opened `offline`, and serves for nothing else afterwards. Throws Error if there is
  /// no writable store, or something is fetching into it.
  virtual bool forget_node(const std::string& /*name*/) {
    throw Error(ErrorKind::usage,
                "a graph's file is yours to edit; only an API's store can forget");
  }
};

struct ApiOptions {
  /// A preset's name, or the path of a TOML file. All that is left unset below comes from there.
  std::string api;
  std::string base_url;
  /// The SQLite file. Empty: one for this API under $XDG_DATA_HOME/wormpath.
  std::string store;
  /// The store's API has moved to this address.
  bool moved = false;
  /// Such as "300/5m". If there are any, they replace the configured limits.
  std::vector<std::string> rates;
  std::optional<std::uint32_t> concurrency;
  std::optional<Edges> edges;
  std::optional<std::uint32_t> max_pages;
  std::optional<std::uint32_t> page_size;
  /// Facts that were older than this when the source was opened count as not fetched.
  std::optional<std::chrono::milliseconds> max_age;
  std::uint64_t budget = unlimited;
  bool offline = false;
  /// Unset: from the variable that the configuration names, else from WORMPATH_TOKEN.
  std::optional<std::string> token;
  /// For the User-Agent. Unset: from WORMPATH_CONTACT, else from the configuration.
  std::optional<std::string> contact;
  /// What the store's record of runs calls this one.
  std::string run_label = "library";

  /// Called at least ten times a second while fetching, with the wait for quota that lies ahead.
  std::function<void(const Spend&, std::chrono::milliseconds)> on_activity;
  std::function<void(const std::string&)> on_notice;
  /// Gets a line for every request.
  std::function<void(const std::string&)> on_request;
  /// Polled while fetching, which ends with Stop::interrupted once this returns true.
  std::function<bool()> interrupted;

  /// Forget any wait that the server asked of an earlier run. The configured limits still hold.
  bool clear_wait = false;
  /// On a wiki: a link to a redirect is a link to its target, so the redirect is no hop.
  bool free_redirects = false;
  /// Called while the store is being indexed, which an upgrade or damage makes necessary. It
  /// may throw, to give up.
  std::function<void(const Progress&)> on_progress{};
};

/// Such as "7d", for `max_age`. Throws Error.
std::chrono::milliseconds read_period(const std::string& text);

/// Makes no request. Throws Error for a bad option, configuration or store.
std::unique_ptr<Source> open_api(const ApiOptions& options);

struct GraphOptions {
  Edges edges = Edges::either;
  /// A list costs one request for every this many neighbors, and at least one.
  std::uint32_t page_size = 100;
  std::optional<std::uint32_t> max_pages;
  std::uint64_t budget = unlimited;
  bool offline = false;
  /// A SQLite file that keeps the lists paid for, and the core, between runs. Empty: none.
  std::string store;

  // For a file that is ambiguous.
  std::optional<bool> header{};
  std::string delimiter{};  ///< comma, semicolon, tab, space or pipe.
  std::string encoding{};   ///< An iconv name.
  std::function<void(const std::string&)> on_notice{};
  /// Told of the links read so far. It may throw, to give up.
  std::function<void(const Progress&)> on_progress{};
};

/// Reads an edge list, and models what an API that served it would charge. Throws Error.
std::unique_ptr<Source> open_graph(const std::string& path, const GraphOptions& options = {});

/// What one call for a node's list has brought.
struct FunctionReply {
  std::vector<std::string> ids;
  ListState state = ListState::complete;  ///< Or `partial`, `hidden` or `gone`.
  /// Instead: the service has asked for this wait, after which the call is made again.
  std::optional<std::chrono::milliseconds> retry_after{};
};

struct FunctionOptions {
  /// Gives a list of the node with that id. What it throws reaches the caller of the Network, and
  /// is counted as a request, but stores nothing.
  std::function<FunctionReply(const std::string&, Direction)> list_of;
  bool directed = false;          ///< Otherwise the lists must agree on each edge.
  bool has_in_lists = false;      ///< Of a directed network.
  std::string store{};            ///< The SQLite file. Empty: in memory.
  std::string name = "function";  ///< A store that was filled under another is refused.

  // As in ApiOptions.
  bool moved = false;
  std::vector<std::string> rates{};
  std::optional<std::chrono::milliseconds> max_age{};
  std::uint64_t budget = unlimited;
  bool offline = false;
  std::function<void(const Spend&, std::chrono::milliseconds)> on_activity{};
  std::function<void(const std::string&)> on_notice{};
  std::function<void(const Progress&)> on_progress{};
  std::function<bool()> interrupted{};
};

/// Puts a function behind the store and the rate limiter. Each call is one request. Throws Error.
std::unique_ptr<Source> open_function(const FunctionOptions& options);

}  // namespace wormpath
