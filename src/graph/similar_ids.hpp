// Finds ids of a graph that a reader would take for the same name. They are different nodes, which
// can be why a path is missing, so the session tells the user about them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "graph/id_table.hpp"

namespace wormpath {

/// The groups of ids that are equal apart from some kinds of difference.
class SimilarIds {
 public:
  enum class Ignoring : std::uint8_t {
    /// Invisible characters, kinds and runs of spaces, and how accents are composed.
    invisible,
    /// All that `invisible` ignores, and also case, a leading "@" and the format of a number.
    spelling,
  };

  /// Reads every id once. `ids` must outlive this object.
  SimilarIds(const IdTable& ids, Ignoring ignoring);

  /// Returns the number of groups with more than one id.
  std::size_t count() const { return groups_.size(); }
  /// Returns a sentence that shows the first of the groups. `count` must not be zero.
  std::string describe_first() const;
  /// Returns a sentence about `typed` and an id that is similar to it but not equal, if there is
  /// one.
  std::optional<std::string> describe(std::string_view typed) const;

 private:
  const IdTable& ids_;
  Ignoring ignoring_;
  /// Maps the plain form of an id to its nodes, for the ids that are not in their plain form.
  std::unordered_map<std::string, std::vector<Node>> by_plain_form_;
  std::vector<std::string>
      groups_;  ///< The plain forms that several ids have, in the file's order.
};

}  // namespace wormpath
