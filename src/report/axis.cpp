#include "report/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "report/text_width.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

Scale::Scale(Range values, Range pixels, double most_ticks, std::string_view unit)
    : pixels_(pixels), unit_(unit) {
  const double rough = (values.to > values.from ? values.to - values.from : 1) / most_ticks;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  step_ = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
  first_step_ = static_cast<int>(std::floor(values.from / step_ + 1e-9));
  last_step_ = std::max(first_step_ + 1, static_cast<int>(std::ceil(values.to / step_ - 1e-9)));
}

double Scale::operator()(double value) const {
  return pixels_.from +
         (pixels_.to - pixels_.from) * (value / step_ - first_step_) / (last_step_ - first_step_);
}

std::vector<Scale::Tick> Scale::ticks() const {
  std::vector<Tick> all;
  for (int i = first_step_; i <= last_step_; ++i) {
    const double value = step_ * i;
    const std::string number = step_ >= 1e5 && i > 0 ? fmt::format("{:g}M", value / 1e6)
                               : step_ >= 1 && i > 0
                                   ? with_commas(static_cast<std::uint64_t>(value))
                                   : fmt::format("{:.6g}", value);
    all.push_back({(*this)(value), number + std::string(unit_)});
  }
  return all;
}

double draw_x_axis(Canvas& canvas, const Scale& scale, Scale::Range heights,
                   std::string_view title) {
  for (const auto& [x, label] : scale.ticks()) {
    canvas.rule({x, heights.from}, {x, heights.to + 4});
    canvas.text({x, heights.to + 18}, "middle", label);
  }
  canvas.text({scale.middle(), heights.to + 37}, "middle", title);
  return heights.to + 44;
}

void draw_y_axis(Canvas& canvas, const Scale& scale, Scale::Range span) {
  for (const auto& [y, label] : scale.ticks()) {
    canvas.rule({span.from - 4, y}, {span.to, y});
    canvas.text({span.from - 7, y + 4}, "end", label);
  }
}

void draw_y_title(Canvas& canvas, double middle, std::string_view title) {
  canvas.add(
      R"svg(<text transform="translate(14 {:.1f}) rotate(-90)" text-anchor="middle">{}</text>)svg",
      middle, xml_text(title));
}

double draw_legend(Canvas& canvas, double top, double width, const std::vector<std::string>& names,
                   const std::function<void(std::size_t, Point)>& draw_key) {
  constexpr double left = 12;
  constexpr double key_width = 30;
  double x = left;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string name = shortened_to(names[i], width - 2 * (left + key_width));
    const double entry_width = key_width + pixel_width(name) + 10;
    if (x + entry_width > width && x > left) {
      x = left;
      top += row_height;
    }
    draw_key(i, {x + 13, top + 9});
    canvas.text({x + key_width, top + 13.5}, "start", name);
    x += entry_width;
  }
  return top + row_height + 4;
}

}  // namespace wormpath
