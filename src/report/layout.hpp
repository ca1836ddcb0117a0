#pragma once

#include <span>
#include <vector>

#include "report/graphviz.hpp"
#include "report/picture.hpp"

namespace wormpath {

inline constexpr double box_height = 24;

struct PictureLayout {
  std::vector<Point> centers;  ///< No two boxes overlap.
  Point size;
  bool downwards = false;  ///< Layers are rows; otherwise they are columns.
  bool by_graphviz = true;
};

/// Without Graphviz, boxes keep their order: within each layer, or along a spiral.
PictureLayout lay_out(const Picture& picture, std::span<const double> widths);

}  // namespace wormpath
