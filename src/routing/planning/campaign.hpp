#pragma once

#include <tuple>
#include <vector>

#include "routing/router_state.hpp"

namespace wormpath {

/// A planned batch's pairs and purse, shared by the stages of the plan.
class Campaign {
 public:
  /// Lists that are fetched, or pairs that are worked on, at once. It is fixed, so that the plan
  /// is the same at any concurrency.
  static constexpr std::size_t group_size = 8;

  struct Pair {
    const Inquiry* names = nullptr;
    Ends ends;
    /// The last answer that was looked at; `found` only with a path that has been checked.
    Answer answer;
    bool settled = false;  ///< No request can improve the answer.

    Node source() const { return *ends.source.node; }
    Node target() const { return *ends.target.node; }
  };

  Campaign(RouterState& router, std::span<const Inquiry> inquiries);

  /// The pairs that are not settled, in input order, as of the last `review`.
  const std::vector<Pair*>& live() const { return live_; }
  /// Brings every live pair's answer up to date, for free.
  void review();
  /// Returns whether both ends are known now. Without `pay`, only names that lists have shown
  /// resolve.
  bool resolve(Pair& pair, bool pay);
  /// Exact search, charged to the pair.
  void prove(Pair& pair, std::uint32_t slack);
  /// Repeats are dropped.
  void fetch(std::vector<Node> nodes);
  void deliver(const RoutedSink& sink);

  std::uint64_t spent() const { return lists.requests() - start_; }
  /// Under the ceiling now in force; zero once anything has stopped the run.
  std::uint64_t left() const;
  Stop stop() const { return stop_; }
  /// Nodes that more lists name come first.
  auto rank(Node node) const {
    return std::tuple(known.neighbors(node).size(), lists.key(node), node);
  }

  NetworkState& network;
  ListCache& lists;
  KnownGraph& known;

 private:
  void note(Stop stop);
  void take(Pair& pair, const Answer& answer);

  RouterState& router_;
  std::vector<Pair> pairs_;
  std::vector<Pair*> live_;
  std::uint64_t start_;
  std::uint64_t budget_;
  Stop stop_ = Stop::none;
};

}  // namespace wormpath
