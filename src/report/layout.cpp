#include "report/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "report/scatter_layout.hpp"

namespace wormpath {
namespace {

constexpr double frame_margin = 8;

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

using Layer = std::vector<std::size_t>;

/// Sorts each layer by the mean position of its boxes' neighbors in the layer before, and then in
/// the layer after, which leaves few lines crossing.
void reduce_crossings(const Picture& picture, std::vector<Layer>& layers) {
  constexpr int sweeps = 4;
  std::vector<Layer> before(picture.boxes.size());
  std::vector<Layer> after(picture.boxes.size());
  for (const Picture::Line& line : picture.lines) {
    before[line.to].push_back(line.from);
    after[line.from].push_back(line.to);
  }
  std::vector<double> positions(picture.boxes.size());
  const auto sort_by = [&](const std::vector<Layer>& neighbors, Layer& layer) {
    for (const std::size_t box : layer) {
      double sum = 0;
      for (const std::size_t other : neighbors[box]) sum += positions[other];
      positions[box] = sum / std::max(1.0, static_cast<double>(neighbors[box].size()));
    }
    std::ranges::stable_sort(layer, {}, [&](std::size_t box) { return positions[box]; });
    for (std::size_t i = 0; i < layer.size(); ++i) positions[layer[i]] = static_cast<double>(i);
  };
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (Layer& layer : layers) sort_by(before, layer);
    for (std::size_t i = layers.size(); i-- > 0;) sort_by(after, layers[i]);
  }
}

/// Returns the boxes of each layer, in the order that Graphviz gave them if it has given any.
std::vector<Layer> ordered_layers(const Picture& picture, std::span<const Point> from_graphviz) {
  std::vector<Layer> layers;
  for (std::size_t i = 0; i < picture.boxes.size(); ++i) {
    layers.resize(std::max<std::size_t>(layers.size(), picture.boxes[i].layer + 1));
    layers[picture.boxes[i].layer].push_back(i);
  }
  if (from_graphviz.empty()) {
    reduce_crossings(picture, layers);
  } else {
    for (Layer& layer : layers)
      std::ranges::stable_sort(layer, {}, [&](std::size_t box) { return from_graphviz[box].x; });
  }
  return layers;
}

/// Makes a column of each layer, and returns the width of them all.
double place_in_columns(std::span<const Layer> layers, std::span<const double> widths, double gap,
                        PictureLayout& layout) {
  constexpr double pitch = box_height + 8;
  double left = 0;
  for (const Layer& layer : layers) {
    double width = 0;
    for (const std::size_t box : layer) width = std::max(width, widths[box]);
    double y = -pitch * static_cast<double>(layer.size()) / 2;
    for (const std::size_t box : layer) layout.centers[box] = {left + width / 2, y += pitch};
    left += width + gap;
  }
  return left - gap;
}

/// Makes a row of each layer, or as many rows as the layer needs to stay within `room`.
void place_in_rows(std::span<const Layer> layers, std::span<const double> widths, double room,
                   PictureLayout& layout) {
  constexpr double gap = 8;
  constexpr double heading_height = 20;
  layout.downwards = true;
  double top = 0;
  for (std::uint32_t hop = 0; hop < layers.size(); ++hop) {
    Layer layer = layers[hop];
    double layer_width = -gap;
    for (const std::size_t box : layer) layer_width += gap + widths[box];
    // No order keeps the lines of several rows from crossing, so the picture's first boxes lead.
    if (layer_width > room) std::ranges::sort(layer);
    std::vector<Layer> rows;
    std::vector<double> row_widths;
    for (const std::size_t box : layer) {
      if (rows.empty() || row_widths.back() + gap + widths[box] > room) {
        rows.emplace_back();
        row_widths.push_back(-gap);
      }
      rows.back().push_back(box);
      row_widths.back() += gap + widths[box];
    }
    const double band_top = top - gap / 2;
    if (rows.size() > 1) top += heading_height;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      double left = -row_widths[row] / 2;
      for (const std::size_t box : rows[row]) {
        layout.centers[box] = {left + widths[box] / 2, top + box_height / 2};
        left += widths[box] + gap;
      }
      top += box_height + gap;
    }
    if (rows.size() > 1) layout.bands.push_back({hop, layer.size(), band_top, top});
    top += rows.size() > 1 ? 40 : 26;
  }
}

