#include "report/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

// A chart is narrow enough that the text is still legible when scaled to a phone.
constexpr double chart_width = 440;
constexpr double letter_width = 7;
constexpr double row_height = 19;

/// Maps values from zero up to pixels, with ticks at round numbers.
class Scale {
 public:
  Scale(double highest, double from, double to, double most_ticks) : from_(from), to_(to) {
    const double rough = (highest > 0 ? highest : 1) / most_ticks;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    step_ = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    steps_ = std::max(1, static_cast<int>(std::ceil(highest / step_ - 1e-9)));
  }

  double operator()(double value) const { return from_ + (to_ - from_) * value / (step_ * steps_); }

  template <class Draw>
  void for_each_tick(Draw draw) const {
    for (int i = 0; i <= steps_; ++i) {
      const double value = step_ * i;
      draw((*this)(value), step_ >= 1e5 && i > 0 ? fmt::format("{:g}M", value / 1e6)
                           : step_ >= 1          ? with_commas(static_cast<std::uint64_t>(value))
                                                 : fmt::format("{:.6g}", value));
    }
  }

 private:
  double from_;
  double to_;
  double step_ = 1;
  int steps_ = 1;
};

class Canvas {
 public:
  template <class... Values>
  void add(fmt::format_string<Values...> element, Values&&... values) {
    body_ += fmt::format(element, std::forward<Values>(values)...) + "\n";
  }
  void text(double x, double y, std::string_view anchor, std::string_view words) {
    add(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor, xml_text(words));
  }
  void line(double x1, double y1, double x2, double y2, std::string_view stroke) {
    add(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}"/>)", x1, y1, x2, y2, stroke);
  }
  void box(double x, double y, double width, double height, std::string_view fill) {
    add(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)", x, y, width,
        height, fill);
  }
  void y_title(double middle, std::string_view words) {
    add(R"svg(<text transform="translate(13 {:.1f}) rotate(-90)" text-anchor="middle">{}</text>)svg",
        middle, xml_text(words));
  }
  void x_axis(const Scale& scale, double top, double bottom, double middle,
              std::string_view title) {
    scale.for_each_tick([&](double x, const std::string& label) {
      line(x, top, x, bottom + 4, "#e3e3e3");
      text(x, bottom + 17, "middle", label);
    });
    text(middle, bottom + 36, "middle", title);
  }

  /// Lays out a legend from `top` on; `draw_key` draws each entry's key at a place. Returns the
  /// height at which the legend ends.
  template <class Entry, class DrawKey>
  double legend(double top, const std::vector<Entry>& entries, DrawKey draw_key) {
    double x = 20;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const double width = 42 + letter_width * static_cast<double>(entries[i].name.size());
      if (x + width > chart_width && x > 20) {
        x = 20;
        top += row_height;
      }
      draw_key(i, x, top + 9);
      text(x + 31, top + 13, "start", entries[i].name);
      x += width;
    }
    return top + row_height;
  }

  std::string finish(const std::string& title, double height) const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {:.0f}" role="img" )"
        R"(font-family="system-ui,sans-serif" font-size="12" fill="#222"><title>{}</title>)"
        R"(<rect width="100%" height="100%" fill="#fff"/>)"
        "\n{}</svg>\n",
        chart_width, height + 4, xml_text(title), body_);
  }

 private:
  std::string body_;
};

void draw_marker(Canvas& canvas, std::size_t series, double x, double y, std::string_view fill) {
  constexpr std::array<std::string_view, 4> shapes{"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
                                                   "m-3.6-3.6h7.2v7.2h-7.2z", "m0-5l5 8.5h-10z",
                                                   "m0-5l5 5-5 5-5-5z"};
  canvas.add(R"(<path d="M{:.1f} {:.1f}{}" fill="{}"/>)", x, y, shapes[series % shapes.size()],
             fill);
}

