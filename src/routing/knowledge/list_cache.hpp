#pragma once

#include <array>
#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "routing/knowledge/arena.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// The lists that the oracle has delivered, and what they cost. Spans stay valid for good.
/// The const members may run in parallel with each other.
class ListCache {
 public:
  struct Delivery {
    Query query;
    std::uint32_t requests;
  };

  explicit ListCache(NodeOracle& oracle);

  /// Fetches those of `wanted` that are fetchable. They must be distinct.
  Stop fetch(std::span<const Query> wanted, std::span<const Query> upcoming = {});
  Stop fetch(Query query) { return fetch({&query, 1}); }
  std::vector<Resolved> resolve(std::span<const std::string> names,
                                Direction needed = Direction::out);
  /// Takes in all that the oracle has cached, the first time that it is called.
  void load_cached();
  /// Makes room for a node that no list may have named yet.
  void admit(Node node) {
    if (node >= node_count_) grow(node);
  }
  /// For a list that other lists have shown not to be what it claimed.
  void mark_hidden(Query query) { set_state(query, ListState::hidden); }

  std::optional<ListState> state(Query query) const {
    const std::uint8_t code = states_[side(query)][query.node];
    return code == never_fetched ? std::nullopt : std::optional(static_cast<ListState>(code));
  }
  /// Whether asking the oracle could bring more.
  bool fetchable(Query query) const {
    const auto known = state(query);
    return !known || known == ListState::unfinished;
  }
  /// Whether the node may have edges that its list has not shown.
  bool open(Query query) const {
    const auto known = state(query);
    return known != ListState::complete && (known != ListState::gone || !traits_.lists_gone_nodes);
  }
  bool gone(Node node) const { return state({node}) == ListState::gone; }
  bool any_gone() const { return any_gone_; }
  std::span<const Node> neighbors(Query query) const {
    const Node* list = lists_[side(query)][query.node];
    return list == nullptr ? std::span<const Node>() : std::span(list + 1, list[0]);
  }
  /// Starts to bring what is kept about a node into the processor's cache.
  void prefetch(Node node) const {
    __builtin_prefetch(&states_[0][node]);
    __builtin_prefetch(&lists_[0][node]);
  }
  /// A hash of the node's id, for ties that must not depend on how nodes are numbered.
  std::uint64_t key(Node node) const;

  /// Every node below this may be asked about.
  std::size_t node_count() const { return node_count_; }
  /// Lists, oldest first. `load_cached` reorders it; after that it only grows.
  const std::vector<Delivery>& journal() const { return journal_; }
  const OracleTraits& traits() const { return traits_; }
  NodeOracle& oracle() { return oracle_; }

  std::uint64_t requests() const { return requests_; }
  /// Fetching stops with Stop::budget once `requests()` has reached this.
  std::uint64_t request_ceiling() const { return ceiling_; }
  void set_request_ceiling(std::uint64_t ceiling) { ceiling_ = ceiling; }
  std::uint64_t allowance() const {
    return ceiling_ == unlimited ? unlimited : ceiling_ - std::min(ceiling_, requests_);
  }
  /// Time spent inside a remote oracle.
  double waiting_seconds() const { return waiting_seconds_; }

 private:
  static constexpr std::uint8_t never_fetched = 0xff;

  std::size_t side(Query query) const {
    return static_cast<std::size_t>(traits_.directed && query.direction == Direction::in);
  }
  void set_state(Query query, ListState state) {
    states_[side(query)][query.node] = static_cast<std::uint8_t>(state);
  }
  void take(const List& list);
  void grow(Node highest);

  NodeOracle& oracle_;
  OracleTraits traits_;
  ListSink sink_;
  Arena arena_;
  std::size_t node_count_ = 0;
  std::array<std::vector<std::uint8_t>, 2> states_;
  std::array<std::vector<const Node*>, 2> lists_;  ///< Each points at its length, then its nodes.
  std::vector<Delivery> journal_;
  std::vector<Query> missing_;
  mutable std::vector<std::uint64_t> keys_;  ///< Zero until first asked for.
  mutable std::mutex id_mutex_;
  std::uint64_t requests_ = 0;
  std::uint64_t ceiling_ = unlimited;
  double waiting_seconds_ = 0;
  bool loaded_cached_ = false;
  bool any_gone_ = false;
};

/// Lowers a cache's request ceiling for a scope.
class SpendingLimit {
 public:
  SpendingLimit(ListCache& lists, std::uint64_t further_requests)
      : lists_(lists), previous_(lists.request_ceiling()) {
    if (further_requests < lists.allowance())
      lists.set_request_ceiling(lists.requests() + further_requests);
  }
  ~SpendingLimit() { lists_.set_request_ceiling(previous_); }
  SpendingLimit(const SpendingLimit&) = delete;
  SpendingLimit& operator=(const SpendingLimit&) = delete;

 private:
  ListCache& lists_;
  std::uint64_t previous_;
};

}  // namespace wormpath
