#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "base/monitor.hpp"
#include "routing/search/prover.hpp"

namespace wormpath {

/// The pairs and the budget of a batch whose budget is spread over all of its pairs, instead of
/// being spent in input order. Every stage of the plan (see `spend_by_plan`) fetches through it.
class PlannedBatch {
 public:
  /// Whether looking up a name may cost requests. A name that has appeared in a fetched list costs
  /// none.
  enum class Lookups : std::uint8_t { free_only, may_request };

  struct Pair {
    const Inquiry* names = nullptr;
    Ends ends;
    /// The latest answer. Its status is `found` only if its path has been verified.
    Answer answer;
    Reuse reuse{1, 1};
    bool finished = false;  ///< Whether no further request can improve the answer.

    Node source() const { return *ends.source.node; }
    Node target() const { return *ends.target.node; }
  };

  PlannedBatch(Gateway& gateway, const Monitor& progress, std::span<const Inquiry> inquiries);

  /// The pairs that are not finished, in input order, as of the last `review`.
  const std::vector<Pair*>& live() const { return live_; }
  /// Counts the pairs whose latest answer is undecided, or is a path that is not proven shortest.
  std::size_t unproven() const;
  /// Updates the answer of every unfinished pair from what is known. It makes no request.
  void review();
  /// Resolves the pair's names, and returns whether both of its nodes are known now.
  bool try_resolve(Pair& pair, Lookups lookups);
  /// Runs exact search until the pair's path is proven to be within `slack` hops of the shortest,
  /// and charges the requests to it.
  void prove(Pair& pair, std::uint32_t slack);
  /// Looks for a shorter path, and returns a score for how likely a further request is to find one.
  /// Knowledge::has_steps must hold.
  double shorten(Pair& pair);
  /// If one request can look up many names, looks up those of all pairs, or as many as `requests`
  /// allow.
  void resolve_together(std::uint64_t requests);
  /// Fetches the nodes' lists, highest `rank` first. A node may be given more than once.
  void fetch(std::vector<Node> nodes);
  /// Returns `nodes`, or more if it takes more to fill a request.
  std::size_t group_size(std::size_t nodes) const {
    return std::max(nodes, gateway_.lists_at_once());
  }
  /// Passes every pair's final answer to `sink`, and adds the time spent computing the answers to
  /// `seconds`.
  void deliver(const RoutedSink& sink, double& seconds);

  std::uint64_t spent() const { return budget.spent() - start_; }
  /// The requests left under the current SpendingLimit. It is zero once anything has stopped the
  /// run.
  std::uint64_t left() const;
  Stop stop() const { return stop_; }
  /// A sort key that is higher for a node with more known edges.
  auto rank(Node node) const {
    return std::tuple(knowledge.graph().edges(node).size(), knowledge.keys().of(node), node);
  }

  const Monitor& monitor;
  Knowledge& knowledge;
  Budget& budget;

 private:
  void note(Stop stop);
  void evict_if_due();
  void take(Pair& pair, const Answer& answer);

  Gateway& gateway_;
  Prover prover_;
  std::vector<Pair> pairs_;
  std::vector<Pair*> live_;
  std::uint64_t start_;
  std::uint64_t granted_;
  Stop stop_ = Stop::none;
};

}  // namespace wormpath
