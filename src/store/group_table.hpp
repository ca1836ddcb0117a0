#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/store.hpp"

namespace wormpath {

/// A list of people that somebody keeps on the service, as far as it has been fetched.
struct StoredGroup {
  /// The id of the list of members if a lookup gave one, and else the id of the group's owner.
  std::string list;
  std::string title;
  /// The cursor of the next page, which is "" for the first. It is unset after the last page.
  std::optional<std::string> cursor = "";
  std::uint32_t pages = 0;
  std::uint64_t items = 0;   ///< The number of entries in those pages, including repeated ones.
  Timestamp fetched_at = 0;  ///< When the first reply about the group came.
};

/// Stores such lists in the tables `listed_groups` and `group_members`.
class GroupTable {
 public:
  explicit GroupTable(Store& store) : database_(store.database()) {}

  std::optional<StoredGroup> find(const std::string& address);
  void put(const std::string& address, const StoredGroup& group);

  /// Returns the members in the order in which they were added.
  std::vector<Node> members(const std::string& address);
  /// Returns whether the member is new.
  bool try_add_member(const std::string& address, Node node);
  void clear_members(const std::string& address);

  /// Deletes the groups that have the text in their address, list or cursor, as those of the person
  /// with that name or id do.
  void erase_naming(const std::string& text);
  /// Removes the node from every group.
  void erase_member(Node node);

 private:
  Database& database_;
};

}  // namespace wormpath
