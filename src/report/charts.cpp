#include "report/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "report/axis.hpp"
#include "report/text_width.hpp"

namespace wormpath {
namespace {

void draw_line(Canvas& canvas, std::size_t series, const std::string& points,
               std::string_view stroke) {
  constexpr std::array<std::string_view, 5> dashes{"none", "7 3", "2 3", "9 3 2 3", "4 2"};
  canvas.add(
      R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}"/>)",
      points, stroke, dashes[series % dashes.size()]);
}

template <class Entry>
std::vector<std::string> legend_names(const std::vector<Entry>& entries) {
  std::vector<std::string> names(entries.size());
  std::ranges::transform(entries, names.begin(), &Entry::name);
  return names;
}

}  // namespace

std::string line_chart(const Axes& axes, const std::vector<Series>& series) {
  const double width = chart_width_for(FigureUse::file);
  const Scale::Range span{82, width - 30};
  constexpr double top = 10;
  constexpr double bottom = 240;
  double widest = 0;
  double highest = 0;
  for (const Series& each : series) {
    for (const Series::Point& point : each.points) {
      widest = std::max(widest, point.x);
      highest = std::max({highest, point.y, point.high});
    }
  }
  const Scale x({0, widest}, span, 5);
  const Scale y({0, highest}, {bottom, top}, 6);
  Canvas canvas(FigureUse::file);
  draw_y_axis(canvas, y, span);
  const double legend_top = draw_x_axis(canvas, x, {top, bottom}, axes.x) + 2;
  draw_y_title(canvas, y.middle(), axes.y);

  for (std::size_t i = 0; i < series.size(); ++i) {
    std::string points;
    for (const Series::Point& point : series[i].points) {
      points += fmt::format("{:.1f},{:.1f} ", x(point.x), y(point.y));
      if (point.high > point.low)
        canvas.line({x(point.x), y(point.low)}, {x(point.x), y(point.high)}, series[i].colour);
      if (series[i].markers) canvas.marker(i, {x(point.x), y(point.y)}, 4, series[i].colour);
    }
    if (series[i].line) draw_line(canvas, i, points, series[i].colour);
  }
  const double end =
      draw_legend(canvas, legend_top, width, legend_names(series), [&](std::size_t i, Point at) {
        if (series[i].line)
          draw_line(canvas, i, fmt::format("{0},{1} {2},{1}", at.x - 13, at.y, at.x + 13),
                    series[i].colour);
        if (series[i].markers) canvas.marker(i, at, 4, series[i].colour);
      });
  return canvas.finish(axes.title, {width, end});
}

std::string bar_chart(const Axes& axes, const std::vector<BarPart>& parts,
                      const std::vector<Bar>& bars) {
  const double width = chart_width_for(FigureUse::file);
  constexpr double top = 6;
  double label_width = 0;
  double note_width = 0;
  double longest = 0;
  for (const Bar& bar : bars) {
    label_width = std::max(label_width, pixel_width(bar.label));
    note_width = std::max(note_width, pixel_width(bar.note));
    longest = std::max(longest, std::accumulate(bar.parts.begin(), bar.parts.end(), 0.0));
  }
  const double left = 32 + label_width;
  const double pitch = std::clamp(200 / static_cast<double>(std::max<std::size_t>(1, bars.size())),
                                  row_height, 34.0);
  const double bottom = top + pitch * static_cast<double>(bars.size());
  const Scale x({0, longest}, {left, width - std::max(30.0, 8 + note_width)}, 5);
  Canvas canvas(FigureUse::file);
  double end = draw_x_axis(canvas, x, {top, bottom}, axes.x);
  draw_y_title(canvas, std::max((top + bottom) / 2, pixel_width(axes.y) / 2), axes.y);

  double row = top;
  for (const Bar& bar : bars) {
    canvas.text({left - 6, row + pitch / 2 + 4}, "end", bar.label);
    double sum = 0;
    for (std::size_t i = 0; i < bar.parts.size(); ++i) {
      canvas.box({x(sum), row + 3}, {x(sum + bar.parts[i]) - x(sum), pitch - 6}, parts[i].colour);
      sum += bar.parts[i];
    }
    canvas.text({x(sum) + 4, row + pitch / 2 + 4}, "start", bar.note);
    row += pitch;
  }
  if (parts.size() > 1) {
    end = draw_legend(canvas, end + 2, width, legend_names(parts), [&](std::size_t i, Point at) {
      canvas.box({at.x - 4, at.y - 6}, {16, 12}, parts[i].colour);
    });
  }
  return canvas.finish(axes.title, {width, end});
}

}  // namespace wormpath
