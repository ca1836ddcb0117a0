// Decides where each box of a picture goes.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "report/graphviz.hpp"
#include "report/picture.hpp"

namespace wormpath {

inline constexpr double box_height = 24;

struct PictureLayout {
  std::vector<Point> centers;  ///< No two boxes overlap.
  Point size;
  bool downwards = false;  ///< Whether layers are rows. If false, they are columns.
  GraphvizOutcome graphviz = GraphvizOutcome::done;
};

/// Places boxes of the given widths. Without Graphviz they stay in the picture's order, within each
/// layer if the picture has layers and otherwise along a spiral.
PictureLayout lay_out(const Picture& picture, std::span<const double> widths,
                      const std::function<bool()>& interrupted);

}  // namespace wormpath
