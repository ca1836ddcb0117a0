#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <vector>

#include "report/picture.hpp"
#include "wormpath/present.hpp"

namespace wormpath {

/// The union of as many paths as a picture holds.
class PathUnion {
 public:
  explicit PathUnion(bool keeps_direction) : keeps_direction_(keeps_direction) {}

  bool add(std::span<const Node> path, bool proven) {
    const auto fresh =
        std::ranges::count_if(path, [&](Node node) { return !places.contains(node); });
    if (!nodes.empty() && nodes.size() + static_cast<std::size_t>(fresh) > Picture::most_boxes)
      return false;
    for (std::size_t hop = 0; hop < path.size(); ++hop) {
      if (places.emplace(path[hop], nodes.size()).second) {
        nodes.push_back(path[hop]);
        hops.push_back(static_cast<std::uint32_t>(hop));
      }
      if (hop == 0) continue;
      std::pair ends(places[path[hop - 1]], places[path[hop]]);
      if (!keeps_direction_ && ends.first > ends.second) std::swap(ends.first, ends.second);
      is_proven_[ends] = is_proven_[ends] || proven;
    }
    return true;
  }

  std::vector<Picture::Line> lines() const {
    std::vector<Picture::Line> all;
    all.reserve(is_proven_.size());
    for (const auto& [ends, proven] : is_proven_) all.push_back({ends.first, ends.second, !proven});
    return all;
  }

  std::vector<Node> nodes;
  std::vector<std::uint32_t> hops;
  std::map<Node, std::size_t> places;

 private:
  bool keeps_direction_;
  std::map<std::pair<std::size_t, std::size_t>, bool> is_proven_;
};

/// Names nodes for the public. Whoever asks not to be shown is unnamed, and so is anybody of whom
/// that is not known.
class PublicNames {
 public:
  explicit PublicNames(const Directory& directory) : directory_(directory) {}

  std::string label(Node node);
  Picture::Box box(Node node, std::uint32_t layer, bool chosen);
  bool some_were_unchecked() const { return some_unchecked_; }

 private:
  const Directory& directory_;
  std::map<Node, std::size_t> unnamed_;  ///< Numbered, so that they can be told apart.
  bool some_unchecked_ = false;
};

/// Adds the answer's paths to `shown`, and returns how many it had room for.
std::size_t gather_paths(const Answer& answer, PathUnion& shown);

/// Of those paths, in layers. It has no title yet.
Picture path_picture(const Answer& answer, const PathUnion& shown, PublicNames& names);

}  // namespace wormpath
