// NodeOracle: the only way routing sees a network. Implement it to route over your own data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// Asks for one list of one node.
struct Query {
  Node node = 0;
  Direction direction = Direction::out;

  bool operator==(const Query&) const = default;
};

enum class ListState : std::uint8_t {
  complete,    ///< Every neighbor is there.
  partial,     ///< More neighbors may exist, and asking again would not bring them.
  hidden,      ///< The node exists, but its list is private.
  gone,        ///< There is no such node. Paths never pass through it.
  unfinished,  ///< Fetching stopped midway; asking again may bring more.
  failed,      ///< The source kept failing on this list. It is not asked for again.
};

/// The reply to a query.
struct List {
  Query query;
  /// In any order, without repeats. Needs to stay valid only while the sink runs.
  std::span<const Node> neighbors;
  ListState state = ListState::complete;
  std::uint32_t requests = 1;  ///< Spent on it just now; zero if it came from a cache.
  std::uint32_t pages = 1;     ///< What it would cost with an empty cache.
};

using ListSink = std::function<void(const List&)>;

/// Why work ended early. Whatever was fetched until then is kept.
enum class Stop : std::uint8_t {
  none,
  budget,       ///< The allowed requests are spent.
  offline,      ///< A request was needed, and none may be made.
  interrupted,  ///< The caller asked to stop.
  refused,      ///< The source rejected the credentials.
  unavailable,  ///< The source keeps failing.
};

struct Demand {
  /// Needed now, most urgent first. They may all be in flight at once.
  std::span<const Query> wanted;
  /// Likely to be wanted next. An oracle may start on these, but delivers only what is wanted.
  std::span<const Query> upcoming;
  /// The most requests that this call may make.
  std::uint64_t allowance = unlimited;
};

/// Asks what names that somebody typed stand for.
struct Lookup {
  std::span<const std::string> names;
  /// The list that will be asked for first, for sources where fetching one also resolves a name.
  Direction needed = Direction::out;
  /// The most requests that this call may make.
  std::uint64_t allowance = unlimited;
  /// Likely to be asked about next. An oracle that looks several up in one request may add these.
  std::span<const std::string> upcoming{};
};

/// What a name stands for.
struct Resolved {
  /// Empty if there is no such node or, with `stop` or `failed`, if that could not be found out.
  /// An oracle that cannot tell for free may return a node and report its list as gone later.
  std::optional<Node> node;
  Stop stop = Stop::none;
  bool failed = false;  ///< The source kept failing on this name alone.
  std::uint32_t requests = 0;
  /// With `failed`: `hidden` for a private node, `partial` for one that this server has not met.
  ListState obstacle = ListState::failed;
  /// With `failed`: why the text is no name that this source can look up, and what to type.
  std::string refusal{};
  /// When the source said so, in milliseconds since 1970, if it is known.
  std::optional<std::int64_t> as_of{};
};

/// Facts about a source that stay the same for the life of its oracle.
struct OracleTraits {
  bool directed = false;     ///< Paths follow links forwards, and `Direction::in` is asked for.
  bool has_in_lists = true;  ///< If not, a directed search runs forwards only.
  /// Lists name nodes that never existed, as with a wiki's red links, so paths need checking.
  /// Otherwise a listed node that is gone may only be private, and keeps bounds from closing.
  bool lists_gone_nodes = false;
  bool remote = false;            ///< Time spent in `fetch` is waiting, not routing.
  std::uint32_t page_size = 100;  ///< Neighbors a request, for planning a budget.
  std::optional<std::uint64_t> node_count;
  /// Otherwise a complete, empty list is taken for a private one if any other list names its node.
  bool empty_lists_are_true = false;
  /// Other lists may leave out a bystander (facts.hpp), so that only its own tell its links.
  bool lists_omit_bystanders = false;
  bool offline = false;  ///< Whatever takes a request ends with Stop::offline.
};

struct SavedCore {
  std::vector<Node> members;  ///< In order of joining; the first is the seed.
  std::uint64_t random_seed = 0;
};

/// Keeps a core and its index from one run to the next.
class CoreArchive {
 public:
  virtual ~CoreArchive() = default;
  virtual SavedCore load_core() = 0;
  virtual void save_core(const SavedCore& core) = 0;
  /// Opaque bytes; empty if there are none. The router itself detects an outdated index.
  virtual std::string load_index() = 0;
  virtual void save_index(std::string_view bytes) = 0;
};

class FactSource;

/// A source of neighbor lists. A Network never calls its oracle from two threads at once, and
/// never asks twice for a list that it has been given (unless that was `unfinished`).
class NodeOracle {
 public:
  virtual ~NodeOracle() = default;

  /// One result for each name, in order.
  virtual std::vector<Resolved> resolve(const Lookup& lookup) = 0;

  /// The node's stable id. Ties are broken by it, so answers do not depend on node numbers.
  virtual std::string id(Node node) = 0;

  /// Passes each wanted list to `sink`, in any order. If some cannot be had, passes on the rest
  /// and returns why.
  virtual Stop fetch(const Demand& demand, const ListSink& sink) = 0;

  /// What people call the node.
  virtual std::string name(Node node) { return id(node); }

  virtual OracleTraits traits() const { return {}; }

  /// Passes on every list that can be had without a request, oldest first.
  virtual void for_each_cached(const ListSink& /*sink*/) {}

  /// The nodes that are already known to be gone, so that no path is routed through one.
  virtual std::vector<Node> known_gone() { return {}; }

  /// The length of a list, where the source has told it without the list being fetched.
  virtual std::optional<std::uint64_t> degree_hint(Query /*query*/) { return std::nullopt; }

  /// How many queries can usefully be in flight just now.
  virtual std::size_t parallelism() const { return 1; }

  /// Null if cores are not kept. Owned by the oracle.
  virtual CoreArchive* archive() { return nullptr; }

  /// Null unless the oracle dates what it knows (facts.hpp). Owned by the oracle.
  virtual FactSource* facts() { return nullptr; }

  /// How many nodes' lists one request can bring just now. With more than one, `Demand::upcoming`
  /// is sent even under an allowance, and must then only fill requests that are made anyway.
  virtual std::size_t lists_at_once() const { return 1; }
};

}  // namespace wormpath
