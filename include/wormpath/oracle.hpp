// NodeOracle is the only way in which routing sees a network. Implement it to route over your own
// data; sources.hpp has ready-made oracles for an HTTP API, a function and an edge list.
//
// A "list" is the neighbors of one node in one direction. A "query" asks an oracle for one list. A
// "request" is the unit in which an oracle counts its costs, such as one HTTP attempt. A "source"
// in this file is a source of data, which is the oracle or the service behind it. A node's
// "out-list" holds the nodes that it links to, and its "in-list" those that link to it.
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

/// The value of a budget or allowance that sets no limit on requests.
inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// Identifies one list of one node.
struct Query {
  Node node = 0;
  Direction direction = Direction::out;

  bool operator==(const Query&) const = default;
};

/// How much of a list an oracle has been able to give. Only a `complete` list shows that an edge is
/// absent.
enum class ListState : std::uint8_t {
  complete,    ///< The list holds every neighbor.
  partial,     ///< More neighbors may exist, but asking again would not bring them.
  hidden,      ///< The node exists, but its list is private.
  gone,        ///< There is no such node. Paths never pass through it.
  unfinished,  ///< Fetching stopped midway, and asking again may bring more.
  failed,      ///< The source kept failing on this list. The Network does not ask for it again.
};

/// An oracle's answer to a Query.
struct List {
  Query query;
  /// The neighbors, in any order and without repeats. They need to stay valid only until the
  /// ListSink returns.
  std::span<const Node> neighbors;
  ListState state = ListState::complete;
  /// The requests that the oracle has just made for this list, which are charged to the budget.
  /// This is zero if the list came from a cache.
  std::uint32_t requests = 1;
  std::uint32_t pages = 1;  ///< The requests that the list would take with an empty cache.
};

/// The callback through which an oracle delivers lists.
using ListSink = std::function<void(const List&)>;

/// Why work ended early. Whatever was fetched until then is kept.
enum class Stop : std::uint8_t {
  none,         ///< The work did not end early.
  budget,       ///< The allowed requests are spent.
  offline,      ///< A request was needed, but the source is offline.
  interrupted,  ///< The application asked to stop.
  refused,      ///< The source rejected the credentials. A rate limit is not reported this way.
  unavailable,  ///< The source keeps failing.
};

/// The lists that one call of NodeOracle::fetch asks for.
struct Demand {
  /// The lists that are needed now, most urgent first. The oracle may fetch them concurrently.
  std::span<const Query> wanted;
  /// The lists that are likely to be wanted next. The oracle may prefetch them, but must deliver
  /// only the wanted ones. If `allowance` is limited, this is empty unless
  /// NodeOracle::lists_at_once is more than one, and the oracle may then use it only to fill up
  /// requests that it makes anyway.
  std::span<const Query> upcoming;
  /// The most requests that this call may make.
  std::uint64_t allowance = unlimited;
};

/// The names that one call of NodeOracle::resolve asks about.
struct Lookup {
  /// The names or ids, as a user typed them.
  std::span<const std::string> names;
  /// The direction of the list that will be fetched first for these nodes. A source that resolves a
  /// name by fetching a list should fetch this one.
  Direction needed = Direction::out;
  /// The most requests that this call may make.
  std::uint64_t allowance = unlimited;
  /// The names that are likely to be asked about next. An oracle that looks up several names in one
  /// request may add these to it, but returns no results for them.
  std::span<const std::string> upcoming{};
};

/// What one name stands for. If `node` is empty, `stop` is `none` and `failed` is false, there is
/// no such node.
struct Resolved {
  /// The node, if the name was resolved. An oracle that would need a request to learn whether the
  /// node exists may return one anyway, and later report its list as `gone`.
  std::optional<Node> node;
  Stop stop = Stop::none;  ///< Why the oracle stopped before it had resolved this name, if it did.
  bool failed = false;     ///< Whether the source could not say what this name stands for.
  std::uint32_t requests = 0;  ///< The requests that the oracle has just made for this name.
  /// If `failed` is true, the cause. The values of ListState have meanings of their own here:
  /// `hidden` is a private node, `partial` is a name that this server does not know but another
  /// may, and `failed` is anything else.
  ListState obstacle = ListState::failed;
  /// If the text is not a kind of name that this source can look up, a message that says why and
  /// what to type instead. `failed` is then true.
  std::string refusal{};
  /// When the source gave this answer, in milliseconds since 1970, if that is known.
  std::optional<std::int64_t> as_of{};
};

