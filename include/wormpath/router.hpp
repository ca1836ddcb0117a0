// Router: answers path inquiries, singly or in batches.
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

enum class Method : std::uint8_t {
  automatic,  ///< Fetches as `e` does if there is a core, else as `exact`; uses every known edge.
  exact,      ///< Bidirectional search, until the path is proven shortest.
  e,          ///< WormHole E: through the core, between the nearest entry nodes.
  h,          ///< WormHole H: through the core, between the entry nodes of highest degree.
  m,          ///< WormHole M: the lengths of `h`, from a label index of the core.
};

struct RouteOptions {
  Method method = Method::automatic;
  /// Fetch until the answer is proven to be within this many hops of the shortest.
  std::optional<std::uint32_t> max_error;
  /// Replaces the search inside the core.
  CoreSolverFactory core_solver;
  /// Find every shortest path, by exact search; see Answer::all. It does not go with `e`, `h`, `m`
  /// or a `max_error` above zero, and a batch's budget is not planned.
  bool all_paths = false;
  std::size_t max_paths = 100;  ///< Of those, how many to list.
};

enum class Status : std::uint8_t {
  found,
  no_path,    ///< Proven.
  not_found,  ///< One of the two nodes does not exist.
  undecided,
};

/// The known paths that are as short as an answer's.
struct PathSet {
  struct Waypoint {
    Node node = 0;
    std::uint32_t hop = 0;  ///< From the source.
    double share = 0;       ///< Of the paths, listed or not, that pass through it.
  };
  std::string count = "0";  ///< In decimal digits, since no integer type holds every such number.
  bool complete =
      false;  ///< It is proven that they are the shortest, and that there are no others.
  std::vector<std::vector<Node>> paths{};  ///< The first is Answer::path.
  std::vector<Waypoint> waypoints{};       ///< All between the ends, the largest share first.
};

/// Why there is no path: all the ways out of the source, or into the target, end among a few nodes.
struct ReachableSet {
  bool of_source = true;
  std::size_t others = 0;  ///< At most so many besides that end.
};

/// An older name for ReachableSet.
using Enclosure = ReachableSet;

struct Answer {
  Status status = Status::undecided;
  /// From source to target. When undecided: a path that was not proven as short as was asked
  /// for, or empty.
  std::vector<Node> path;
  /// No path is shorter than this.
  std::uint32_t lower_bound = 0;
  std::uint64_t requests = 0;
  /// Set if fetching was cut short.
  Stop stop = Stop::none;
  /// Set if a list that is `hidden`, `partial`, `gone` or `failed` kept the search from being
  /// conclusive.
  std::optional<ListState> obstacle;
  /// With `not_found`: which of the ends is unknown.
  bool source_missing = false;
  bool target_missing = false;
  /// When undecided: why an end, as it was typed, could not be looked up.
  std::string refusal{};
  /// The date of the oldest fact that the answer may rest on, in milliseconds since 1970. Empty if
  /// the oracle gives no dates.
  std::optional<std::int64_t> as_of{};
  /// With `obstacle`: the list in the way or, for `gone`, the one that names such a node. Under
  /// `mutual` and `either`, it stands for both of the node's lists.
  std::optional<Query> obstacle_list{};
  std::optional<ReachableSet> enclosure{};  ///< With `no_path`.
  std::optional<PathSet> all{};  ///< With RouteOptions::all_paths, unless undecided or not found.

  std::size_t length() const { return path.empty() ? 0 : path.size() - 1; }
  bool exact() const { return status == Status::found && lower_bound == length(); }
};

struct Inquiry {
  std::string source;
  std::string target;
};

struct BatchOptions {
  /// With Method::automatic and no `max_error`, the spend is planned to make the most of this many
  /// requests, and the answers come at the end. Other methods stop when it is spent.
  std::optional<std::uint64_t> budget;
  /// Afterwards, solve this many randomly chosen pairs exactly, to measure the answers' error.
  std::size_t audit = 0;
};

/// An estimate with its 95% confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// A pair that cannot be proven counts with its bounds, which widens the intervals. Each `value`
/// goes by the shortest path that the audit found, and so is the best case.
struct AuditReport {
  std::size_t sampled = 0;
  std::size_t solved = 0;  ///< Proven exactly.
  Estimate exact_share;
  Estimate mean_error;
  std::uint64_t requests = 0;
  /// Those that had a path, and were reached within the budget. Zero: no estimates.
  std::size_t judged = 0;
};

struct BatchReport {
  std::size_t answered =
      0;  ///< Fewer than all only if `stop` is interrupted, refused or unavailable.
  Stop stop = Stop::none;
  std::optional<AuditReport> audit;
};

/// Gets the inquiry's position and its answer, which is valid during the call.
using AnswerSink = std::function<void(std::size_t, const Answer&)>;

class InquiryRunner;

/// Holds the scratch space of one thread; any number may share a Network. Inquiries by `e`, `h` and
/// `m` that need no fetch run in parallel, and their answers do not depend on what is cached,
/// except that on a cache that is read node by node, a tie between two paths may go the other way.
class Router {
 public:
  /// The network must outlive the router. Throws Error if the method needs a core and there is
  /// none, or the network is directed.
  explicit Router(Network& network, RouteOptions options = {});
  ~Router();
  Router(Router&&) noexcept;
  Router& operator=(Router&&) noexcept;

  Answer route(const Inquiry& inquiry);

  /// The fast form, for nodes that the oracle has handed out. The answer is valid until the next
  /// call.
  const Answer& route(Node source, Node target);

  /// Answers in input order. Other threads wait until it is done; the sink may use the oracle, but
  /// not the Network.
  BatchReport route_batch(std::span<const Inquiry> inquiries, const AnswerSink& sink,
                          const BatchOptions& options = {});

  /// Time spent routing by name and in batches, without loading, indexing, waiting or the sink.
  double route_seconds() const;

 private:
  std::unique_ptr<InquiryRunner> runner_;
};

}  // namespace wormpath
