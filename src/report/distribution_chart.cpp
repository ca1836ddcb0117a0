// The chart of a study's distances.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "report/axis.hpp"
#include "report/study_charts.hpp"
#include "report/study_wording.hpp"
#include "report/text_width.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// The ranges of the axes, which all panels share so that they can be compared.
struct DistributionRanges {
  std::uint32_t fewest_hops = std::numeric_limits<std::uint32_t>::max();
  std::uint32_t most_hops = 0;
  double highest_percent = 0;

  void include(const SeparationFigures& figures) {
    for (const auto& [hops, share] : figures.hops) {
      fewest_hops = std::min(fewest_hops, hops);
      most_hops = std::max(most_hops, hops);
      highest_percent = std::max(highest_percent, 100 * share.high);
    }
  }
};

/// Draws the bars and the axes' labels of one panel into the given spans.
void draw_distribution(Canvas& canvas, const SeparationFigures& figures,
                       const DistributionRanges& ranges, Scale::Range across, Scale::Range down) {
  const Scale y({0, ranges.highest_percent}, {down.to, down.from}, (down.to - down.from) / 21, "%");
  draw_y_axis(canvas, y, across);
  const double pitch = (across.to - across.from) / (ranges.most_hops - ranges.fewest_hops + 1);
  const auto x = [&](std::uint32_t hops) {
    return across.from + pitch * (hops - ranges.fewest_hops + 0.5);
  };
  const double label_room = pixel_width(std::to_string(ranges.most_hops)) + 6;
  const auto label_step = static_cast<std::uint32_t>(std::ceil(label_room / pitch));
  for (std::uint32_t hops = ranges.fewest_hops; hops <= ranges.most_hops; hops += label_step)
    canvas.text({x(hops), down.to + 16}, "middle", std::to_string(hops));
  const double bar_width = std::min(0.74 * pitch, 64.0);
  for (const auto& [hops, share] : figures.hops) {
    canvas.add("<g><title>{}: {}</title>", counted(hops, "hop"),
               with_interval(share, Quantity::share));
    const double height = std::max(down.to - y(100 * share.value), share.value > 0 ? 1.0 : 0.0);
    canvas.box({x(hops) - bar_width / 2, down.to - height}, {bar_width, height}, colour::sky,
               R"(fill-opacity="0.85")");
    if (share.high > share.low)
      canvas.error_bar({x(hops), y(100 * share.low)}, {x(hops), y(100 * share.high)});
    canvas.add("</g>");
  }
}

}  // namespace

Figure distribution_figure(const SeparationResult& result, FigureUse use) {
  constexpr std::size_t max_panels = 21;
  constexpr double left = 24;
  std::vector<SeparationFigures> panels = all_figures(result);
  const bool has_headings = panels.size() > 1;
  std::erase_if(panels, [](const SeparationFigures& each) { return each.hops.empty(); });
  Figure figure{.name = "distribution", .title = "Connected pairs by their distance"};
  Canvas canvas(use);
  const double width = chart_width_for(use);
  if (panels.empty()) {
    figure.svg = empty_chart(figure.title, "No distribution is known.", use);
    return figure;
  }
  figure.caption = std::ranges::all_of(panels, &SeparationFigures::census)
                       ? "Every pair was proven, so the shares are exact."
                       : "Error bars are 95% intervals.";
  if (panels.size() > max_panels) {
    figure.caption += fmt::format(" Only the first {} of {} pairings of groups are drawn.",
                                  max_panels, with_commas(panels.size()));
    panels.resize(max_panels);
  }

  DistributionRanges ranges;
  for (const SeparationFigures& panel : panels) ranges.include(panel);
  const std::size_t columns = panels.size() > 3 && use != FigureUse::narrow_page ? 2 : 1;
  const Point cell{(width - left) / static_cast<double>(columns), has_headings ? 142.0 : 250.0};
  double bottom = 0;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const std::size_t row = i / columns;
    const Point corner{left + cell.x * static_cast<double>(i % columns),
                       cell.y * static_cast<double>(row)};
    bottom = corner.y + cell.y;
    if (has_headings) {
      canvas.text({corner.x + 8, corner.y + 17}, "start",
                  shortened_to(pairing_label(result.design, panels[i]), (cell.x - 22) / 1.1),
                  R"(font-weight="600")");
    }
    draw_distribution(canvas, panels[i], ranges, {corner.x + 46, corner.x + cell.x - 8},
                      {corner.y + (has_headings ? 33 : 12), bottom - 22});
  }
  draw_y_title(canvas, std::max(bottom / 2 - 8, 90.0), "Share of connected pairs");
  canvas.text({(left + 38 + width) / 2, bottom + 14}, "middle", "Distance in hops");
  figure.svg = canvas.finish(figure.title, {width, std::max(bottom + 22, 180.0)});
  return figure;
}

}  // namespace wormpath
