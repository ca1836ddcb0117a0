// Arranges a small graph in the plane without Graphviz, quickly and in the same way each time.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "report/svg_canvas.hpp"

namespace wormpath {

struct ScatterItem {
  Point size;  ///< The room that the item needs, in pixels.
  /// The side of the picture that the item is drawn towards, as a point on the unit circle.
  std::optional<Point> side{};
};

/// Returns the centers of the items, such that linked ones lie near each other and none overlap.
/// They fill a frame that has its corner at the origin. If they need more room than that, they
/// extend above and below it. Earlier items get the better places.
std::vector<Point> scatter(std::span<const ScatterItem> items,
                           std::span<const std::pair<std::size_t, std::size_t>> links, Point frame);

}  // namespace wormpath
