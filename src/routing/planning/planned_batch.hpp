#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "base/monitor.hpp"
#include "routing/search/prover.hpp"

namespace wormpath {

/// A planned batch's pairs and budget, shared by the stages of the plan.
class PlannedBatch {
 public:
  /// Whether looking up a name may cost requests. Names that lists have shown are free.
  enum class Lookups : std::uint8_t { free_only, may_request };

  struct Pair {
    const Inquiry* names = nullptr;
    Ends ends;
    /// The last answer that was looked at; `found` only with a path that has been checked.
    Answer answer;
    Reuse reuse{1, 1};
    bool finished = false;  ///< No request can improve the answer.

    Node source() const { return *ends.source.node; }
    Node target() const { return *ends.target.node; }
  };

  PlannedBatch(Gateway& gateway, const Monitor& progress, std::span<const Inquiry> inquiries);

  /// The pairs that are not finished, in input order, as of the last `review`.
  const std::vector<Pair*>& live() const { return live_; }
  /// Brings every live pair's answer up to date, for free.
  void review();
  /// Returns whether both ends are known now. Without `pay`, only names that lists have shown
  /// resolve.
  bool try_resolve(Pair& pair, Lookups lookups);
  /// Exact search, charged to the pair.
  void prove(Pair& pair, std::uint32_t slack);
  /// Where Knowledge::has_steps: looks for a shorter path. Returns what a further step is worth.
  double shorten(Pair& pair);
  /// Where one request looks many names up: does that for all, or as many as `requests` pay for.
  void resolve_together(std::uint64_t requests);
  /// Repeats are dropped.
  void fetch(std::vector<Node> nodes);
  /// So many nodes, or more if it takes more to fill a request.
  std::size_t group_size(std::size_t nodes) const {
    return std::max(nodes, gateway_.lists_at_once());
  }
  /// Adds the time that reading the answers takes to `seconds`.
  void deliver(const RoutedSink& sink, double& seconds);

  std::uint64_t spent() const { return budget.spent() - start_; }
  /// Under the ceiling now in force; zero once anything has stopped the run.
  std::uint64_t left() const;
  Stop stop() const { return stop_; }
  /// Nodes that more lists name come first.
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
