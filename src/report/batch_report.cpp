// The HTML report of a batch: the distribution of its lengths, who is most often on its paths and,
// for all pairs among some names, a picture and a table of distances.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>

#include "report/answer_parts.hpp"
#include "report/charts.hpp"
#include "report/html.hpp"
#include "report/length_histogram.hpp"
#include "report/report_page.hpp"
#include "wormpath/session.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// A node that lies between the ends of some of the batch's paths, and how many those are.
using Intermediary = std::pair<Node, std::uint64_t>;

/// The ends of the inquiries, by the names that were typed for them.
using TypedEnds = std::unordered_map<std::string, Node>;

std::vector<std::string> batch_findings(const AnswerCounts& counts,
                                        const std::optional<AuditReport>& audit) {
  const std::uint64_t found = counts.with(Status::found);
  if (found == 0) return {"No path was found."};
  const auto commonest = *std::ranges::max_element(counts.by_length, {},
                                                   [](const auto& entry) { return entry.second; });
  std::vector<std::string> paragraphs{fmt::format(
      "The {} found average {:.2f} hops; the commonest length is {}, and the longest {}. {}",
      counted(found, "path"), counts.mean_length(), commonest.first,
      counts.by_length.rbegin()->first,
      counts.proven == found
          ? "All are proven shortest."
          : fmt::format("Of these, {} are proven shortest; the others may be too "
                        "long, but never too short.",
                        with_commas(counts.proven)))};
  if (audit) paragraphs.push_back(describe_audit(*audit));
  return paragraphs;
}

using CauseCounts = std::map<PartialCause, std::uint64_t>;

/// Adds a paragraph for each kind of partial list that has kept answers from being proven.
void add_partial_causes(CauseCounts causes, const Circumstances& how,
                        std::vector<std::string>& paragraphs) {
  const auto add = [&](std::uint64_t pairs, const std::string& why) {
    if (pairs > 0) paragraphs.push_back(fmt::format("For {}, {}.", counted(pairs, "pair"), why));
  };
  add(causes[PartialCause::capped],
      fmt::format("a capped list is in the way of a proof; a higher {} reads it further{}",
                  how.spell("max_pages"), how.refetching_note()));
  add(causes[PartialCause::other_server],
      "a list in the way of a proof is incomplete, because its account lives on another server");
  add(causes[PartialCause::source_on_other_server] + causes[PartialCause::target_on_other_server],
      "an account lives on another server, and this one has not met it");
  add(causes[PartialCause::incomplete],
      "a list that the source gives only in part is in the way of a proof");
}

