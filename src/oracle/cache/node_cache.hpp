#pragma once

#include <unordered_map>
#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/freshness.hpp"
#include "store/tables.hpp"

namespace wormpath {

/// The store's nodes as this run sees them: writes down what replies say of a node, and keeps the
/// changes of state until routing collects them.
class NodeCache {
 public:
  using Kind = StoredNodeState::Kind;
  /// Where a reply showed the node.
  enum class Sighting { in_out_list, in_in_list, as_subject };

  NodeCache(Tables& tables, const EndpointConfig& config, const Freshness& freshness);

  /// Empty if the node is one to be forgotten.
  std::optional<Node> record(const Profile& profile, Sighting sighting, Date date);
  void set_state(Node node, Kind kind, Date date, std::optional<Node> target = std::nullopt);
  void mark_gone(Node node, Date date);

  /// With an empty id if the node has been forgotten.
  Profile profile(Node node);
  bool has_current_counts(Node node) {
    return tables_.nodes.get(node).counted_at >= freshness_.current_since();
  }
  /// Null if nothing special is known.
  const StoredNodeState* state(Node node) const;
  bool is(Node node, Kind kind) const {
    return state(node) != nullptr && state(node)->kind == kind;
  }
  /// The node that this one has been merged into, or itself.
  Node canonical(Node node) const;
  /// Empty unless the node is known to be gone.
  std::optional<Date> gone_since(Node node) const;
  /// Those that were erased in this run, when a reply gave them a forgotten name.
  const std::vector<Node>& erased() const { return erased_; }

  NodeFact fact_about(Node node) const;
  /// Passes on every special state. From then on, changes are kept for `report_changes`.
  void report_states(const FactSink& sink);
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
  std::optional<std::vector<Node>> changed_;
};

}  // namespace wormpath
