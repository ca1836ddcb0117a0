// Decides where each box of a picture goes.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "report/graphviz.hpp"
#include "report/picture.hpp"

namespace wormpath {

inline constexpr double box_height = 24;

struct PictureLayout {
  /// The heights between which the rows of one layer lie.
  struct Band {
    std::uint32_t layer = 0;
    std::size_t boxes = 0;
    double top = 0;
    double bottom = 0;
  };

  std::vector<Point> centers;  ///< No two boxes overlap.
  Point size;
  bool downwards = false;  ///< Whether layers are rows. If false, they are columns.
  /// The layers that take several rows. Each has room for a heading above its first row.
  std::vector<Band> bands;
  GraphvizOutcome graphviz = GraphvizOutcome::done;
};

/// Places boxes of the given widths. Graphviz is asked only for FigureUse::file. A picture with
/// layers is never wider than `picture_width_for` allows.
PictureLayout lay_out(const Picture& picture, std::span<const double> widths, FigureUse use,
                      const std::function<bool()>& interrupted);

}  // namespace wormpath