/// The properties of a source that stay the same for the life of its oracle.
struct OracleTraits {
  /// Whether links are one-way. If true, paths follow links forwards, and the oracle is also asked
  /// for `Direction::in` lists.
  bool directed = false;
  /// Whether a directed source can list the links to a node. If false, searches run forwards only.
  bool has_in_lists = true;
  /// Whether lists name nodes that do not exist, as a wiki's red links do. If true, routing checks
  /// that the nodes of a path exist. If false, a listed node that is reported as gone may merely be
  /// private. No reported path passes through it, but no proof rules out a path through it either.
  bool lists_gone_nodes = false;
  /// Whether `fetch` waits for something outside the process. If true, the time spent in it is not
  /// counted as time spent routing.
  bool remote = false;
  /// How many neighbors one request brings. This is used to estimate costs.
  std::uint32_t page_size = 100;
  /// The number of nodes in the whole network, if that is known.
  std::optional<std::uint64_t> node_count;
  /// Whether a list that arrives complete and empty really is empty. Set it to false if the source
  /// may send a private list as an empty one. An empty list is then treated as hidden if its owner
  /// appears in another node's list.
  bool empty_lists_are_true = false;
  /// Whether lists may leave out bystanders, which are nodes such as organizations that a path may
  /// end at but not pass through (NodeState::bystander in facts.hpp). If true, only a bystander's
  /// own lists can rule out a link with it.
  bool lists_omit_bystanders = false;
  /// Whether the oracle makes no requests. If true, whatever needs one ends with Stop::offline.
  bool offline = false;
};

/// A core, in the form in which it is kept between runs. The core is the set of well-connected
/// nodes that Network::grow_core collects, and through which the approximate methods route.
struct SavedCore {
  /// The nodes in the order in which they joined, starting with the one that the core grew from.
  std::vector<Node> members;
  /// The seed of the random numbers that broke ties while the core was grown.
  std::uint64_t random_seed = 0;
};

/// Keeps a core from one run to the next, with its label index, which holds the precomputed
/// distances that Method::m uses.
class CoreArchive {
 public:
  virtual ~CoreArchive() = default;
  /// Returns a core without members if none has been saved.
  virtual SavedCore load_core() = 0;
  virtual void save_core(const SavedCore& core) = 0;
  /// Returns the bytes last given to `save_index`, or an empty string if there are none. The
  /// archive need not discard an index when the core changes, because the Router recognizes one
  /// that is outdated.
  virtual std::string load_index() = 0;
  virtual void save_index(std::string_view bytes) = 0;
};

class FactSource;

/// A source of neighbor lists. An implementation needs `resolve`, `id` and `fetch`; the other
/// functions have defaults.
///
/// A Network never calls its oracle from two threads at once. It never asks again for a list that
/// `fetch` has delivered, unless that list was `unfinished`.
class NodeOracle {
 public:
  virtual ~NodeOracle() = default;

  /// Turns names into nodes. Returns one result for each of `lookup.names`, in the same order.
  virtual std::vector<Resolved> resolve(const Lookup& lookup) = 0;

  /// Returns the node's id, which must be the same in every run. Routing breaks ties by id, so that
  /// its answers do not depend on how nodes are numbered.
  virtual std::string id(Node node) = 0;

  /// Passes each wanted list to `sink`, in any order, and returns Stop::none. If it has to stop
  /// early, it passes on the lists that it has, and returns the reason.
  virtual Stop fetch(const Demand& demand, const ListSink& sink) = 0;

  /// Returns the name under which the node is shown to people.
  virtual std::string name(Node node) { return id(node); }

  virtual OracleTraits traits() const { return {}; }

  /// Passes to `sink` every list that the oracle can give without a request, oldest first.
  virtual void for_each_cached(const ListSink& /*sink*/) {}

  /// Returns the nodes that are already known not to exist, so that no path is routed through one.
  virtual std::vector<Node> known_gone() { return {}; }

  /// Returns the length of a list, if the oracle knows that without fetching it. Routing uses it to
  /// estimate costs, and as a sign that the node exists.
  virtual std::optional<std::uint64_t> degree_hint(Query /*query*/) { return std::nullopt; }

  /// Returns how many requests the oracle can usefully have in flight at present.
  virtual std::size_t parallelism() const { return 1; }

  /// Returns the place where cores are kept, or null if there is none. The oracle owns it.
  virtual CoreArchive* archive() { return nullptr; }

  /// Returns the oracle's FactSource (facts.hpp), or null if it has none. A FactSource dates what
  /// it delivers, for a network that changes, and lets a large cache be read in parts. The oracle
  /// owns it.
  virtual FactSource* facts() { return nullptr; }

  /// Returns how many nodes' lists one request can bring at present. If that is more than one, the
  /// oracle is given `Demand::upcoming` even in a call with a limited allowance, to fill up the
  /// requests that it makes anyway.
  virtual std::size_t lists_at_once() const { return 1; }
};

}  // namespace wormpath
