#include "report/picture.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "report/layout.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

constexpr std::string_view blue = "#0072b2";
constexpr std::string_view orange = "#d55e00";
constexpr std::string_view grey = "#7a8691";

// Character widths are estimated for a font size of 13 pixels, in the widest of the usual fonts.
double width_of(utf8proc_int32_t letter) {
  if (letter >= 0x80) return utf8proc_charwidth(letter) * (letter < 0x250 ? 8.6 : 9.4);
  const auto is_among = [&](std::string_view letters) {
    return letters.find(static_cast<char>(letter)) != letters.npos;
  };
  if (is_among("iljI.,:;'|! ")) return 4.4;
  if (is_among("ftr-()/")) return 5.6;
  if (is_among("mwMW@%")) return 12.9;
  return letter >= 'A' && letter <= 'Z' ? 9.8 : is_among("<>&#=+~^") ? 11 : 8.2;
}

/// A label that has been shortened to fit a box, with the width of that box.
std::pair<std::string, double> fit(const std::string& label) {
  constexpr double widest = 230;
  constexpr double padding = 14;
  const std::string text = printable(label);
  double width = 0;
  for (std::size_t at = 0; at < text.size();) {
    utf8proc_int32_t letter = 0;
    const auto size =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data() + at), -1, &letter);
    if (width + width_of(letter) > widest)
      return {text.substr(0, at) + "…", std::ceil(width + 13 + padding)};
    width += width_of(letter);
    at += static_cast<std::size_t>(std::max<utf8proc_ssize_t>(size, 1));
  }
  return {text, std::ceil(std::max(width, 10.0) + padding)};
}

class Artist {
 public:
  Artist(const Picture& picture, const std::function<bool()>& interrupted) : picture_(picture) {
    for (const Picture::Box& box : picture.boxes) {
      auto [label, width] = fit(box.label);
      labels_.push_back(std::move(label));
      widths_.push_back(width);
    }
    layout_ = lay_out(picture, widths_, interrupted);
  }

  Drawing draw() const {
    const bool is_large = !picture_.layered && std::max(layout_.size.x, layout_.size.y) > 1200;
    return {full_size(), is_large ? overview() : "", layout_.graphviz};
  }

 private:
  std::string open_svg(std::string_view attributes) const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {}" {}><title>{}</title>)"
        "\n",
        layout_.size.x, layout_.size.y, attributes, xml_text(picture_.title));
  }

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

  std::string box(std::size_t index) const {
    const Picture::Box& box = picture_.boxes[index];
    const Point center = layout_.centers[index];
    const bool linked = box.url.starts_with("https://") || box.url.starts_with("http://");
    const std::string_view ink = box.highlighted ? "#fff"
                                 : box.unnamed   ? "#666"
                                 : linked        ? "#005a8e"
                                                 : "#222";
    const std::string shape = fmt::format(
        R"(<g id="n{}"><title>{}</title><rect x="{}" y="{}" width="{}" height="{}" rx="5" fill="{}" stroke="{}"{}/>)"
        R"(<text x="{}" y="{}" fill="{}"{}>{}</text></g>)",
        index, xml_text(box.label), center.x - widths_[index] / 2, center.y - box_height / 2,
        widths_[index], box_height,
        box.highlighted                       ? blue
        : !picture_.layered && box.layer == 1 ? "#dcebf5"
                                              : "#fff",
        box.incomplete ? orange : grey,
        box.incomplete ? R"( stroke-width="2" stroke-dasharray="4 2")" : "", center.x,
        center.y + 4.5, ink, box.unnamed ? R"( font-style="italic")" : "",
        xml_text(labels_[index]));
    return linked ? fmt::format(R"(<a href="{}" rel="noopener noreferrer">{}</a>)",
                                xml_text(box.url), shape)
                  : shape;
  }

  std::string full_size() const {
    std::string svg = open_svg(fmt::format(
        R"(style="width:{}px;background:#fff" font-family="system-ui,sans-serif" font-size="13" text-anchor="middle")",
        layout_.size.x));
    svg += "<style>\n";
    for (std::size_t i = 0; i < picture_.boxes.size(); ++i)
      svg += fmt::format("{}svg:has(#n{}:is(:hover,:target)) .e{}", i > 0 ? "," : "", i, i);
    svg += fmt::format("{{stroke:{};stroke-opacity:1}}</style>\n", blue);
    for (const bool unproven : {false, true}) {
      const std::string_view colour = unproven ? orange : grey;
      if (picture_.directed) {
        svg += fmt::format(
            R"(<marker id="tip{0:d}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="9" markerHeight="9" )"
            R"(markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="{1}" opacity="{2:.2f}"/></marker>)"
            "\n",
            unproven, colour, std::min(1.0, 3 * line_opacity()));
      }
      svg += fmt::format(
          R"(<g fill="none" stroke="{}" stroke-width="1.4" stroke-opacity="{:.2f}"{}{}>)"
          "\n",
          colour, line_opacity(), unproven ? R"( stroke-dasharray="6 3")" : "",
          picture_.directed ? fmt::format(R"svg( marker-end="url(#tip{:d})")svg", unproven) : "");
      for (const Picture::Line& line : picture_.lines) {
        if (line.unproven == unproven)
          svg += fmt::format(R"(<path class="e{} e{}" d="{}"/>)"
                             "\n",
                             line.from, line.to, course(line));
      }
      svg += "</g>\n";
    }
    for (std::size_t i = 0; i < picture_.boxes.size(); ++i) svg += box(i) + "\n";
    return svg + "</svg>\n";
  }

  std::string overview() const {
    std::string svg = open_svg(R"(class="overview")");
    svg += fmt::format(
        R"(<path fill="none" stroke="{}" vector-effect="non-scaling-stroke" opacity="{:.2f}" d=")",
        grey, std::max(0.15, line_opacity()));
    std::vector<double> degrees(picture_.boxes.size());
    for (const Picture::Line& line : picture_.lines) {
      const Point a = layout_.centers[line.from];
      const Point b = layout_.centers[line.to];
      svg += fmt::format("M{} {}L{} {}", a.x, a.y, b.x, b.y);
      ++degrees[line.from];
      ++degrees[line.to];
    }
    svg += "\"/>\n";
    const double unit = std::max(layout_.size.x, layout_.size.y) / 600;
    for (std::size_t i = picture_.boxes.size(); i-- > 0;) {
      const Picture::Box& box = picture_.boxes[i];
      svg += fmt::format(
          R"(<a href="#n{}"><circle cx="{}" cy="{}" r="{:.0f}" fill="{}"><title>{}</title></circle></a>)"
          "\n",
          i, layout_.centers[i].x, layout_.centers[i].y,
          unit * (box.highlighted ? 9 : 1.6 + std::log2(1 + degrees[i]) / 2),
          box.highlighted  ? blue
          : box.incomplete ? orange
          : box.layer == 1 ? "#56b4e9"
                           : "#55606a",
          xml_text(box.label));
    }
    return svg + "</svg>\n";
  }

  const Picture& picture_;
  std::vector<std::string> labels_;
  std::vector<double> widths_;
  PictureLayout layout_;
};

}  // namespace

Drawing draw(const Picture& picture, const std::function<bool()>& interrupted) {
  return Artist(picture, interrupted).draw();
}

}  // namespace wormpath
