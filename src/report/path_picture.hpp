// Turns paths into the boxes and lines of a Picture.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "report/picture.hpp"
#include "wormpath/present.hpp"

namespace wormpath {

/// The nodes and edges of several paths, up to as many nodes as a picture can hold.
class PathUnion {
 public:
  /// With `merged`, an edge that two paths cross in opposite directions becomes one line.
  enum class Directions { kept, merged };

  explicit PathUnion(Directions directions) : directions_(directions) {}

  /// Adds a node that is to be drawn even if no path reaches it. Returns false if there is no room.
  bool try_add(Node node) { return try_add({&node, 1}, Proof::shortest); }
  /// Adds the answer's listed paths, or its one path, and returns how many there was room for.
  std::size_t add_paths(const Answer& answer);

  /// Returns the nodes in the order in which they were added.
  const std::vector<Node>& nodes() const { return nodes_; }
  /// Returns where a node stands on the first path that had it. `position` is an index of `nodes`.
  std::uint32_t hop_of(std::size_t position) const { return hops_[position]; }
  /// Returns the edges, whose ends are indexes of `nodes`.
  std::vector<Picture::Line> lines() const;

 private:
  enum class Proof { shortest, unproven };

  bool try_add(std::span<const Node> path, Proof proof);

  Directions directions_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> hops_;
  std::map<Node, std::size_t> positions_;
  /// For each edge, whether any path through it is proven shortest.
  std::map<std::pair<std::size_t, std::size_t>, bool> is_proven_;
};

/// Labels nodes for a picture or a report that may be published. Whoever asks not to be shown to
/// the public gets a placeholder such as "unnamed 1", and so does anybody for whom that is not
/// known.
class PublicNames {
 public:
  explicit PublicNames(Directory directory) : directory_(std::move(directory)) {}

  std::string label(Node node);
  /// Returns a box with the node's label and, unless its name is withheld, the link to its profile.
  Picture::Box box(Node node, std::uint32_t layer);
  /// Whether a name has been withheld only because the person's wish is not known.
  bool some_were_unchecked() const { return some_unchecked_; }

 private:
  Directory directory_;
  std::map<Node, std::size_t> placeholder_numbers_;
  bool some_unchecked_ = false;
};

/// Returns a picture of an answer's paths, with a layer for each hop. The caller gives it a title.
Picture path_picture(const Answer& answer, const PathUnion& paths, PublicNames& names);

}  // namespace wormpath
