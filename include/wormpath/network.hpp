// Network holds everything that has been learned through one oracle (a supplier of neighbor lists;
// see oracle.hpp), and the core grown from it. An "inquiry" asks for a path between two nodes. A
// node is "gone" if the oracle reports that it does not exist.
//
// The core is a set of well-connected nodes whose lists are fetched in advance, so that later
// inquiries can be routed through it with few requests. Its members are the inner ring, their other
// neighbors are the outer ring, and all remaining nodes are the periphery. The core's "label index"
// holds precomputed distances, from which Method::m finds a path within the core without searching.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "wormpath/oracle.hpp"

namespace wormpath {

/// The options of a Network. The callbacks are optional. They run on the thread that is doing the
/// work, and must not call the Network or its Routers.
struct NetworkOptions {
  /// The seed for random choices. It breaks ties while the core grows, and selects the pairs of an
  /// audit, which solves a sample of a batch exactly to measure the error. If it is unset, the
  /// saved core's random seed is used, or 1 if no core is saved.
  std::optional<std::uint64_t> random_seed;
  /// The most bytes that the core's label index may take. Building a larger one throws Error.
  std::size_t index_memory_limit = std::size_t{1} << 30;
  /// Receives the progress of long work, such as growing a core or answering a batch.
  std::function<void(const Progress&)> on_progress;
  /// Receives messages for the user, such as how a budget is being spent.
  std::function<void(const std::string&)> on_notice;
  /// This is polled during long work, which ends with Stop::interrupted once it returns true.
  std::function<bool()> interrupted;
  /// Receives the best path so far, which may be empty, and the lower bound on its length. It is
  /// called as an exact search goes on.
  std::function<void(std::span<const Node>, std::uint32_t)> on_search{};
  /// Roughly how many bytes of the oracle's cache to keep in memory. It applies only if the oracle
  /// reports the size of its cache (FactSource::extent). Memory is freed only between inquiries,
  /// so a single inquiry can exceed the limit.
  std::size_t cache_memory = std::size_t{200} << 20;
};

/// The arguments of Network::grow_core.
struct CoreOptions {
  /// The number of members that the core should have. It must be at least one.
  std::size_t size = 0;
  /// The name of the node to grow the core from. If it is empty, the saved core is continued. If
  /// the saved core was grown from a different node, a new core is started, which reuses every
  /// cached list.
  std::string seed;
  /// Whether to count the outer ring. If false, CoreReport::outer may be zero, which avoids loading
  /// the lists of a core that is fully grown already.
  bool count_outer_ring = true;
};

/// The result of Network::grow_core.
struct CoreReport {
  std::size_t inner = 0;  ///< The number of members of the core.
  std::size_t outer = 0;  ///< The number of the members' neighbors outside the core.
  /// Whether the core is smaller than was asked for because no more nodes can be reached from its
  /// first node, CoreOptions::seed.
  bool exhausted = false;
  /// This is false if the core is too sparse to shorten searches, as on a road network.
  bool useful = true;
  /// Why growing ended early, if it did. Repeating the call continues from there.
  Stop stop = Stop::none;
  std::uint64_t requests = 0;
  /// If `stop` is Stop::unavailable, whether the oracle failed only on the core's first node, so
  /// that starting from another node may work.
  bool seed_failed = false;
};

/// The result of Network::build_index.
struct IndexReport {
  /// The memory that the core's label index takes.
  std::size_t bytes = 0;
  bool reused = false;  ///< Whether an existing index was still valid, so that none was built.
  Stop stop = Stop::none;
};

/// Where a node lies: in the core, next to it, or elsewhere.
enum class Ring : std::uint8_t { inner, outer, periphery };

/// A node that has a known edge, or whose list has been asked for. Network::for_each_node visits
/// these.
struct KnownNode {
  Node node = 0;
  Ring ring = Ring::periphery;
  /// The state of the node's out-list. It is empty if that list was never fetched.
  std::optional<ListState> state;
  /// The nodes that its known edges lead to. The span is valid only during the visit.
  std::span<const Node> neighbors;
};

/// The known nodes that are not gone, and the edges among them.
struct KnownGraph {
  struct Member {
    Node node = 0;
    Ring ring = Ring::periphery;
    /// The state of the node's out-list. It is empty if that list was never fetched.
    std::optional<ListState> state;
  };
  std::vector<Member> members;
  /// Each edge is a pair of indexes into `members`. An undirected edge appears once.
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  /// For each edge, when the source last showed it, in milliseconds since 1970, or zero if that is
  /// not known. A mutual edge has the older date of its two links.
  std::vector<std::int64_t> edge_dates{};
};

/// The size of the known graph and of its rings, without the nodes that are gone.
struct Census {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  std::uint64_t inner_ring = 0;
  std::uint64_t outer_ring = 0;
  /// Whether the figures are estimated from a sample of the nodes. `inner_ring` is always exact.
  bool estimated = false;
};

/// The arguments of Network::around.
struct AroundOptions {
  /// The expected cost of fetching one layer of the neighborhood.
  struct Forecast {
    /// The layer's distance from the center.
    std::uint32_t hop = 0;
    std::size_t nodes = 0;       ///< The number of its nodes whose lists have to be fetched.
    std::uint64_t requests = 0;  ///< A rough estimate of the requests for all of those nodes.
    std::size_t fetched = 0;     ///< How many of those nodes have been fetched so far.
    std::uint64_t spent = 0;     ///< The requests that the layer has taken so far.
    /// Whether `requests` is a guess that a few more of the layer's lists will soon improve on.
    bool is_guess = false;
  };
  /// The name of the node in the middle.
  std::string center;
  /// The greatest distance from the center to include.
  std::uint32_t hops = 1;
  /// If set, this is called once for each layer that needs fetching, before it is fetched.
  std::function<void(const Forecast&)> on_forecast{};
  /// If set, this is called before each layer too, and again as the layer is fetched, with an
  /// estimate that allows for what its lists have cost so far.
  std::function<void(const Forecast&)> on_estimate{};
};

/// The result of Network::around: the nodes within some hops of a center, and the edges among them.
/// On a directed network, hops follow links forwards.
struct Neighborhood {
  struct Member {
    Node node = 0;
    std::uint32_t hops = 0;  ///< The distance from the center, along known edges.
    Ring ring = Ring::periphery;
    /// This is `complete` if the node's lists are known well enough that they can add no member or
    /// edge to the neighborhood. It is empty if the lists were never fetched.
    std::optional<ListState> state;
  };
  /// The result of looking up the center. If it has no node, there are no members.
  Resolved center;
  std::vector<Member> members{};  ///< The nearest come first, starting with the center.
  /// Each edge is a pair of indexes into `members`. An undirected edge appears once.
  std::vector<std::pair<std::size_t, std::size_t>> edges{};
  /// The number of members inside the outermost layer whose lists are incomplete. Those lists could
  /// reveal further members.
  std::size_t open_inside = 0;
  /// The number of members that the search does not go beyond, such as those in the outermost
  /// layer, whose lists are incomplete. Those lists could reveal further edges between members, but
  /// no further members.
  std::size_t open_at_edge = 0;
  Stop stop = Stop::none;
  std::uint64_t requests = 0;
  /// The date of the oldest fact used, in milliseconds since 1970. It is empty if the oracle gives
  /// no dates.
  std::optional<std::int64_t> as_of{};
  /// The number of members that have a neighbor which the oracle reports as gone. Some APIs report
  /// private accounts in that way, so such a neighbor may be a missing member.
  std::size_t naming_gone = 0;
  /// For each edge, when the source last showed it, in milliseconds since 1970, or zero if that is
  /// not known. A mutual edge has the older date of its two links.
  std::vector<std::int64_t> edge_dates{};

