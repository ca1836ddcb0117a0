// The SVG document that every chart and picture is drawn on. It uses only presentation attributes,
// so that a page with a strict content security policy can hold it.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "wormpath/report.hpp"

namespace wormpath {

/// The colours are from Okabe and Ito's palette, which readers with any common colour blindness can
/// tell apart.
namespace colour {
inline constexpr std::string_view black = "#222222";
inline constexpr std::string_view grey = "#8a8a8a";
inline constexpr std::string_view blue = "#0072b2";
inline constexpr std::string_view sky = "#56b4e9";
inline constexpr std::string_view green = "#009e73";
inline constexpr std::string_view orange = "#e69f00";
inline constexpr std::string_view red = "#d55e00";
inline constexpr std::string_view purple = "#cc79a7";
}  // namespace colour

struct Point {
  double x = 0;
  double y = 0;
};

/// Returns the width in pixels that a chart has, and the most that a picture should have.
double chart_width_for(FigureUse use);
double picture_width_for(FigureUse use);

/// Collects the elements of one figure. All text is escaped here.
class Canvas {
 public:
  /// The size in pixels of text that states no other.
  static constexpr double font_size = 13;

  explicit Canvas(FigureUse use) : use_(use) {}

  /// The colour of text and that of the background. Inside a web page, they are the page's own.
  std::string_view ink() const { return use_ == FigureUse::file ? "#222" : "currentColor"; }
  std::string_view paper() const { return use_ == FigureUse::file ? "#fff" : "Canvas"; }

  /// Adds markup as it is.
  template <class... Values>
  void add(fmt::format_string<Values...> element, Values&&... values) {
    body_ += fmt::format(element, std::forward<Values>(values)...) + "\n";
  }
  /// `attributes` is further markup for the element, such as a font's weight.
  void text(Point at, std::string_view anchor, std::string_view words,
            std::string_view attributes = "");
  void line(Point from, Point to, std::string_view stroke, std::string_view attributes = "");
  /// Draws a faint line, as for a grid.
  void rule(Point from, Point to);
  /// Draws an interval as a horizontal or vertical line with a cap at each end.
  void error_bar(Point low, Point high);
  void box(Point corner, Point size, std::string_view fill, std::string_view attributes = "");
  /// Draws one of a few shapes, which `series` chooses, so that colour is never the only cue.
  void marker(std::size_t series, Point center, double radius, std::string_view fill);

  /// Returns the document. `title` is what a screen reader says for it.
  std::string finish(std::string_view title, Point size) const;

 private:
  FigureUse use_;
  std::string body_;
};

/// Returns a chart that has only a remark, which says why there is nothing to draw.
std::string empty_chart(std::string_view title, std::string_view remark, FigureUse use);

/// Returns a document from Canvas::finish with `text` as its metadata.
std::string with_metadata(std::string svg, std::string_view text);

}  // namespace wormpath
