#include "report/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "report/layout.hpp"
#include "report/svg_canvas.hpp"
#include "report/text_width.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Draws one Picture, once its boxes have been measured and placed.
class Artist {
 public:
  Artist(const Picture& picture, FigureUse use, const std::function<bool()>& interrupted)
      : picture_(picture), use_(use) {
    constexpr double widest_label = 230;
    constexpr double padding = 14;
    for (const Picture::Box& box : picture.boxes) {
      labels_.push_back(shortened_to(box.label, widest_label));
      widths_.push_back(std::ceil(std::max(pixel_width(labels_.back()), 10.0) + padding));
    }
    layout_ = lay_out(picture, widths_, use, interrupted);
  }

  Drawing draw() const {
    const bool is_large = use_ == FigureUse::file && !picture_.layered &&
                          std::max(layout_.size.x, layout_.size.y) > 1200;
    return {full_size(), is_large ? overview() : "", layout_.graphviz};
  }

 private:
  // The more lines there are, the fainter they are drawn, so that the names stand out.
  double line_opacity() const {
    return std::clamp(10 / std::sqrt(static_cast<double>(picture_.lines.size() + 1)), 0.07, 1.0);
  }

  /// Returns where a line from a box's center towards a point crosses the border of the box.
  Point border(std::size_t box, Point towards) const {
    const Point center = layout_.centers[box];
    const Point step{towards.x - center.x, towards.y - center.y};
    const double share =
        std::max({std::abs(step.x) / (widths_[box] / 2), std::abs(step.y) / (box_height / 2), 1.0});
    return {center.x + step.x / share, center.y + step.y / share};
  }

  std::string course(const Picture::Line& line) const {
    const Point from = layout_.centers[line.from];
    const Point to = layout_.centers[line.to];
    if (!picture_.layered) {
      const Point a = border(line.from, to);
      const Point b = border(line.to, from);
      return fmt::format("M{:.0f} {:.0f}L{:.0f} {:.0f}", a.x, a.y, b.x, b.y);
    }
    if (layout_.downwards)
      return fmt::format("M{} {}L{} {}", from.x, from.y + box_height / 2, to.x,
                         to.y - box_height / 2);
    const double start = from.x + widths_[line.from] / 2;
    const double end = to.x - widths_[line.to] / 2;
    return fmt::format("M{0} {1}C{2} {1} {2} {4} {3} {4}", start, from.y, (start + end) / 2, end,
                       to.y);
  }

  void draw_box(Canvas& canvas, std::size_t index) const {
    const Picture::Box& box = picture_.boxes[index];
    const Point center = layout_.centers[index];
    const Point size{widths_[index], box_height};
    const Point corner{center.x - size.x / 2, center.y - size.y / 2};
    const bool linked = use_ == FigureUse::file &&
                        (box.url.starts_with("https://") || box.url.starts_with("http://"));
    if (linked) canvas.add(R"(<a href="{}" rel="noopener noreferrer">)", xml_text(box.url));
    canvas.add(R"(<g id="n{}"{}><title>{}</title>)", index,
               box.node ? fmt::format(R"( data-node="{}")", *box.node) : "", xml_text(box.label));
    canvas.box(corner, size, box.highlighted ? colour::blue : canvas.paper(),
               fmt::format(R"(rx="5" stroke="{}"{})", box.incomplete ? colour::red : colour::grey,
                           box.incomplete ? R"( stroke-width="2" stroke-dasharray="4 2")" : ""));
    if (!picture_.layered && box.layer == 1)
      canvas.box(corner, size, colour::blue, R"(rx="5" fill-opacity="0.14")");
    const std::string_view ink = box.highlighted ? "#fff" : linked ? "#005a8e" : canvas.ink();
    canvas.text({center.x, center.y + 4.5}, "middle", labels_[index],
                fmt::format(R"(fill="{}"{})", ink,
                            box.unnamed ? R"( font-style="italic" fill-opacity="0.8")" : ""));
    canvas.add("</g>{}", linked ? "</a>" : "");
  }