  /// Whether it is certain that no member or edge is missing.
  bool complete() const { return center.node && open_inside + open_at_edge + naming_gone == 0; }
  /// The date of the newest fact used. It is set whenever `as_of` is.
  std::optional<std::int64_t> newest_fact{};
};

class NetworkState;

/// What is known about one oracle's network. It is thread-safe: calls that fetch or load take
/// turns. To find paths, create a Router (router.hpp) for each thread.
class Network {
 public:
  /// The oracle must outlive the network. The constructor makes no request.
  explicit Network(NodeOracle& oracle, NetworkOptions options = {});
  ~Network();
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  /// Grows the core to `options.size` members with the WormHole paper's CoreGen, which always adds
  /// the node that has the most neighbors in the core. If the saved core is larger, it stays saved
  /// and its first members are used. Throws Error if the network is directed, or if no first node
  /// is given or saved, or if that node does not exist or hides its list.
  CoreReport grow_core(const CoreOptions& options);

  /// Discards the core and its label index, also from the oracle's CoreArchive, and returns how
  /// many members it had. Every fetched list is kept. Throws Error if the archive still has a core
  /// afterwards, as a read-only one does.
  std::size_t drop_core();

  /// Returns the number of members of the core, or zero if there is no core.
  std::size_t core_size() const;
  /// Returns the random seed in effect; see NetworkOptions::random_seed.
  std::uint64_t random_seed() const;

  /// Builds the label index of the core, or loads the saved index if it matches the core. Method::m
  /// does this by itself when necessary. Throws Error if there is no core, or if the index would
  /// exceed NetworkOptions::index_memory_limit.
  IndexReport build_index();

  /// Avoids these nodes from now on: no path passes through them, lower bounds refer to the network
  /// without them, and `around` leaves them out. An avoided node can still be an inquiry's source
  /// or target. The setting is not saved in the store.
  ///
  /// Returns the result of looking up each name, which may take requests. A name that did not
  /// resolve is not avoided.
  std::vector<Resolved> avoid(std::span<const std::string> names);
  /// Cancels all earlier calls of `avoid`.
  void stop_avoiding();

  /// Discards what has been read from the oracle's cache, so that later work sees what others have
  /// added to it. The core is kept. It makes no request, and does nothing unless the oracle has a
  /// FactSource (facts.hpp), which must be able to deliver its facts again.
  void refresh();

  /// Fetches the lists of all nodes within `options.hops` of the center, and returns that
  /// neighborhood. If it stops early, repeating the call continues from there.
  Neighborhood around(const AroundOptions& options);

  /// Visits every known node, in order of node number. It loads the oracle's whole cache, but makes
  /// no request. `visit` must not call the Network or its Routers.
  void for_each_node(const std::function<void(const KnownNode&)>& visit);

  /// Returns all known nodes and edges as one graph. If `core_only` is true, it returns only the
  /// core's members and the edges among them. It makes no request.
  KnownGraph known_graph(bool core_only = false);

  /// Counts the known nodes and edges, without a request. If `exact` is false, a large cache is
  /// sampled rather than loaded whole.
  Census census(bool exact = false);

 private:
  friend class Router;
  std::unique_ptr<NetworkState> state_;
};

}  // namespace wormpath
