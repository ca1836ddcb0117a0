#include "report/batch_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "report/charts.hpp"
#include "report/html.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::vector<std::string> findings(const BatchTally& tally,
                                  const std::optional<AuditReport>& audit) {
  const std::uint64_t found = tally.count(Status::found);
  if (found == 0) return {"No path was found."};
  const auto commonest = *std::ranges::max_element(tally.by_length, {},
                                                   [](const auto& entry) { return entry.second; });
  std::vector<std::string> paragraphs{fmt::format(
      "The {} found average {:.2f} hops; the commonest length is {}, and the longest {}. {}",
      counted(found, "path"), tally.mean_length(), commonest.first, tally.by_length.rbegin()->first,
      tally.proven == found ? "All are proven shortest."
                            : fmt::format("Of these, {} are proven shortest; the others may be too "
                                          "long, but never too short.",
                                          with_commas(tally.proven)))};
  if (audit && audit->judged > 0) {
    paragraphs.push_back(fmt::format(
        "In an audit of {}, {}{:.1f}% were shortest (95% confidence interval {:.1f} to {:.1f}%), "
        "with a mean error of {:.3f} hops.",
        counted(audit->judged, "random pair"), audit->solved < audit->judged ? "at most " : "",
        100 * audit->exact_share.value, 100 * audit->exact_share.low, 100 * audit->exact_share.high,
        audit->mean_error.value));
  }
  return paragraphs;
}

std::string histogram(const BatchTally& tally) {
  std::vector<Bar> bars;
  for (const BatchTally::Bin& bin : tally.bins()) {
    bars.push_back({bin.label(),
                    {static_cast<double>(bin.proven), static_cast<double>(bin.pairs - bin.proven)},
                    with_commas(bin.pairs)});
  }
  return html_figure(
      "Degrees of separation",
      bar_chart({"Pairs by the length of their path", "Pairs", "Hops"},
                {{"proven shortest", colour::blue}, {"not proven", colour::orange}}, bars),
      "A hop is one edge, so neighbors are one hop apart.");
}

std::string go_betweens(const BatchTally& tally, const std::vector<Node>& ranking,
                        const std::function<std::string(Node)>& name_of) {
  if (ranking.empty()) return "";
  std::vector<std::vector<std::string>> rows{{"Name", "Paths", "Share"}};
  for (const Node node : ranking) {
    const std::uint64_t paths = tally.go_betweens.at(node);
    rows.push_back({name_of(node), with_commas(paths),
                    fmt::format("{:.1f}%", 100 * static_cast<double>(paths) /
                                               static_cast<double>(tally.count(Status::found)))});
  }
  return html_figure("Most often on the paths", html_table(rows),
                     "Each pair counts with the one path that was found, and searches favour hubs. "
                     "This is not betweenness centrality.");
}

}  // namespace

std::vector<Node> commonest_go_betweens(const BatchTally& tally, NodeOracle& oracle) {
  constexpr std::size_t shown = 15;
  std::vector<std::tuple<std::int64_t, std::string, Node>> ranking;
  ranking.reserve(tally.go_betweens.size());
  for (const auto& [node, paths] : tally.go_betweens)
    ranking.emplace_back(-static_cast<std::int64_t>(paths), oracle.name(node), node);
  std::ranges::sort(ranking);
  std::vector<Node> nodes;
  for (std::size_t i = 0; i < std::min(ranking.size(), shown); ++i)
    nodes.push_back(std::get<Node>(ranking[i]));
  return nodes;
}

std::string batch_report_html(const BatchTally& tally, const std::optional<AuditReport>& audit,
                              NodeOracle& oracle, const std::function<std::string(Node)>& name_of) {
  std::string body = html_lead(findings(tally, audit));
  if (!tally.by_length.empty())
    body += "<div class=\"figures\">\n" + histogram(tally) +
            go_betweens(tally, commonest_go_betweens(tally, oracle), name_of) + "</div>\n";
  return body;
}

}  // namespace wormpath