std::string length_chart(const AnswerCounts& counts) {
  std::vector<Bar> bars;
  for (const LengthBin& bin : length_bins(counts)) {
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

std::vector<Intermediary> most_frequent(const std::unordered_map<Node, std::uint64_t>& all,
                                        const People::Table& people) {
  std::vector<Intermediary> ranking(all.begin(), all.end());
  std::ranges::sort(ranking, [&](const Intermediary& a, const Intermediary& b) {
    if (a.second != b.second) return a.second > b.second;
    return std::tie(people.at(a.first).name, a.first) < std::tie(people.at(b.first).name, b.first);
  });
  ranking.resize(std::min(ranking.size(), max_ranking_rows));
  return ranking;
}

std::string intermediary_table(std::span<const Intermediary> ranking, std::uint64_t paths_found,
                               PublicNames& names) {
  if (ranking.empty()) return "";
  std::vector<std::vector<std::string>> rows{{"Name", "Paths", "Share"}};
  for (const auto& [node, paths] : ranking) {
    const double share = static_cast<double>(paths) / static_cast<double>(paths_found);
    rows.push_back({names.label(node), with_commas(paths), fmt::format("{:.1f}%", 100 * share)});
  }
  return html_figure("Most often on the paths", html_table(rows),
                     "Each pair counts with the one path that was found, and searches favour hubs. "
                     "This is not betweenness centrality.");
}

std::optional<Node> node_typed_as(const TypedEnds& ends, const std::string& name) {
  const auto found = ends.find(name);
  return found == ends.end() ? std::nullopt : std::optional(found->second);
}

std::string distance_table(const DistanceTable& distances, const TypedEnds& ends,
                           ReportPage& page) {
  constexpr std::size_t max_columns = 60;
  const std::vector<std::string>& names = distances.names();
  if (names.size() > max_columns) return "";
  std::vector<std::vector<std::string>> rows{{"From"}};
  for (std::size_t from = 0; from < names.size(); ++from) {
    rows[0].push_back(std::to_string(from + 1));
    rows.push_back({fmt::format("{}. {}", from + 1,
                                page.label_typed(names[from], node_typed_as(ends, names[from])))});
    for (std::size_t to = 0; to < names.size(); ++to)
      rows.back().push_back(distance_text(distances.at(from, to), {"?", "≤", "∞"}));
  }
  return "<h2>Distances in hops</h2>\n" + html_table(rows) +
         "<p class=\"note\">≤ marks a length that is not proven shortest, ∞ means that there is "
         "no path, and ? that nothing is known.</p>\n";
}

/// The paths among some names, as far as one picture can hold them.
struct AmongPaths {
  PathUnion paths;
  std::size_t asked_nodes = 0;  ///< The nodes of the names come first in `paths`.
  std::size_t drawn = 0;
};

AmongPaths paths_among(std::span<const std::string> names, const TypedEnds& ends,
                       std::span<const Answer> found, const OracleTraits& traits) {
  using Directions = PathUnion::Directions;
  AmongPaths among{PathUnion(traits.directed ? Directions::kept : Directions::merged)};
  for (const std::string& name : names) {
    if (const auto node = node_typed_as(ends, name)) among.paths.try_add(*node);
  }
  among.asked_nodes = among.paths.nodes().size();
  for (const Answer& answer : found) among.drawn += among.paths.add_paths(answer);
  return among;
}

std::string among_figure(const AmongPaths& among, const std::string& title,
                         std::uint64_t paths_found, ReportPage& page) {
  Picture picture{.title = title, .lines = among.paths.lines()};
  for (const Node node : among.paths.nodes()) {
    picture.boxes.push_back(page.names().box(node, 0));
    picture.boxes.back().highlighted = picture.boxes.size() <= among.asked_nodes;
  }
  return "<h2>The paths</h2>\n" +
         page.figure(std::move(picture),
                     "Blue boxes are the people who were asked about. " +
                         (among.drawn < paths_found
                              ? fmt::format("{} of the paths are drawn.", with_commas(among.drawn))
                              : "Each pair has one path."));
}

}  // namespace

struct BatchReportBuilder::Collected {
  AnswerCounts counts;
  CauseCounts partial_causes;
  People::Table people;
  std::unordered_map<Node, std::uint64_t> paths_through;
  TypedEnds ends;                   ///< Kept only for as many names as `among` takes.
  std::vector<Answer> first_paths;  ///< The candidates for a picture, with one path each.
  std::shared_ptr<const Circumstances> circumstances;  ///< Null until an answer is added.
  std::uint64_t origin = 0;
};

BatchReportBuilder::BatchReportBuilder() : collected_(std::make_unique<Collected>()) {}

BatchReportBuilder::~BatchReportBuilder() = default;

void BatchReportBuilder::add(const InquiryResult& result) {
  constexpr std::size_t max_paths_kept = 5000;
  Collected& all = *collected_;
  const Answer& answer = result.answer;
  if (all.circumstances && result.people.origin() != all.origin) {
    throw Error(ErrorKind::usage,
                "these answers come from different networks, or from before and after a `forget`; "
                "make a report of each part, or ask the questions again in one batch");
  }
  all.counts.add(answer);
  if (reason_for(answer) == "partial") ++all.partial_causes[result.circumstances->partial_cause];
  all.circumstances = result.circumstances;
  all.origin = result.people.origin();
  const auto keep = [&](Node node) { all.people.insert_or_assign(node, result.people.at(node)); };
  for (const std::size_t side : {0U, 1U}) {
    const std::optional<Node> end = result.ends[side];
    if (!end || all.ends.size() >= Session::max_names_among) continue;
    all.ends.try_emplace(side == 0 ? result.inquiry.source : result.inquiry.target, *end);
    keep(*end);
  }
  if (answer.status != Status::found) return;
  std::ranges::for_each(answer.path, keep);
  for (std::size_t hop = 1; hop < answer.length(); ++hop) ++all.paths_through[answer.path[hop]];
  if (all.first_paths.size() < max_paths_kept) {
    all.first_paths.push_back(
        {.status = answer.status, .path = answer.path, .lower_bound = answer.lower_bound});
  }
}

Report BatchReportBuilder::finish(const BatchResult& batch, const ReportOptions& options) const {
  const Collected& all = *collected_;
  const std::optional<AuditReport>& audit = batch.summary.audit;
  const std::optional<DistanceTable>& distances = batch.distances;
  // If nothing is known about the source, the page must assume that people can ask to be unnamed.
  const Circumstances circumstances = all.circumstances     ? *all.circumstances
                                      : batch.circumstances ? *batch.circumstances
                                                            : Circumstances{.marks_discreet = true};
  const std::vector<Intermediary> ranking = most_frequent(all.paths_through, all.people);
  std::vector<Node> shown;
  shown.reserve(ranking.size());
  for (const auto& [node, paths] : ranking) shown.push_back(node);
  std::optional<AmongPaths> among;
  if (distances) {
    among = paths_among(distances->names(), all.ends, all.first_paths, circumstances.traits);
    shown.insert(shown.end(), among->paths.nodes().begin(), among->paths.nodes().end());
  }
  ReportPage page({all.people, all.origin}, shown, circumstances, options);

  const std::uint64_t found = all.counts.with(Status::found);
  std::vector<std::string> findings = batch_findings(all.counts, audit);
  add_partial_causes(all.partial_causes, circumstances, findings);
  std::string body = html_lead(findings);
  if (found > 0) {
    body += "<div class=\"figures\">\n" + length_chart(all.counts);
    body += intermediary_table(ranking, found, page.names()) + "</div>\n";
  }
  if (!distances || !among)
    return page.finish("Paths between pairs", describe_statuses(all.counts), body);
  const std::string title = "Paths among " + counted(distances->names().size(), "name");
  body += among_figure(*among, title, found, page);
  body += distance_table(*distances, all.ends, page);
  return page.finish(title, describe_statuses(all.counts), body);
}

}  // namespace wormpath
