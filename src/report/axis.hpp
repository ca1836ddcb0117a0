// The axes and legends of charts.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "report/svg_canvas.hpp"

namespace wormpath {

/// The height of a line of text in a chart.
inline constexpr double row_height = 19;

/// Maps a range of values to pixels, with ticks at round numbers.
class Scale {
 public:
  struct Range {
    double from = 0;
    double to = 0;
  };
  struct Tick {
    double at = 0;
    std::string label;
  };

  /// The values are widened to the next ticks. `unit` follows the number of each tick.
  Scale(Range values, Range pixels, double most_ticks, std::string_view unit = "");

  double operator()(double value) const;
  std::vector<Tick> ticks() const;
  double middle() const { return (pixels_.from + pixels_.to) / 2; }

 private:
  Range pixels_;
  std::string_view unit_;
  double step_ = 1;
  int first_step_ = 0;
  int last_step_ = 1;
};

/// Draws grid lines over the given heights, with the ticks' labels and a title below them. Returns
/// the height at which the title ends.
double draw_x_axis(Canvas& canvas, const Scale& scale, Scale::Range heights,
                   std::string_view title);
/// Draws grid lines over the given span, with the ticks' labels to their left.
void draw_y_axis(Canvas& canvas, const Scale& scale, Scale::Range span);
/// Writes a title upwards along the left edge.
void draw_y_title(Canvas& canvas, double middle, std::string_view title);

/// Lays out a legend from `top` on, in lines of the given width. `draw_key` draws the key of an
/// entry around a point. Returns the height at which the legend ends.
double draw_legend(Canvas& canvas, double top, double width, const std::vector<std::string>& names,
                   const std::function<void(std::size_t, Point)>& draw_key);

}  // namespace wormpath
