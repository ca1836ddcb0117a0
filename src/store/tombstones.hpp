#pragma once

#include <cstdint>
#include <string>
#include <unordered_set>

#include "store/sqlite.hpp"

namespace wormpath {

/// The ids and names of forgotten nodes, which NodeTable must not store again. Only their hashes
/// are kept, in the table `forgotten`, which is read once when the store is opened.
class Tombstones {
 public:
  /// Ids are compared exactly, and names without regard to ASCII case.
  enum class Kind {
    id,           ///< No node with this id may be stored.
    name,         ///< No node with this name may be stored.
    former_name,  ///< No lookup of this text may be stored, though a node may now have the name.
  };

  explicit Tombstones(Database& database);

  /// Does nothing if `text` is empty.
  void add(Kind kind, const std::string& text);
  bool contains(Kind kind, const std::string& text) const;

 private:
  Database& database_;
  std::unordered_set<std::int64_t> hashes_;
};

}  // namespace wormpath
