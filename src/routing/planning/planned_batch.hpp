#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "base/monitor.hpp"
#include "routing/search/prover.hpp"

namespace wormpath {

/// The pairs and the budget of a batch whose budget is spread over all of its pairs, instead of
/// being spent in input order. Every stage of the plan (see Planner) fetches through it.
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
    bool started = false;   ///< Whether the plan has begun to search for its path.
    /// The requests that the pair's turns were allowed since its path last changed.
    std::uint64_t fruitless = 0;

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
  /// Updates one pair's answer from what is known. It makes no request.
  void refresh(Pair& pair);
  /// Resolves the pair's names, and returns whether both of its nodes are known now.
  bool try_resolve(Pair& pair, Lookups lookups);
  /// Runs exact search until the pair's path is proven to be within `slack` hops of the shortest,
  /// and charges the requests to it.
  void prove(Pair& pair, std::uint32_t slack);
  /// Searches for a first or a shorter path, or for the proof that there is none, and returns as
  /// soon as it has one.
  void improve(Pair& pair);
  /// Fetches the counts of the nodes. The source must offer that step.
  void count(std::span<const Node> nodes);
  void fetch(std::span<const Query> queries) { note(gateway_.fetch(queries)); }
  /// Frees memory if the cache is full. No span of Knowledge may be kept across this call.
  void evict_if_due();
  /// Carries out steps that serve many pairs. Knowledge::has_steps must hold.
  void take(std::span<const Step> steps) { note(gateway_.take(steps)); }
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
  void keep(Pair& pair, const Answer& answer);
  void shorten(Pair& pair);
  bool resolve_pair(Pair& pair, Lookups lookups);
  /// If the pair needs a request for its names or their counts, makes that request and fills it
  /// with those of the next pairs.
  void look_ahead(Pair& pair);
  /// Returns the unfinished pairs from `first` onwards, as far as they have `most_ends` names.
  std::vector<Pair*> pairs_from(Pair& first, std::size_t most_ends);

  Gateway& gateway_;
  Prover prover_;
  std::vector<Pair> pairs_;
  std::vector<Pair*> live_;
  std::uint64_t start_;
  std::uint64_t granted_;
  Stop stop_ = Stop::none;
};

}  // namespace wormpath