  /// Draws either the lines that are `unproven`, or the others.
  void draw_lines(Canvas& canvas, bool unproven) const {
    if (std::ranges::count(picture_.lines, unproven, &Picture::Line::unproven) == 0) return;
    const std::string_view stroke = unproven ? colour::red : colour::grey;
    if (picture_.directed) {
      canvas.add(
          R"(<marker id="tip{0:d}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="9" markerHeight="9" )"
          R"(markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="{1}" opacity="{2:.2f}"/></marker>)",
          unproven, stroke, std::min(1.0, 3 * line_opacity()));
    }
    canvas.add(
        R"(<g fill="none" stroke="{}" stroke-width="1.4" stroke-opacity="{:.2f}"{}{}>)", stroke,
        line_opacity(), unproven ? R"( stroke-dasharray="6 3")" : "",
        picture_.directed ? fmt::format(R"svg( marker-end="url(#tip{:d})")svg", unproven) : "");
    for (const Picture::Line& line : picture_.lines) {
      if (line.unproven != unproven) continue;
      canvas.add(
          R"(<path class="e{} e{}" d="{}"{}/>)", line.from, line.to, course(line),
          line.weight > 0 ? fmt::format(R"( stroke-width="{:.1f}")", 1 + 3.5 * line.weight) : "");
    }
    canvas.add("</g>");
  }

  /// Covers the lines within a layer of several rows, which would make its names hard to read.
  void draw_band(Canvas& canvas, const PictureLayout::Band& band) const {
    const Point corner{1, band.top};
    const Point size{layout_.size.x - 2, band.bottom - band.top};
    canvas.box(corner, size, canvas.paper(), R"(rx="6" fill-opacity="0.75")");
    canvas.box(corner, size, colour::blue, R"(rx="6" fill-opacity="0.09")");
    canvas.text({9, band.top + 16}, "start",
                fmt::format("{} at hop {}", with_commas(band.boxes), band.layer),
                R"(font-weight="600")");
  }

  std::string full_size() const {
    Canvas canvas(use_);
    if (use_ == FigureUse::file) {
      std::string selectors;
      for (std::size_t i = 0; i < picture_.boxes.size(); ++i)
        selectors += fmt::format("{}svg:has(#n{}:is(:hover,:target)) .e{}", i > 0 ? "," : "", i, i);
      canvas.add("<style>{}{{stroke:{};stroke-opacity:1}}</style>", selectors, colour::blue);
    }
    for (const bool unproven : {false, true}) draw_lines(canvas, unproven);
    for (const PictureLayout::Band& band : layout_.bands) draw_band(canvas, band);
    for (std::size_t i = 0; i < picture_.boxes.size(); ++i) draw_box(canvas, i);
    return canvas.finish(picture_.title, layout_.size);
  }

  std::string overview() const {
    std::string courses;
    std::vector<double> degrees(picture_.boxes.size());
    for (const Picture::Line& line : picture_.lines) {
      const Point a = layout_.centers[line.from];
      const Point b = layout_.centers[line.to];
      courses += fmt::format("M{} {}L{} {}", a.x, a.y, b.x, b.y);
      ++degrees[line.from];
      ++degrees[line.to];
    }
    Canvas canvas(use_);
    canvas.add(
        R"(<path fill="none" stroke="{}" vector-effect="non-scaling-stroke" opacity="{:.2f}" d="{}"/>)",
        colour::grey, std::max(0.15, line_opacity()), courses);
    const double unit = std::max(layout_.size.x, layout_.size.y) / 600;
    for (std::size_t i = picture_.boxes.size(); i-- > 0;) {
      const Picture::Box& box = picture_.boxes[i];
      canvas.add(
          R"(<a href="#n{}"><circle cx="{}" cy="{}" r="{:.0f}" fill="{}"><title>{}</title></circle></a>)",
          i, layout_.centers[i].x, layout_.centers[i].y,
          unit * (box.highlighted ? 9 : 1.6 + std::log2(1 + degrees[i]) / 2),
          box.highlighted  ? colour::blue
          : box.incomplete ? colour::red
          : box.layer == 1 ? colour::sky
                           : "#55606a",
          xml_text(box.label));
    }
    return canvas.finish(picture_.title, layout_.size);
  }

  const Picture& picture_;
  FigureUse use_;
  std::vector<std::string> labels_;
  std::vector<double> widths_;
  PictureLayout layout_;
};

}  // namespace

Drawing draw(const Picture& picture, FigureUse use, const std::function<bool()>& interrupted) {
  return Artist(picture, use, interrupted).draw();
}

}  // namespace wormpath
