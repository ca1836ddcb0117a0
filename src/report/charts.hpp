// The line and bar charts of batches and experiments, as SVG files. All text is escaped here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/svg_canvas.hpp"

namespace wormpath {

struct Axes {
  std::string title;  ///< It is read by screen readers only; the page shows its own heading.
  std::string x;
  std::string y;
};

struct Series {
  struct Point {
    double x = 0;
    double y = 0;
    double low = 0;  ///< A whisker is drawn if `high` is above `low`.
    double high = 0;
  };
  std::string name;
  std::string_view colour;
  std::vector<Point> points;
  bool line = true;
  bool markers = true;
};

/// Draws lines or points. Both axes start at zero. Series also differ in dashes and markers, so
/// colour is never the only cue.
std::string line_chart(const Axes& axes, const std::vector<Series>& series);

struct Bar {
  std::string label;
  std::vector<double> parts;  ///< The stacked values, one for each BarPart of the chart.
  std::string note;           ///< The text that is written after the bar.
};

struct BarPart {
  std::string name;  ///< No legend is drawn for a single part.
  std::string_view colour;
};

/// Draws a stacked horizontal bar for each Bar.
std::string bar_chart(const Axes& axes, const std::vector<BarPart>& parts,
                      const std::vector<Bar>& bars);

}  // namespace wormpath
