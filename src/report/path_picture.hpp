// Turns the paths of one answer into the boxes and lines of a Picture.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "report/picture.hpp"
#include "report/public_names.hpp"
#include "wormpath/present.hpp"

namespace wormpath {

/// The part of an answer's paths, listed or not, that a picture has room for. It has the nodes with
/// the largest shares, and a whole path through each of them.
struct PicturedPaths {
  std::vector<Node> nodes;           ///< The ends come first.
  std::vector<std::uint32_t> hops;   ///< Each node's distance from the source.
  std::vector<Picture::Line> lines;  ///< Their ends are positions in `nodes`.
  std::size_t left_out = 0;          ///< The number of nodes that there is no room for.
  double largest_share_left_out = 0;
};

PicturedPaths pictured_paths(const Answer& answer);

/// Returns a picture of an answer's paths, with a layer for each hop. The caller gives it a title.
Picture path_picture(const Answer& answer, const PicturedPaths& paths, PublicNames& names);

}  // namespace wormpath
