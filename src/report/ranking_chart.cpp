// The chart of a study's brokers.
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "report/axis.hpp"
#include "report/estimate_text.hpp"
#include "report/study_charts.hpp"
#include "report/text_width.hpp"
#include "text/escape.hpp"

namespace wormpath {
namespace {

/// A run of brokers of whom the first is not settled to be above any of the others.
struct OpenOrder {
  std::size_t first = 0;
  std::size_t last = 0;
  std::size_t lane = 0;  ///< Runs that overlap are drawn side by side, in different lanes.
};

/// Returns the runs, without any that lies within another.
std::vector<OpenOrder> open_orders(const std::vector<Broker>& brokers) {
  std::vector<OpenOrder> runs;
  std::vector<std::size_t> lane_ends;
  for (std::size_t i = 0; i < brokers.size(); ++i) {
    const std::size_t end = std::min(brokers[i].first_lower, brokers.size());
    if (end <= i + 1 || (!runs.empty() && end - 1 <= runs.back().last)) continue;
    const auto lane = static_cast<std::size_t>(
        std::ranges::find_if(lane_ends, [&](std::size_t last) { return last < i; }) -
        lane_ends.begin());
    lane_ends.resize(std::max(lane_ends.size(), lane + 1));
    lane_ends[lane] = end - 1;
    runs.push_back({i, end - 1, lane});
  }
  return runs;
}

std::string ranking_caption(const BrokersResult& result, const std::vector<OpenOrder>& runs) {
  std::string caption =
      "The share is the mean, over the connected pairs, of the fraction of a pair's shortest paths "
      "that pass through the person. ";
  caption += result.census ? "Every pair was proven, so the shares are exact."
                           : "Error bars are 95% intervals.";
  if (!runs.empty()) {
    caption += result.census ? " An orange bracket joins people who are tied."
                             : " An orange bracket joins people whose order is not settled.";
  }
  if (result.unlisted_at_most.value_or(0) > 0) {
    caption += fmt::format(" Nobody who is not listed {} beyond the dashed line.",
                           result.census ? "is" : "is likely to be");
  }
  return caption;
}

}  // namespace

Figure ranking_figure(const BrokersResult& result, const std::function<std::string(Node)>& name_of,
                      FigureUse use) {
  constexpr double top = 6;
  constexpr double pitch = 22;
  const std::string title = "The largest shares";
  const double width = chart_width_for(use);
  if (result.brokers.empty())
    return {"ranking", title, empty_chart(title, "No broker is known.", use)};
  const std::vector<OpenOrder> runs = open_orders(result.brokers);
  const double unlisted = 100 * result.unlisted_at_most.value_or(0);
  std::vector<std::string> labels;
  double label_width = 0;
  double highest = unlisted;
  for (const Broker& broker : result.brokers) {
    labels.push_back(shortened_to(name_of(broker.node), 0.37 * width));
    label_width = std::max(label_width, pixel_width(labels.back()));
    highest = std::max(highest, 100 * broker.share.high);
  }
  const double lanes =
      runs.empty() ? 0 : static_cast<double>(std::ranges::max(runs, {}, &OpenOrder::lane).lane + 1);
  const double lane_width = std::min(7.0, 0.13 * width / std::max(lanes, 1.0));
  const Scale::Range span{label_width + 16, width - std::max(22.0, 12 + lanes * lane_width)};
  const Scale x({0, highest}, span, std::max(2.0, (span.to - span.from) / 56), "%");
  const auto y = [&](std::size_t row) { return top + pitch * (static_cast<double>(row) + 0.5); };
  const double bottom = top + pitch * static_cast<double>(labels.size());

  Canvas canvas(use);
  const double end = draw_x_axis(canvas, x, {top, bottom}, "Share of shortest paths");
  if (unlisted > 0)
    canvas.line({x(unlisted), top}, {x(unlisted), bottom}, colour::grey,
                R"(stroke-dasharray="4 3")");
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const Broker& broker = result.brokers[i];
    canvas.add(R"(<g data-node="{}"><title>{}: {}</title>)", broker.node,
               xml_text(name_of(broker.node)), with_interval(broker.share, Quantity::share));
    canvas.text({span.from - 10, y(i) + 4}, "end", labels[i]);
    if (broker.share.high > broker.share.low)
      canvas.error_bar({x(100 * broker.share.low), y(i)}, {x(100 * broker.share.high), y(i)});
    canvas.marker(0, {x(100 * broker.share.value), y(i)}, 4.5, colour::blue);
    canvas.add("</g>");
  }
  for (const auto& [first, last, lane] : runs) {
    canvas.add(
        R"(<path class="unsettled" d="M{:.1f} {:.1f}h3V{:.1f}h-3" fill="none" stroke="{}" stroke-width="1.6"/>)",
        span.to + 7 + lane_width * static_cast<double>(lane), y(first), y(last), colour::red);
  }
  return {"ranking", title, canvas.finish(title, {width, end}), ranking_caption(result, runs)};
}

}  // namespace wormpath
