// Router finds short paths between nodes of a Network, one inquiry at a time or in batches. An
// "inquiry" asks for a path from a source node to a target node, and a "batch" is a list of
// inquiries. The "core" is a set of well-connected nodes whose lists were fetched in advance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "wormpath/core_solver.hpp"
#include "wormpath/network.hpp"

namespace wormpath {

/// How a path is searched for. The methods `e`, `h` and `m` are those of the WormHole paper. They
/// need a core (see Network::grow_core) and undirected edges, and their paths may be longer than
/// the shortest. An entry node is a member at which a search from the source or target reaches the
/// core.
enum class Method : std::uint8_t {
  /// Fetches what `exact` would. If there is a core and the source offers only whole undirected
  /// lists, it fetches what `e` would instead. It returns the shortest path among all known edges.
  automatic,
  exact,  ///< Searches from both ends until the path is proven to be the shortest.
  e,      ///< Joins the nearest pair of entry nodes through the core.
  h,      ///< Joins the two sides' entry nodes of highest degree through the core.
  /// Gives paths as long as those of `h`, but faster, from precomputed distances within the core
  /// (its label index).
  m,
};

/// The options of a Router, which apply to all of its inquiries.
struct RouteOptions {
  Method method = Method::automatic;
  /// If set, the router fetches until the path is proven to be at most this many hops longer than
  /// the shortest.
  std::optional<std::uint32_t> max_error;
  /// If set, this replaces the search inside the core for the methods `e`, `h` and `m`.
  CoreSolverFactory core_solver;
  /// Whether to find every shortest path, by exact search; see Answer::all. It cannot be combined
  /// with the methods `e`, `h` and `m`, or with a `max_error` above zero. A batch's budget is then
  /// spent in input order, and is not spread over the pairs.
  bool all_paths = false;
  /// With `all_paths`, the most paths to list. All of them are still counted.
  std::size_t max_paths = 100;
};

/// The outcome of an inquiry.
enum class Status : std::uint8_t {
  /// A path was found. Answer::exact tells whether it is proven to be the shortest.
  found,
  no_path,    ///< It is proven that no path exists.
  not_found,  ///< The source or the target does not exist.
  /// The search could not finish. Answer::stop, Answer::obstacle or Answer::refusal says why.
  undecided,
};

/// All known paths that are as short as Answer::path.
struct PathSet {
  /// A node that lies between the source and the target on at least one of the paths.
  struct Waypoint {
    Node node = 0;
    std::uint32_t hop = 0;  ///< Its distance from the source.
    double share = 0;       ///< The fraction of all the paths, listed or not, that pass through it.
  };
  /// An edge of at least one of the paths. `from` is the end that is nearer to the source.
  struct Edge {
    Node from = 0;
    Node to = 0;
    double share = 0;  ///< The fraction of all the paths, listed or not, that use the edge.
  };
  /// The number of paths, in decimal digits, since it can be too large for any integer type.
  std::string count = "0";
  /// Whether it is proven that these paths are the shortest, and that there are no others.
  bool complete = false;
  /// At most RouteOptions::max_paths of the paths. The first one is Answer::path.
  std::vector<std::vector<Node>> paths{};
  std::vector<Waypoint> waypoints{};  ///< Every waypoint, with the largest share first.
  /// The edges of all the paths, listed or not, in order of their distance from the source. The
  /// edges from one node are adjacent, in an order that does not depend on the nodes' numbers.
  std::vector<Edge> edges{};
};

/// Explains why there is no path: only a limited set of nodes can be reached from the source, or
/// can reach the target, and the other end is not among them.
struct ReachableSet {
  /// This is true for the nodes reachable from the source, and false for those that can reach the
  /// target.
  bool of_source = true;
  /// An upper bound on the size of the set, not counting the source or target itself.
  std::size_t others = 0;
};

/// An older name for ReachableSet.
using Enclosure = ReachableSet;

/// Why the lists do not settle an inquiry, although none of them needs to be read further.
enum class Ambiguity : std::uint8_t {
  none,
  /// The source or the target lists a node whose own list leaves it out, and no change of the
  /// network explains that. The usual cause is an id that was typed in a form that lists do not
  /// use.
  contradiction,
  /// The target's id has a form that no list was seen to use, and there are no in-lists to check
  /// it.
  unlisted_id,
  /// The shortest known path leads through a node of which it is unknown whether it is a person.
  unvetted_node,
};

/// The result of one inquiry.
struct Answer {
  Status status = Status::undecided;
  /// The nodes from the source to the target, both included. If the status is `undecided`, it is
  /// either empty or a real path that was not proven to be as short as was asked for.
  std::vector<Node> path;
  /// No path is shorter than this.
  std::uint32_t lower_bound = 0;
  /// The requests that were made for this inquiry.
  std::uint64_t requests = 0;
  /// Why fetching was cut short, if it was.
  Stop stop = Stop::none;
  /// If a list that cannot be fetched completely kept the search from being conclusive, this is its
  /// state: `hidden`, `partial`, `gone` or `failed`.
  std::optional<ListState> obstacle;
  /// If the status is `not_found`, these two tell which node does not exist.
  bool source_missing = false;
  bool target_missing = false;
  /// If the source or target was not a name that the oracle can look up, this explains why and what
  /// to type instead. The status is then `undecided`.
  std::string refusal{};
  /// The date of the oldest fact that the answer may rest on, in milliseconds since 1970. It is
  /// empty if the oracle gives no dates.
  std::optional<std::int64_t> as_of{};
  /// The list that `obstacle` refers to or, for `gone`, the list that contains the gone node. Under
  /// Edges::mutual and Edges::either, it stands for both of its node's lists.
  std::optional<Query> obstacle_list{};
  /// If the status is `no_path`, this tells whether the source or the target is cut off, and how
  /// many nodes it can reach or be reached from.
  std::optional<ReachableSet> enclosure{};
  /// All shortest paths. It is set if RouteOptions::all_paths is true and the status is `found` or
  /// `no_path`.
  std::optional<PathSet> all{};
  /// Unless this is `none`, `obstacle` is `partial`, and `obstacle_list` belongs to the node in
  /// question: the one whose list leaves an end out, a listed node, or the unvetted node.
  Ambiguity ambiguity = Ambiguity::none;
  /// The date of the newest fact that the answer may rest on. It is set whenever `as_of` is.
  std::optional<std::int64_t> newest_fact{};

