#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/id_table.hpp"
#include "store/negative_cache.hpp"
#include "store/node_bound.hpp"
#include "store/store.hpp"
#include "store/tombstones.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// One row of the table `nodes`.
struct NodeRecord {
  std::string id;    ///< Empty for a forgotten node.
  std::string name;  ///< Empty if unknown.
  /// The lengths of its lists as the API reports them, indexed by Direction.
  std::array<std::optional<std::uint64_t>, 2> counts;
  /// When the name and the counts were last seen, to within an hour, or zero if that is not known.
  Timestamp named_at = 0;
  Timestamp counted_at = 0;
  std::uint32_t flags = 0;                    ///< A combination of Flag values.
  std::optional<std::string> display_name{};  ///< It is "" if the node is known to have none.

  bool operator==(const NodeRecord&) const = default;

  /// A property has a flag for each answer, so that it can also be unknown. A discreet user has
  /// asked not to be shown in pictures. The numbers are stored, so they must never change.
  enum Flag : std::uint32_t {
    hides_lists = 1,
    shows_lists = 2,
    is_no_redirect = 4,
    is_discreet = 8,
    is_not_discreet = 16
  };
};

/// Maps ids and names to node numbers, and caches the results of looking up names. A node's number
/// is its SQL row id, so it is the same in every process.
class NodeTable {
 public:
  /// The cached result of looking up a name that a user typed.
  struct PastLookup {
    std::optional<Node> node;  ///< Empty if the lookup found no node.
    Timestamp fetched_at = 0;
    /// Set if no node was found because the service could not or would not say. Without it, an
    /// empty `node` means that the name does not exist.
    std::optional<ListState> obstacle;
  };

  struct NameRules {
    /// Whether names are unique, so that a name seen on one node is removed from any other.
    bool unique = false;
    bool ignore_case = false;
  };

  NodeTable(Store& store, NameRules rules);

  NameRules name_rules() const { return {unique_names_, ignore_case_}; }

  /// Adds the node, or updates it with the fields that `record` has. Returns nothing if the node
  /// has been forgotten. To save writes, an unchanged field gets a new date only if its old date is
  /// before `refresh_dates_before`.
  std::optional<Node> put(const NodeRecord& record, Timestamp refresh_dates_before = 0);
  NodeRecord get(Node node);
  /// Returns the record only if it has counts. A negative answer is cached.
  std::optional<NodeRecord> get_if_counted(Node node);
  /// Returns the highest node number, or zero if there are no nodes.
  Node highest() { return static_cast<Node>(highest_node_in(database_)); }
  std::optional<Node> find_id(const std::string& id);
  /// Returns nothing unless exactly one node has that name.
  std::optional<Node> find_name(const std::string& name);
  /// Returns nothing unless exactly one node used to have that name.
  std::optional<Node> find_former_name(const std::string& name);
  /// Returns the node's id, and every name that it has had or has been looked up by.
  std::vector<std::string> spellings(Node node);
  /// Whether the record's id is that of a forgotten node or, where names are unique, its name is.
  bool is_forgotten(const NodeRecord& record) const;

  std::optional<PastLookup> find_lookup(const std::string& typed);
  /// Caches a lookup. Where names are unique, it also removes the name from any other node.
  void put_lookup(const std::string& typed, const PastLookup& lookup);

  /// Prevents any node with the record's id, or with its name where names are unique, from being
  /// stored from now on.
  void add_tombstones(const NodeRecord& record);
  /// Blanks the node's row, whose number is never reused, and prevents its id and name from being
  /// stored again. Its former names may belong to other people by now, so they are only barred from
  /// the cache of lookups.
  void erase(Node node);
  /// Deletes the cached lookups of that text, and every record of it as a former name.
  void erase_lookups(const std::string& typed);

 private:
  /// Returns the number of the node with that id, adding the node if it is new.
  std::optional<Node> number(const std::string& id);
  Node insert(const NodeRecord& record);
  void update(Node node, const NodeRecord& old, const NodeRecord& record,
              Timestamp refresh_dates_before);
  void rename(Node node, const std::string& old_name, const std::string& new_name);
  void remove_name_from_others(const std::string& name, std::optional<Node> except);

  Database& database_;
  NegativeCache without_counts_;
  bool unique_names_;
  bool ignore_case_;
  Tombstones tombstones_;
  // A cache for lists whose items are only ids. Most ids have been seen before, and asking SQLite
  // takes ten times longer.
  IdTable recent_ids_;
  std::vector<Node> recent_nodes_;
  /// The value of `Database::rollbacks` for which the cache of ids is valid.
  std::uint64_t recent_rollback_count_ = 0;
};

}  // namespace wormpath
