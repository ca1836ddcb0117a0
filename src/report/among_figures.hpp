// The picture and the table of distances in the report of every pair among some names.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "report/report_page.hpp"

namespace wormpath {

/// The ends of a batch's inquiries, by the names that were typed for them.
using TypedEnds = std::unordered_map<std::string, Node>;

/// The edges of the paths of many answers, up to a number that no picture could show anyway.
class PathEdgeUnion {
 public:
  /// Adds the edges of all of the answer's known shortest paths. It must have a path.
  void add(const Answer& answer);

  /// Returns the edges between the given nodes, whose ends are positions in `nodes`.
  std::vector<Picture::Line> lines_between(std::span<const Node> nodes,
                                           const OracleTraits& traits) const;
  /// Returns the number of answers that there was no room for.
  std::uint64_t left_out() const { return left_out_; }

 private:
  /// For each edge, whether any path through it is proven shortest.
  std::map<std::pair<Node, Node>, bool> is_proven_;
  std::uint64_t left_out_ = 0;
};

/// The nodes that the picture has room for.
struct AmongNodes {
  std::vector<Node> nodes;
  std::size_t asked = 0;     ///< This many of the first nodes are those of the names.
  std::size_t left_out = 0;  ///< The number of nodes that there is no room for.
};

/// Chooses the nodes of the names, and then the first of `between`, which ranks the other nodes.
AmongNodes choose_among_nodes(const DistanceTable& distances, const TypedEnds& ends,
                              std::span<const Node> between);

void add_among_picture(const AmongNodes& chosen, const PathEdgeUnion& edges,
                       const Circumstances& circumstances, const std::string& title,
                       ReportPage& page);

/// Returns a table without rows if there are too many names for one.
ReportTable distance_table(const DistanceTable& distances, const TypedEnds& ends, ReportPage& page);

}  // namespace wormpath
