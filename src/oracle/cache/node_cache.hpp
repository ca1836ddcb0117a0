#pragma once

#include <string>
#include <unordered_map>
#include <unordered_set>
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
  /// up. A successor is described within the account that has moved to it, where the API does not
  /// say whether it has moved again.
  enum class Sighting { in_out_list, in_in_list, as_subject, as_successor };
  /// Whether the run may make requests.
  enum class Mode { online, offline };

  NodeCache(Tables& tables, const EndpointConfig& config, const Freshness& freshness, Mode mode);

  Mode mode() const { return mode_; }

  /// Stores the profile and returns its node, or nothing if the user has asked to forget the node.
  std::optional<Node> record(const Profile& profile, Sighting sighting, Date date);
  void set_state(Node node, Kind kind, Date date, std::optional<Node> target = std::nullopt);
  void mark_gone(Node node, Date date);
  /// Stores that the API knows nobody by this name. While that report is current, an entry in a
  /// list does not overrule it.
  void mark_name_unknown(const std::string& name, Timestamp reported_at);
  /// Records that the node is an ordinary page, if it is stored as a redirect.
  void mark_no_redirect(Node node, Date date);
  /// Records that this run cannot find out whether the node is a person. The node counts as
  /// unvetted until a reply settles that, but nothing is stored.
  void give_up_vetting(Node node);
  /// Whether the node is unvetted, and a request may yet settle that.
  bool awaits_vetting(Node node) const {
    return mode_ == Mode::online && is(node, Kind::unvetted) && !unvettable_.contains(node);
  }
  /// Whether an account has moved to this one, and no reply has said whether it moved on from here.
  bool is_unchecked_successor(Node node) const {
    return successors_.contains(node) && state(node) == nullptr;
  }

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

  /// Takes over the states that other processes have stored since the last call, and queues them as
  /// changes. It is quick if nobody else has written to the store.
  void catch_up();

  NodeFact fact_about(Node node) const;
  /// Reports every node that has a special state, and starts to queue changes.
  void report_states(const FactSink& sink);
  /// Reports the nodes whose state has changed since the last report.
  void report_changes(const FactSink& sink);
  std::vector<Node> gone() const;

 private:
  void erase_if_stored(const Profile& profile, Date date);
  /// Returns the stored lookup of the name, if this run made it, it found nobody and it is current.
  std::optional<NodeTable::PastLookup> current_absence(const std::string& name);
  void load_states(std::int64_t checked_since);
  void load_gone();
  void revive_if_seen(Node node, Sighting sighting);
  void update_state(Node node, const Profile& profile, Sighting sighting, Date date);
  /// Returns the node's kind even if it is older than `max_age`, or nothing if it has none.
  std::optional<Kind> stored_kind(Node node) const;
  void note_change(Node node);

  Tables& tables_;
  const EndpointConfig& config_;
  const Freshness& freshness_;
  Mode mode_;
  std::unordered_map<Node, StoredNodeState> states_;
  std::unordered_map<Node, Date> gone_;
  // This run does not use what is older than `max_age`, but a later run may. So a newer reply must
  // still replace it in the store.
  std::unordered_map<Node, Kind> stale_kinds_;
  std::unordered_set<Node> stale_gone_;
  std::unordered_set<Node> successors_;  ///< The nodes to which an account has moved.
  std::unordered_set<Node> unvettable_;
  std::unordered_set<std::string> unknown_names_;  ///< The names that this run did not find.
  std::vector<Node> erased_;
  std::uint64_t loaded_at_ = 0;  ///< The database's invalidation count when the states were loaded.
  std::optional<std::vector<Node>> changed_;  ///< Empty until `report_states` is called.
};

}  // namespace wormpath