void draw_line(Canvas& canvas, std::size_t series, const std::string& points,
               std::string_view stroke) {
  constexpr std::array<std::string_view, 5> dashes{"none", "7 3", "2 3", "9 3 2 3", "4 2"};
  canvas.add(
      R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}"/>)",
      points, stroke, dashes[series % dashes.size()]);
}

}  // namespace

std::string line_chart(const Axes& axes, const std::vector<Series>& series) {
  constexpr double left = 72;
  constexpr double right = chart_width - 26;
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
  const Scale x(widest, left, right, 5);
  const Scale y(highest, bottom, top, 6);
  Canvas canvas;
  y.for_each_tick([&](double at, const std::string& label) {
    canvas.line(left - 4, at, right, at, "#e3e3e3");
    canvas.text(left - 7, at + 4, "end", label);
  });
  canvas.x_axis(x, top, bottom, (left + right) / 2, axes.x);
  canvas.y_title((top + bottom) / 2, axes.y);

  for (std::size_t i = 0; i < series.size(); ++i) {
    std::string points;
    for (const Series::Point& point : series[i].points) {
      points += fmt::format("{:.1f},{:.1f} ", x(point.x), y(point.y));
      if (point.high > point.low)
        canvas.line(x(point.x), y(point.low), x(point.x), y(point.high), series[i].colour);
      if (series[i].markers) draw_marker(canvas, i, x(point.x), y(point.y), series[i].colour);
    }
    if (series[i].line) draw_line(canvas, i, points, series[i].colour);
  }
  const double end =
      canvas.legend(bottom + 46, series, [&](std::size_t i, double at_x, double at_y) {
        if (series[i].line)
          draw_line(canvas, i, fmt::format("{0},{1} {2},{1}", at_x, at_y, at_x + 26),
                    series[i].colour);
        if (series[i].markers) draw_marker(canvas, i, at_x + 13, at_y, series[i].colour);
      });
  return canvas.finish(axes.title, end);
}

std::string bar_chart(const Axes& axes, const std::vector<BarPart>& parts,
                      const std::vector<Bar>& bars) {
  constexpr double top = 6;
  std::size_t label_letters = 0;
  std::size_t note_letters = 0;
  double longest = 0;
  for (const Bar& bar : bars) {
    label_letters = std::max(label_letters, bar.label.size());
    note_letters = std::max(note_letters, bar.note.size());
    longest = std::max(longest, std::accumulate(bar.parts.begin(), bar.parts.end(), 0.0));
  }
  const double left = 32 + letter_width * static_cast<double>(label_letters);
  const double right =
      chart_width - std::max(26.0, 8 + letter_width * static_cast<double>(note_letters));
  const double pitch = std::clamp(200 / static_cast<double>(std::max<std::size_t>(1, bars.size())),
                                  row_height, 34.0);
  const double bottom = top + pitch * static_cast<double>(bars.size());
  const Scale x(longest, left, right, 5);
  Canvas canvas;
  canvas.x_axis(x, top, bottom, (left + right) / 2, axes.x);
  canvas.y_title((top + bottom) / 2, axes.y);

  double row = top;
  for (const Bar& bar : bars) {
    canvas.text(left - 6, row + pitch / 2 + 4, "end", bar.label);
    double sum = 0;
    for (std::size_t i = 0; i < bar.parts.size(); ++i) {
      canvas.box(x(sum), row + 3, x(sum + bar.parts[i]) - x(sum), pitch - 6, parts[i].colour);
      sum += bar.parts[i];
    }
    canvas.text(x(sum) + 4, row + pitch / 2 + 4, "start", bar.note);
    row += pitch;
  }
  double end = bottom + 42;
  if (parts.size() > 1) {
    end = canvas.legend(end + 4, parts, [&](std::size_t i, double at_x, double at_y) {
      canvas.box(at_x + 10, at_y - 6, 16, 12, parts[i].colour);
    });
  }
  return canvas.finish(axes.title, end);
}

}  // namespace wormpath
