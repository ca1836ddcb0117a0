// Network: all that has been learned through one oracle, and the core grown from it.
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

/// The callbacks run on the thread that is doing the work, and must not call back into the Network.
struct NetworkOptions {
  /// Breaks CoreGen's ties and draws audit samples. Unset: that of the saved core, or else 1.
  std::optional<std::uint64_t> random_seed;
  /// An index that would need more than this is refused.
  std::size_t index_memory_limit = std::size_t{1} << 30;
  std::function<void(const Progress&)> on_progress;
  /// Told, in plain words, of choices made and of things that the user should know.
  std::function<void(const std::string&)> on_notice;
  /// Polled during long work, which ends with Stop::interrupted once this returns true.
  std::function<bool()> interrupted;
  /// Told the best path so far, which may be empty, and its lower bound, as a search by steps goes.
  std::function<void(std::span<const Node>, std::uint32_t)> on_search{};
  /// About how many bytes of an oracle's cache to hold, where FactSource::extent lets the Network
  /// choose. One inquiry may need more, and so may a run that fetches nothing.
  std::size_t cache_memory = std::size_t{200} << 20;
};

struct CoreOptions {
  std::size_t size = 0;
  /// Where to start. Empty: go on from the saved core. Another seed than the saved core's starts
  /// a new core, which reuses every cached list.
  std::string seed;
  /// Otherwise CoreReport::outer may be left zero, which spares reading a core that is grown
  /// already.
  bool count_outer_ring = true;
};

struct CoreReport {
  std::size_t inner = 0;   ///< Nodes in the core.
  std::size_t outer = 0;   ///< Their neighbors outside it.
  bool exhausted = false;  ///< Nothing more can be reached from the seed.
  bool useful = true;      ///< False if the core is too sparse to shorten searches, as on roads.
  Stop stop = Stop::none;
  std::uint64_t requests = 0;
  /// With Stop::unavailable: the source failed on the seed alone, so another may do.
  bool seed_failed = false;
};

struct IndexReport {
  std::size_t bytes = 0;
  bool reused = false;  ///< It was up to date already.
  Stop stop = Stop::none;
};

enum class Ring : std::uint8_t { inner, outer, periphery };

/// A node that some list has told of.
struct KnownNode {
  Node node = 0;
  Ring ring = Ring::periphery;
  std::optional<ListState> state;   ///< Of its out-list; empty if that was never fetched.
  std::span<const Node> neighbors;  ///< Every known edge out of it. Valid during the visit.
};

/// The known nodes that are not gone, and the edges among them.
struct KnownGraph {
  struct Member {
    Node node = 0;
    Ring ring = Ring::periphery;
    std::optional<ListState> state;  ///< As in a KnownNode.
  };
  std::vector<Member> members;
  /// By position in `members`. An undirected edge is there once.
  std::vector<std::pair<std::size_t, std::size_t>> edges;
};

/// How much is known, leaving out nodes that are gone.
struct Census {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  std::uint64_t inner_ring = 0;
  std::uint64_t outer_ring = 0;
  bool estimated = false;  ///< From a sample of the nodes. `inner_ring` never is.
};

struct AroundOptions {
  struct Forecast {
    std::uint32_t hop = 0;
    std::size_t nodes = 0;       ///< So far out, whose lists are about to be fetched.
    std::uint64_t requests = 0;  ///< A rough estimate.
  };
  std::string center;
  std::uint32_t hops = 1;
  std::function<void(const Forecast&)> on_forecast{};
};

/// Everyone within some hops of a node, and the edges among them. On a directed network, hops
/// follow links forwards.
struct Neighborhood {
  struct Member {
    Node node = 0;
    std::uint32_t hops = 0;  ///< By the known edges.
    Ring ring = Ring::periphery;
    /// `complete` if all that the crawl needs of its lists is known; empty if they were never
    /// fetched.
    std::optional<ListState> state;
  };
  Resolved center;                ///< Without a node, there are no members.
  std::vector<Member> members{};  ///< Nearest first.
  std::vector<std::pair<std::size_t, std::size_t>> edges{};  ///< By position in `members`.
  std::size_t open_inside = 0;   ///< Members whose lists could add others.
  std::size_t open_at_edge = 0;  ///< Members whose lists could add only edges.
  Stop stop = Stop::none;
  std::uint64_t requests = 0;
  std::optional<std::int64_t> as_of{};  ///< As in an Answer.
  std::size_t naming_gone = 0;  ///< Members who list a node that is gone, and may only be private.

  bool complete() const { return center.node && open_inside + open_at_edge + naming_gone == 0; }
};

class NetworkState;

/// Thread-safe. Inquiries are answered by a Router (router.hpp), one for each thread.
class Network {
 public:
  /// The oracle must outlive the network. Makes no request.
  explicit Network(NodeOracle& oracle, NetworkOptions options = {});
  ~Network();
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  /// CoreGen: grows the core to `size` nodes, always adding the node with the most neighbors in
  /// it. A saved core that is larger stays saved, and its first `size` nodes are used.
  /// Throws Error if the network is directed or the seed is missing, unknown or hidden.
  CoreReport grow_core(const CoreOptions& options);

  /// Zero if there is no core.
  std::size_t core_size() const;

  /// Builds the label index of the core, or loads it if the saved one still fits. Method::m does
  /// this by itself. Throws Error if there is no core or the memory limit would be passed.
  IndexReport build_index();

  /// From now on, no path passes through these nodes, bounds hold for the network without them, and
  /// `around` leaves them out. An inquiry's own ends are exempt. Nothing is stored about that.
  /// Returns what each name stands for; looking it up may take a request.
  std::vector<Resolved> avoid(std::span<const std::string> names);
  /// Takes back every `avoid`.
  void stop_avoiding();

  /// Fetches the lists of everyone within so many hops. If it stops early, the same call goes on.
  Neighborhood around(const AroundOptions& options);

  /// Visits every known node, by number. Makes no request.
  void for_each_node(const std::function<void(const KnownNode&)>& visit);

  /// The same as one graph, or only its inner ring.
  KnownGraph known_graph(bool core_only = false);

  /// Makes no request. Without `exact`, a large cache is not read whole.
  Census census(bool exact = false);

 private:
  friend class Router;
  std::unique_ptr<NetworkState> state_;
};

}  // namespace wormpath
