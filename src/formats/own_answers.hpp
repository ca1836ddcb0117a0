#pragma once

#include <array>
#include <set>
#include <string>
#include <vector>

#include "formats/own_table.hpp"

namespace wormpath {

/// Interprets the current row of a table of answers, for the readers that take such a table as a
/// graph or as pairs. In CSV a path is written as "a > b", and in JSON as an array.
class OwnAnswers {
 public:
  using Path = std::vector<std::string>;
  struct NamedPath {
    Path ids;
    Path names;  ///< It is empty if the names cannot be told apart.
  };

  explicit OwnAnswers(OwnTable& table);

  /// Returns the paths of the row. Throws Error if ids that contain " > " make one ambiguous.
  std::vector<NamedPath> paths() const;
  /// Returns the ids that the source and the target stood for on an API. Each is "" if the row does
  /// not show that.
  std::array<std::string, 2> api_ids() const;
  /// Returns the API that gave the answer, or "" if the row does not say.
  std::string api() const { return table_.text(api_); }
  /// Whether the row only lists another shortest path for the pair of the row before it. Call it
  /// once for each row.
  bool continues_answer();

 private:
  /// Returns the nodes in a cell with a path, or nothing if the cell is empty or ambiguous.
  Path nodes_in(OwnTable::Column column) const;

  OwnTable& table_;
  std::array<OwnTable::Column, 2> ends_;
  std::array<OwnTable::Column, 2> end_ids_;
  OwnTable::Column path_;
  OwnTable::Column names_;
  OwnTable::Column length_;
  OwnTable::Column paths_;
  OwnTable::Column paths_names_;
  OwnTable::Column path_count_;
  OwnTable::Column api_;
  std::array<std::string, 2> listed_pair_;  ///< The pair of the previous row.
  std::set<std::string> listed_paths_;      ///< The paths of the rows that have answered it so far.
};

}  // namespace wormpath