  /// The number of hops in `path`, or zero if it is empty.
  std::size_t length() const { return path.empty() ? 0 : path.size() - 1; }
  /// Whether a path was found and is proven to be the shortest.
  bool exact() const { return status == Status::found && lower_bound == length(); }
};

/// Asks for a path between two nodes, given by names that the oracle can resolve.
struct Inquiry {
  std::string source;
  std::string target;
};

/// The options of one call of Router::route_batch.
struct BatchOptions {
  /// The most requests that the batch may make. With Method::automatic, and neither `max_error` nor
  /// `all_paths`, the router plans how to spend those requests across all pairs, and delivers the
  /// answers at the end. In every other case it answers in order, and makes no more requests once
  /// the budget is spent.
  std::optional<std::uint64_t> budget;
  /// The number of randomly chosen unproven paths to check by exact search, in order to measure the
  /// error of the batch's answers.
  std::size_t audit = 0;
};

/// An estimate with its 95% confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// How accurate a batch's paths are. Proven ones have no error, and the others are judged by a
/// sample that is solved exactly. For a sampled pair whose distance could not be proven, the
/// intervals cover every distance between its bounds, which widens them. Each `value` assumes that
/// the best path the audit found is the shortest, and so is the best case.
struct AuditReport {
  /// The number of pairs in the sample. Proven paths fill it up if too few are unproven.
  std::size_t sampled = 0;
  std::size_t solved = 0;  ///< The number of sampled pairs whose error is known exactly.
  /// The fraction of the batch's paths that are shortest paths.
  Estimate exact_share;
  /// The mean number of hops by which a path is longer than the shortest.
  Estimate mean_error;
  std::uint64_t requests = 0;
  /// The number of sampled pairs that had a path and that the audit reached within the budget. If
  /// it is zero, the estimates mean nothing.
  std::size_t judged = 0;
  std::size_t proven = 0;    ///< The paths that were proven shortest without the audit.
  std::size_t unproven = 0;  ///< All other paths.
  std::size_t checked = 0;   ///< The unproven paths that the audit reached within the budget.
};

/// The result of Router::route_batch.
struct BatchReport {
  /// The number of answers delivered. It is less than the number of inquiries only if `stop` is
  /// `interrupted`, `refused` or `unavailable`.
  std::size_t answered = 0;
  Stop stop = Stop::none;
  /// This is set if BatchOptions::audit asked for an audit and the batch got that far.
  std::optional<AuditReport> audit;
};

/// Receives an inquiry's index in its batch, and its answer. The answer is valid only during the
/// call.
using AnswerSink = std::function<void(std::size_t, const Answer&)>;

class InquiryRunner;

/// Answers inquiries on a Network. A Router may be used by only one thread at a time, but any
/// number of Routers may share a Network.
///
/// Inquiries by the methods `e`, `h` and `m` run in parallel if they need no fetching or loading.
/// Their answers do not depend on what is cached, except that with a cache large enough to be
/// loaded node by node, a tie between two paths may be broken differently.
class Router {
 public:
  /// The network must outlive the router. Throws Error if the method is `e`, `h` or `m` and the
  /// network has no core or is directed, or if `all_paths` conflicts with the other options.
  explicit Router(Network& network, RouteOptions options = {});
  ~Router();
  Router(Router&&) noexcept;
  Router& operator=(Router&&) noexcept;

  /// Looks up the two names, and finds a path between their nodes.
  Answer route(const Inquiry& inquiry);

  /// Finds a path between two nodes that the oracle has already numbered, which avoids the lookup
  /// and a copy. The answer is valid until the next call on this Router.
  const Answer& route(Node source, Node target);

  /// Answers the inquiries, and passes the answers to `sink` in input order. Other threads that use
  /// the Network wait until the batch is done. The sink may call the oracle, but not the Network or
  /// its Routers.
  BatchReport route_batch(std::span<const Inquiry> inquiries, const AnswerSink& sink,
                          const BatchOptions& options = {});

  /// Returns the total time that this Router has spent on inquiries by name and in batches. It
  /// excludes loading, indexing, waiting for the oracle and the sink.
  double route_seconds() const;

 private:
  std::unique_ptr<InquiryRunner> runner_;
};

}  // namespace wormpath
