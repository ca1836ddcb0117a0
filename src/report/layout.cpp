#include "report/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace wormpath {
namespace {

constexpr double margin = 8;

// Graphviz is given numbers instead of names, so that no name can be taken for its syntax.
std::string as_dot(const Picture& picture, std::span<const double> widths) {
  std::string dot = picture.layered
                        ? "digraph { splines=false; nslimit=1;\n"
                        : "graph { layout=neato; overlap=prism; overlap_scaling=1; sep=\"+11\"; "
                          "start=1; pack=20; splines=false; edge [len=1.3];\n";
  dot += "node [shape=box, fixedsize=true, label=\"\"];\n";
  for (std::size_t i = 0; i < widths.size(); ++i)
    dot += fmt::format("{} [width={:.3f}, height={:.3f}];\n", i, widths[i] / 72, box_height / 72);
  for (const Picture::Line& line : picture.lines)
    dot += fmt::format("{} {} {};\n", line.from, picture.layered ? "->" : "--", line.to);
  return dot + "}\n";
}

// Layers of a few boxes become rows, which fit a narrow screen. Larger layers become columns, so
// that their names read as lists.
void place_in_layers(const Picture& picture, std::span<const double> widths,
                     PictureLayout& layout) {
  std::vector<std::vector<std::size_t>> layers;
  for (std::size_t i = 0; i < picture.boxes.size(); ++i) {
    layers.resize(std::max<std::size_t>(layers.size(), picture.boxes[i].layer + 1));
    layers[picture.boxes[i].layer].push_back(i);
  }
  std::size_t fullest = 0;
  for (auto& layer : layers) {
    std::ranges::stable_sort(layer, {}, [&](std::size_t box) { return layout.centers[box].x; });
    fullest = std::max(fullest, layer.size());
  }
  layout.downwards = fullest <= 2;
  constexpr std::size_t rows_in_view = 20;
  const double across = layout.downwards ? std::ranges::max(widths) + 16 : box_height + 8;
  double along = 0;
  for (const auto& layer : layers) {
    double depth = box_height;
    for (const std::size_t box : layer) depth = std::max(depth, layout.downwards ? 0 : widths[box]);
    // Beside a layer that is taller than the screen, the others spread out, so that lines stay
    // level.
    const bool spreads = fullest > rows_in_view && layer.size() > 1;
    const double step =
        spreads ? across * static_cast<double>(fullest - 1) / static_cast<double>(layer.size() - 1)
                : across;
    const double start = -across * static_cast<double>(spreads ? rows_in_view : layer.size()) / 2;
    for (std::size_t place = 0; place < layer.size(); ++place) {
      const Point center{along + depth / 2, start + static_cast<double>(place) * step};
      layout.centers[layer[place]] = layout.downwards ? Point{center.y, center.x} : center;
    }
    along += depth + (layout.downwards ? 32 : fullest > rows_in_view ? 110 : 56);
  }
}

// Each box goes to the next free cell of a grid, winding outwards.
void place_on_spiral(std::span<const double> widths, PictureLayout& layout) {
  const Point cell{std::ranges::max(widths) + 24, 3 * box_height};
  int x = 0;
  int y = 0;
  int dx = 0;
  int dy = -1;
  for (Point& center : layout.centers) {
    center = {x * cell.x, y * cell.y + (x % 2 == 0 ? 0 : box_height)};
    if (x == y || (x < 0 && x == -y) || (x > 0 && x == 1 - y)) dx = -std::exchange(dy, dx);
    x += dx;
    y += dy;
  }
}

}  // namespace

PictureLayout lay_out(const Picture& picture, std::span<const double> widths,
                      const std::function<bool()>& interrupted) {
  PictureLayout layout;
  if (widths.empty()) return layout;
  const bool is_chain = picture.layered && picture.lines.size() < widths.size();
  const GraphvizResult result =
      is_chain ? GraphvizResult{}
               : run_graphviz(as_dot(picture, widths), widths.size(), interrupted);
  layout.graphviz = result.outcome;
  layout.centers = result.centers;
  layout.centers.resize(widths.size());
  if (picture.layered) {
    place_in_layers(picture, widths, layout);
  } else if (result.centers.empty()) {
    place_on_spiral(widths, layout);
  }

  Point corner{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
  for (std::size_t i = 0; i < widths.size(); ++i) {
    corner.x = std::min(corner.x, layout.centers[i].x - widths[i] / 2 - margin);
    corner.y = std::min(corner.y, layout.centers[i].y - box_height / 2 - margin);
  }
  for (std::size_t i = 0; i < widths.size(); ++i) {
    Point& center = layout.centers[i];
    center = {std::round(center.x - corner.x), std::round(center.y - corner.y)};
    layout.size.x = std::max(layout.size.x, std::ceil(center.x + widths[i] / 2 + margin));
    layout.size.y = std::max(layout.size.y, center.y + box_height / 2 + margin);
  }
  return layout;
}

}  // namespace wormpath
