#pragma once

#include <unordered_map>
#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/freshness.hpp"
#include "store/tables.hpp"

namespace wormpath {

/// A chain of redirects or moved accounts is followed for at most this many hops, as it may loop.
inline constexpr int most_redirect_hops = 8;

/// Stores what replies say about nodes, and keeps their special states (gone, merged, redirect and
/// so on) in memory. It also queues changes of state until they are reported to routing.
class NodeCache {
 public:
  using Kind = StoredNodeState::Kind;
  /// Where a reply showed the node. The subject is the owner of a list, or a node that was looked
  /// up.
  enum class Sighting { in_out_list, in_in_list, as_subject };

  NodeCache(Tables& tables, const EndpointConfig& config, const Freshness& freshness);

  /// Stores the profile and returns its node, or nothing if the user has asked to forget the node.
  std::optional<Node> record(const Profile& profile, Sighting sighting, Date date);
  void set_state(Node node, Kind kind, Date date, std::optional<Node> target = std::nullopt);
  void mark_gone(Node node, Date date);

  /// The id in the result is empty if the node has been forgotten.
  Profile profile(Node node);
  bool has_current_counts(Node node) {
    return tables_.nodes.get(node).counted_at >= freshness_.current_since();
  }
  /// Returns null if the node has no special state.
  const StoredNodeState* state(Node node) const;
  bool is(Node node, Kind kind) const {
    return state(node) != nullptr && state(node)->kind == kind;
  }
  /// Returns the node that this one has been merged into, or else the node itself.
  Node canonical(Node node) const;
  /// Returns when the node was found to be gone, or nothing if it is not known to be gone.
  std::optional<Date> gone_since(Node node) const;
  /// Returns the nodes that this run erased because a reply showed them under a forgotten name.
  const std::vector<Node>& erased() const { return erased_; }

  NodeFact fact_about(Node node) const;
  /// Reports every node that has a special state, and starts to queue changes.
  void report_states(const FactSink& sink);
  /// Reports the nodes whose state has changed since the last report.
  void report_changes(const FactSink& sink);
  std::vector<Node> gone() const;

 private:
  void erase_if_stored(const Profile& profile, Date date);
  void update_state(Node node, const Profile& profile, Date date);
  void note_change(Node node);

  Tables& tables_;
  const EndpointConfig& config_;
  const Freshness& freshness_;
  std::unordered_map<Node, StoredNodeState> states_;
  std::unordered_map<Node, Date> gone_;
  std::vector<Node> erased_;
  std::optional<std::vector<Node>> changed_;  ///< Empty until `report_states` is called.
};

}  // namespace wormpath
