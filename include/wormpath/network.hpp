// Network: all that has been learned through one oracle, and the core grown from it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "wormpath/oracle.hpp"

namespace wormpath {

struct Progress {
  std::string_view stage;  ///< Such as "core" or "index".
  std::uint64_t done = 0;
  std::uint64_t total = 0;
};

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
};

struct CoreOptions {
  std::size_t size = 0;
  /// Where to start. Empty: go on from the saved core. Another seed than the saved core's starts
  /// a new core, which reuses every cached list.
  std::string seed;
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

  /// Visits every known node, by number. Makes no request.
  void for_each_node(const std::function<void(const KnownNode&)>& visit);

 private:
  friend class Router;
  std::unique_ptr<NetworkState> state_;
};

}  // namespace wormpath
