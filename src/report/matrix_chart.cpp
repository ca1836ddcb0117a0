// The chart of the mean distances between a study's groups.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "report/axis.hpp"
#include "report/study_charts.hpp"
#include "report/study_wording.hpp"
#include "report/text_width.hpp"
#include "text/escape.hpp"

namespace wormpath {
namespace {

/// The mean distance for each group that pairs lead from and each that they lead to, if studied.
using GroupMeans = std::map<std::pair<std::size_t, std::size_t>, std::optional<Estimate>>;

GroupMeans group_means(const SeparationResult& result) {
  const bool is_directed = result.circumstances && result.circumstances->traits.directed;
  GroupMeans means;
  for (const SeparationFigures& figures : all_figures(result)) {
    means[{figures.from_group, figures.to_group}] = figures.mean_hops;
    if (!is_directed) means.try_emplace({figures.to_group, figures.from_group}, figures.mean_hops);
  }
  return means;
}

/// Draws the cells from `corner` on. The longer a mean is, the darker its cell.
void draw_cells(Canvas& canvas, const GroupMeans& means, Point corner, Point cell) {
  double least = std::numeric_limits<double>::max();
  double most = 0;
  for (const auto& [place, mean] : means) {
    if (!mean) continue;
    least = std::min(least, mean->value);
    most = std::max(most, mean->value);
  }
  // A difference of much less than a hop must not look like a large one.
  const double span = std::max(most - least, 1.0);
  for (const auto& [place, mean] : means) {
    const Point at{corner.x + cell.x * static_cast<double>(place.second),
                   corner.y + cell.y * static_cast<double>(place.first)};
    const double shade = mean ? 0.1 + 0.42 * (mean->value - least) / span : 0.03;
    canvas.box({at.x + 1, at.y + 1}, {cell.x - 2, cell.y - 2}, colour::blue,
               fmt::format(R"(rx="3" fill-opacity="{:.2f}")", shade));
    const EstimateText text = mean ? estimate_text(*mean, Quantity::hops) : EstimateText{"?", ""};
    const Point center{at.x + cell.x / 2, at.y + cell.y / 2};
    canvas.text({center.x, center.y + (text.interval.empty() ? 5 : -3)}, "middle", text.value,
                R"(font-size="15" font-weight="600")");
    if (!text.interval.empty())
      canvas.text({center.x, center.y + 14}, "middle", text.interval, R"(font-size="12")");
  }
}

/// Draws the means within and across groups, and their difference, as points with error bars.
/// Returns the height at which they end.
double draw_contrast(Canvas& canvas, const GroupContrast& contrast, double top, double width) {
  using Rows = std::vector<std::pair<const char*, std::optional<Estimate>>>;
  constexpr double pitch = 40;
  const auto draw_rows = [&](Rows rows, std::optional<double> reference, std::string_view title) {
    std::erase_if(rows, [](const auto& row) { return !row.second; });
    if (rows.empty()) return;
    Scale::Range values{reference.value_or(std::numeric_limits<double>::max()),
                        reference.value_or(0)};
    for (const auto& row : rows) {
      const Estimate estimate = row.second.value_or(Estimate{});
      values = {std::min(values.from, estimate.low), std::max(values.to, estimate.high)};
    }
    const double padding = std::max(0.05 * (values.to - values.from), 0.02);
    if (values.from != reference) values.from -= padding;
    const Scale x({values.from, values.to + padding}, {156, width - 20}, 3);
    const double bottom = top + pitch * static_cast<double>(rows.size());
    const double end = draw_x_axis(canvas, x, {top, bottom}, title);
    if (reference)
      canvas.line({x(*reference), top}, {x(*reference), bottom}, canvas.ink(),
                  R"(stroke-dasharray="3 3")");
    for (const auto& [name, known] : rows) {
      const Estimate estimate = known.value_or(Estimate{});
      const double y = top + pitch / 2;
      canvas.text({6, y - 3}, "start", name, R"(font-weight="600")");
      canvas.text({6, y + 13}, "start", with_interval(estimate, Quantity::hops),
                  R"(font-size="12")");
      if (estimate.high > estimate.low)
        canvas.error_bar({x(estimate.low), y}, {x(estimate.high), y});
      canvas.marker(0, {x(estimate.value), y}, 4.5, colour::blue);
      top += pitch;
    }
    top = end + 8;
  };
  draw_rows({{"Within groups", contrast.within}, {"Across groups", contrast.across}}, std::nullopt,
            "Mean hops");
  draw_rows({{"Across less within", contrast.difference}}, 0.0, "Difference in hops");
  return top;
}

}  // namespace

Figure matrix_figure(const SeparationResult& result, FigureUse use) {
  constexpr double widest_label = 110;
  const GroupMeans means = group_means(result);
  std::vector<std::string> labels;
  double label_width = 0;
  for (const GroupTally& group : result.design.groups) {
    labels.push_back(shortened_to(group.label, widest_label));
    label_width = std::max(label_width, pixel_width(labels.back()));
  }
  Point cell{52, 46};
  for (const auto& [place, mean] : means) {
    if (mean)
      cell.x = std::max(cell.x, pixel_width(estimate_text(*mean, Quantity::hops).interval) + 2);
  }
  const auto count = static_cast<double>(labels.size());
  const double left = label_width + 14;
  cell.x = std::max(cell.x, std::min((chart_width_for(use) - left - 6) / count, 150.0));
  const bool turns_labels = label_width + 6 > cell.x;
  const double top = turns_labels ? label_width + 12 : 26;
  const double width = std::max(chart_width_for(use), left + count * cell.x + 6);

  Canvas canvas(use);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const double middle = static_cast<double>(i) + 0.5;
    canvas.text({left - 8, top + middle * cell.y + 4}, "end", labels[i]);
    if (turns_labels) {
      canvas.add(R"svg(<text transform="translate({:.1f} {:.1f}) rotate(-90)">{}</text>)svg",
                 left + middle * cell.x + 4, top - 6, xml_text(labels[i]));
    } else {
      canvas.text({left + middle * cell.x, top - 8}, "middle", labels[i]);
    }
  }
  draw_cells(canvas, means, {left, top}, cell);
  double bottom = top + count * cell.y + 6;
  if (result.contrast)
    bottom = draw_contrast(canvas, *result.contrast, bottom + 16, chart_width_for(use));

  Figure figure{"matrix", "Mean distance between groups", "",
                "Each cell has the mean hops from the row's group to the column's, over the "
                "connected pairs."};
  if (!std::ranges::all_of(all_figures(result), &SeparationFigures::census))
    figure.caption += " Ranges and error bars are 95% intervals.";
  if (means.size() < labels.size() * labels.size())
    figure.caption += " Pairs of an empty cell were not studied.";
  figure.svg = canvas.finish(figure.title, {width, bottom});
  return figure;
}

}  // namespace wormpath
