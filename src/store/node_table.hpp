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

struct NodeRecord {
  std::string id;                                      ///< Empty for a forgotten node.
  std::string name;                                    ///< Empty if unknown.
  std::array<std::optional<std::uint64_t>, 2> counts;  ///< Of its lists, by Direction.
  /// When the name and the counts were last seen, to within an hour; zero if that is not known.
  Timestamp named_at = 0;
  Timestamp counted_at = 0;
  std::uint32_t flags = 0;

  bool operator==(const NodeRecord&) const = default;

  /// The numbers are stored, so they never change.
  enum Flag : std::uint32_t {
    hides_lists = 1,
    shows_lists = 2,
    is_no_redirect = 4,
    is_discreet = 8,
    is_not_discreet = 16
  };
};

/// Ids, names and past lookups. A node's number is its row's, so it is the same in every process.
class NodeTable {
 public:
  struct PastLookup {
    std::optional<Node> node;  ///< Empty: the service knows no such name.
    Timestamp fetched_at = 0;
    std::optional<ListState> obstacle;  ///< Instead: it knows too little, or will not tell.
  };

  struct NameRules {
    bool unique = false;  ///< A name that is seen on one node is taken from any other.
    bool ignore_case = false;
  };

  NodeTable(Store& store, NameRules rules);

  /// Adds the node, or updates what the record tells of it. Empty if it has been forgotten.
  /// What has not changed gets a new date only if its old one is before `restamp_before`.
  std::optional<Node> put(const NodeRecord& record, Timestamp refresh_dates_before = 0);
  NodeRecord get(Node node);
  /// Empty if it has no counts, which is quick to tell.
  std::optional<NodeRecord> get_if_counted(Node node);
  /// Zero if there is none.
  Node highest() { return static_cast<Node>(highest_node_in(database_)); }
  std::optional<Node> find_id(const std::string& id);
  /// Empty if no node has that name, or several do.
  std::optional<Node> find_name(const std::string& name);
  /// The same, by the names that nodes have had.
  std::optional<Node> find_former_name(const std::string& name);
  /// Its id, and every name that it has had or been looked up by.
  std::vector<std::string> spellings(Node node);
  /// By its id or, where names are unique, by its name.
  bool is_forgotten(const NodeRecord& record) const;

  std::optional<PastLookup> find_lookup(const std::string& typed);
  /// Takes the name from any other node that still has it.
  void put_lookup(const std::string& typed, const PastLookup& lookup);

  /// Keeps out, from now on, whoever has that id or that name.
  void keep_out(const NodeRecord& record);
  /// Erases the node's row, whose number stays taken, and keeps its id and name out. Its former
  /// names may be other people's by now, so they are only never stored as lookups again.
  void erase(Node node);
  void erase_lookups(const std::string& typed);

 private:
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
  // For lists of bare ids. Most were met before, and asking SQLite takes ten times longer.
  IdTable recent_ids_;
  std::vector<Node> recent_nodes_;
  std::uint64_t recent_rollback_count_ = 0;  ///< The database's count of rollbacks.
};

}  // namespace wormpath
