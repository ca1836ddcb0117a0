#include "report/svg_canvas.hpp"

#include <array>
#include <cmath>

#include "text/escape.hpp"

namespace wormpath {
namespace {

constexpr double phone_width = 340;

std::string after_space(std::string_view attributes) {
  return attributes.empty() ? "" : fmt::format(" {}", attributes);
}

}  // namespace

// A file's chart is narrow enough that its text is still legible when scaled to a phone.
double chart_width_for(FigureUse use) {
  return use == FigureUse::narrow_page ? phone_width : 460;
}

double picture_width_for(FigureUse use) {
  return use == FigureUse::narrow_page ? phone_width : 1000;
}

void Canvas::text(Point at, std::string_view anchor, std::string_view words,
                  std::string_view attributes) {
  add(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", at.x, at.y, anchor,
      after_space(attributes), xml_text(words));
}

void Canvas::line(Point from, Point to, std::string_view stroke, std::string_view attributes) {
  add(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}"{}/>)", from.x, from.y, to.x, to.y,
      stroke, after_space(attributes));
}

void Canvas::rule(Point from, Point to) {
  line(from, to, ink(), R"(stroke-opacity="0.14")");
}

void Canvas::error_bar(Point low, Point high) {
  const bool is_level = low.y == high.y;
  const char* const cap = is_level ? "m0-3v6" : "m-3 0h6";
  add(R"(<path class="interval" d="M{0:.1f} {1:.1f}L{2:.1f} {3:.1f}M{0:.1f} {1:.1f}{4}M{2:.1f} {3:.1f}{4}" stroke="{5}" stroke-width="1.2" fill="none"/>)",
      low.x, low.y, high.x, high.y, cap, ink());
}

void Canvas::box(Point corner, Point size, std::string_view fill, std::string_view attributes) {
  add(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"{}/>)", corner.x,
      corner.y, size.x, size.y, fill, after_space(attributes));
}

void Canvas::marker(std::size_t series, Point center, double radius, std::string_view fill) {
  constexpr std::array<std::string_view, 4> shapes{"M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
                                                   "M-3.6-3.6h7.2v7.2h-7.2z", "M0-5l5 8.5h-10z",
                                                   "M0-5l5 5-5 5-5-5z"};
  add(R"svg(<path d="{}" transform="translate({:.1f} {:.1f}) scale({:.2f})" fill="{}"/>)svg",
      shapes[series % shapes.size()], center.x, center.y, radius / 4, fill);
}

std::string Canvas::finish(std::string_view title, Point size) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" )"
      R"(font-family="system-ui,sans-serif" font-size="{2}" fill="{3}"><title>{4}</title>{5})"
      "\n{6}</svg>\n",
      std::ceil(size.x), std::ceil(size.y), font_size, ink(), xml_text(title),
      use_ == FigureUse::file ? R"(<rect width="100%" height="100%" fill="#fff"/>)" : "", body_);
}

std::string empty_chart(std::string_view title, std::string_view remark, FigureUse use) {
  Canvas canvas(use);
  canvas.text({chart_width_for(use) / 2, 34}, "middle", remark);
  return canvas.finish(title, {chart_width_for(use), 60});
}

std::string with_metadata(std::string svg, std::string_view text) {
  // A JSON parser can read the metadata as it stands, since quotes need no escape in an element.
  std::string element = "<metadata>";
  for (const char letter : text) {
    element += letter == '<'   ? "&lt;"
               : letter == '>' ? "&gt;"
               : letter == '&' ? "&amp;"
                               : std::string(1, letter);
  }
  constexpr std::string_view title_end = "</title>";
  return svg.insert(svg.find(title_end) + title_end.size(), element + "</metadata>");
}

}  // namespace wormpath
