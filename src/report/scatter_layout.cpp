// The layout minimizes stress: the distance between two items in the plane should be their distance
// in the graph. Each item then takes the nearest place that is still free.
#include "report/scatter_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace wormpath {
namespace {

using ItemLinks = std::span<const std::pair<std::size_t, std::size_t>>;
using HopMatrix = std::vector<std::vector<double>>;

/// Returns the hops between each two items. Those without a path are one further than any others.
HopMatrix hops_between(std::size_t count, ItemLinks links) {
  std::vector<std::vector<std::size_t>> neighbors(count);
  for (const auto& [from, to] : links) {
    neighbors[from].push_back(to);
    neighbors[to].push_back(from);
  }
  constexpr double unreached = -1;
  HopMatrix hops(count, std::vector(count, unreached));
  double longest = 1;
  for (std::size_t start = 0; start < count; ++start) {
    std::vector<double>& row = hops[start];
    row[start] = 0;
    std::vector<std::size_t> queue{start};
    for (std::size_t done = 0; done < queue.size(); ++done) {
      const std::size_t item = queue[done];
      for (const std::size_t next : neighbors[item]) {
        if (row[next] != unreached) continue;
        row[next] = row[item] + 1;
        queue.push_back(next);
      }
    }
    longest = std::max(longest, row[queue.back()]);
  }
  for (std::vector<double>& row : hops) std::ranges::replace(row, unreached, longest + 1);
  return hops;
}

/// Returns the points of a sunflower's spiral, which fill a disc evenly with one to a unit of area.
Point spiral_point(std::size_t index) {
  const double turn = std::numbers::pi * (3 - std::sqrt(5.0)) * static_cast<double>(index);
  const double radius = std::sqrt(static_cast<double>(index) / std::numbers::pi);
  return {radius * std::cos(turn), radius * std::sin(turn)};
}

/// Starts from the hops to two pairs of far-apart items, which unfolds the graph roughly.
std::vector<Point> starting_places(const HopMatrix& hops) {
  const std::size_t count = hops.size();
  std::vector<std::size_t> pivots;
  std::vector<double> to_nearest_pivot = hops[0];
  while (pivots.size() < 4) {
    const auto furthest = std::ranges::max_element(to_nearest_pivot) - to_nearest_pivot.begin();
    const std::vector<double>& row = hops[pivots.emplace_back(static_cast<std::size_t>(furthest))];
    for (std::size_t i = 0; i < count; ++i)
      to_nearest_pivot[i] = pivots.size() == 1 ? row[i] : std::min(to_nearest_pivot[i], row[i]);
  }
  std::vector<Point> places(count);
  const double offset_scale = 1 / std::sqrt(static_cast<double>(count));
  for (std::size_t i = 0; i < count; ++i) {
    const Point offset = spiral_point(i);
    places[i] = {(hops[pivots[0]][i] - hops[pivots[1]][i]) / 2 + offset.x * offset_scale,
                 (hops[pivots[2]][i] - hops[pivots[3]][i]) / 2 + offset.y * offset_scale};
  }
  return places;
}

std::vector<Point> least_stress(std::span<const ScatterItem> items, const HopMatrix& hops) {
  constexpr int rounds = 30;
  constexpr double side_distance = 3;  // It is measured in hops.
  constexpr double side_pull = 0.5;
  std::vector<Point> places = starting_places(hops);
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < items.size(); ++i) {
      const Point here = places[i];
      Point sum;
      double weights = 0;
      for (std::size_t j = 0; j < items.size(); ++j) {
        if (j == i) continue;
        const Point away{here.x - places[j].x, here.y - places[j].y};
        const double wanted = hops[i][j];
        const double stretch = wanted / (std::sqrt(away.x * away.x + away.y * away.y) + 1e-9);
        const double weight = 1 / (wanted * wanted);
        sum.x += weight * (places[j].x + stretch * away.x);
        sum.y += weight * (places[j].y + stretch * away.y);
        weights += weight;
      }
      if (weights == 0) continue;
      Point next{sum.x / weights, sum.y / weights};
      if (const auto side = items[i].side) {
        // Only the distance along the side's direction is pulled, so a group spreads out across it.
        const double along = next.x * side->x + next.y * side->y;
        const double shift = side_pull * (side_distance - along);
        next = {next.x + shift * side->x, next.y + shift * side->y};
      }
      places[i] = next;
    }
  }
  return places;
}

void stretch_to(Point frame, std::vector<Point>& places) {
  for (const auto axis : {&Point::x, &Point::y}) {
    const auto [least, most] = std::ranges::minmax(places, {}, axis);
    const double span = most.*axis - least.*axis;
    for (Point& place : places)
      place.*axis = frame.*axis * (span > 1e-6 ? (place.*axis - least.*axis) / span : 0.5);
  }
}

void remove_overlaps(std::span<const ScatterItem> items, double width, std::vector<Point>& places) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Point size = items[i].size;
    const auto overlaps = [&](Point at, std::size_t other) {
      return 2 * std::abs(at.y - places[other].y) < size.y + items[other].size.y &&
             2 * std::abs(at.x - places[other].x) < size.x + items[other].size.x;
    };
    const auto is_free = [&](Point at) {
      for (std::size_t other = 0; other < i; ++other) {
        if (overlaps(at, other)) return false;
      }
      return true;
    };
    const double step = std::sqrt(size.x * size.y) / 2;
    const double half = std::min(size.x, width) / 2;
    for (std::size_t attempt = 0;; ++attempt) {
      const Point offset = spiral_point(attempt);
      const Point at{std::clamp(places[i].x + step * offset.x, half, width - half),
                     places[i].y + step * offset.y};
      if (!is_free(at)) continue;
      places[i] = at;
      break;
    }
  }
}

}  // namespace

std::vector<Point> scatter(std::span<const ScatterItem> items, ItemLinks links, Point frame) {
  if (items.empty()) return {};
  std::vector<Point> places = least_stress(items, hops_between(items.size(), links));
  stretch_to(frame, places);
  remove_overlaps(items, frame.x, places);
  return places;
}

}  // namespace wormpath