// Columns read as lists, so they are used if they fit a screen. A file's thin picture leads
// downwards instead, because nobody knows how wide its reader's screen is.
void place_in_layers(const std::vector<Layer>& layers, std::span<const double> widths,
                     FigureUse use, PictureLayout& layout) {
  constexpr std::size_t max_column_boxes = 40;
  const double room = picture_width_for(use) - 2 * frame_margin;
  const std::size_t fullest = std::ranges::max(layers, {}, &Layer::size).size();
  const bool may_use_columns =
      use == FigureUse::wide_page || (use == FigureUse::file && fullest > 2);
  if (may_use_columns && fullest <= max_column_boxes) {
    for (const double gap : {fullest > 10 ? 110.0 : 56.0, 36.0}) {
      if (place_in_columns(layers, widths, gap, layout) <= room) return;
    }
  }
  place_in_rows(layers, widths, room, layout);
}

std::vector<Point> scatter_boxes(const Picture& picture, std::span<const double> widths,
                                 FigureUse use) {
  constexpr double area_per_box_area = 3.5;
  std::vector<ScatterItem> items;
  double area = 0;
  for (const double width : widths) {
    const Point size = items.emplace_back(ScatterItem{{width + 16, box_height + 14}}).size;
    area += area_per_box_area * size.x * size.y;
  }
  std::vector<std::pair<std::size_t, std::size_t>> links;
  links.reserve(picture.lines.size());
  for (const Picture::Line& line : picture.lines) links.emplace_back(line.from, line.to);
  double width = std::sqrt(1.5 * area);
  if (use != FigureUse::file) width = std::min(width, picture_width_for(use));
  return scatter(items, links, {width, area / width});
}

/// Moves the picture to the origin, and sets its size.
void fit_frame(std::span<const double> widths, PictureLayout& layout) {
  Point corner{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
  for (std::size_t i = 0; i < widths.size(); ++i) {
    corner.x = std::min(corner.x, layout.centers[i].x - widths[i] / 2 - frame_margin);
    corner.y = std::min(corner.y, layout.centers[i].y - box_height / 2 - frame_margin);
  }
  for (std::size_t i = 0; i < widths.size(); ++i) {
    Point& center = layout.centers[i];
    center = {std::round(center.x - corner.x), std::round(center.y - corner.y)};
    layout.size.x = std::max(layout.size.x, std::floor(center.x + widths[i] / 2 + frame_margin));
    layout.size.y = std::max(layout.size.y, center.y + box_height / 2 + frame_margin);
  }
  for (PictureLayout::Band& band : layout.bands) {
    band.top -= corner.y;
    band.bottom -= corner.y;
  }
}

}  // namespace

PictureLayout lay_out(const Picture& picture, std::span<const double> widths, FigureUse use,
                      const std::function<bool()>& interrupted) {
  PictureLayout layout;
  if (widths.empty()) return layout;
  const bool is_chain = picture.layered && picture.lines.size() < widths.size();
  const GraphvizResult result =
      is_chain || use != FigureUse::file
          ? GraphvizResult{}
          : run_graphviz(as_dot(picture, widths), widths.size(), interrupted);
  layout.graphviz = result.outcome;
  if (picture.layered) {
    layout.centers.resize(widths.size());
    place_in_layers(ordered_layers(picture, result.centers), widths, use, layout);
  } else {
    layout.centers = result.centers.empty() ? scatter_boxes(picture, widths, use) : result.centers;
  }
  fit_frame(widths, layout);
  return layout;
}

}  // namespace wormpath
