// The HTML report of a batch: the distribution of its lengths, who lies on its shortest paths and,
// for all pairs among some names, a picture and a table of distances.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <tuple>
#include <unordered_map>

#include "report/among_figures.hpp"
#include "report/answer_parts.hpp"
#include "report/charts.hpp"
#include "report/estimate_text.hpp"
#include "report/length_histogram.hpp"
#include "report/provenance_formats.hpp"
#include "report/report_page.hpp"
#include "wormpath/session.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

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

Figure length_chart(const AnswerCounts& counts) {
  std::vector<Bar> bars;
  for (const LengthBin& bin : length_bins(counts)) {
    bars.push_back({bin.label(),
                    {static_cast<double>(bin.proven), static_cast<double>(bin.pairs - bin.proven)},
                    with_commas(bin.pairs)});
  }
  return {"lengths", "Degrees of separation",
          bar_chart({"Pairs by the length of their path", "Pairs", "Hops"},
                    {{"proven shortest", colour::blue}, {"not proven", colour::orange}}, bars),
          "A hop is one edge, so neighbors are one hop apart."};
}

/// Adds up, for each node, the fraction of each pair's known shortest paths that pass through it.
struct Betweenness {
  std::unordered_map<Node, double> sums;
  std::uint64_t pairs = 0;           ///< The connected pairs of two different nodes.
  std::uint64_t with_one_path = 0;   ///< Those for which only one path was asked for.
  std::uint64_t with_more_open = 0;  ///< Those that may have other or shorter paths.

  void add(const Answer& answer) {
    if (answer.length() == 0) return;
    ++pairs;
    if (answer.all) {
      for (const PathSet::Waypoint& each : answer.all->waypoints) sums[each.node] += each.share;
      if (!answer.all->complete) ++with_more_open;
      return;
    }
    ++with_one_path;
    for (std::size_t hop = 1; hop < answer.length(); ++hop) ++sums[answer.path[hop]];
  }

  /// Whether the sums mean anything. A search that stops at its first path favours hubs.
  bool counts_all_paths() const { return with_one_path == 0; }

  /// Returns the nodes with the largest sum first, and in order of their names where sums are
  /// equal.
  std::vector<Node> ranking(const People::Table& people) const {
    constexpr double finest_difference = 1e-9;
    std::vector<std::tuple<double, std::string_view, Node>> keys;
    keys.reserve(sums.size());
    for (const auto& [node, sum] : sums) {
      const auto person = people.find(node);
      keys.emplace_back(-std::round(sum / finest_difference),
                        person != people.end() ? std::string_view(person->second.name) : "", node);
    }
    std::ranges::sort(keys);
    std::vector<Node> nodes;
    nodes.reserve(keys.size());
    for (const auto& [sum, name, node] : keys) nodes.push_back(node);
    return nodes;
  }
};

ReportTable betweenness_table(const Betweenness& between, std::span<const Node> top,
                              PublicNames& names) {
  ReportTable table{"Who lies between",
                    {{"Name", "Share"}},
                    "The share is the mean, over the connected pairs, of the fraction of a pair's "
                    "shortest paths that pass through the person."};
  for (const Node node : top) {
    table.rows.push_back(
        {names.label(node), percent(between.sums.at(node) / static_cast<double>(between.pairs))});
  }
  if (between.with_more_open > 0) {
    table.caption += fmt::format(
        " For {}, other or shorter paths may exist, and only the known ones are counted.",
        counted(between.with_more_open, "pair"));
  }
  return table;
}

/// The few longest paths of a batch, with the longest first.
struct LongestPaths {
  std::vector<Answer> answers;

  void add(const Answer& answer) {
    constexpr std::size_t most = 3;
    if (answers.size() == most && answer.length() <= answers.back().length()) return;
    answers.insert(
        std::ranges::upper_bound(answers, answer.length(), std::greater(), &Answer::length),
        {.status = answer.status, .path = answer.path, .lower_bound = answer.lower_bound});
    if (answers.size() > most) answers.pop_back();
  }
};

ReportTable longest_paths_table(const LongestPaths& longest, const Circumstances& how,
                                PublicNames& names) {
  ReportTable table{"The longest paths",
                    {{"Path", "Hops"}},
                    fmt::format("One path for each pair does not show who lies between the pairs. "
                                "For that, add {}, or use brokers.",
                                how.spell("all"))};
  for (const Answer& answer : longest.answers) {
    const auto labels = words_for(answer.path, [&](Node node) { return names.label(node); });
    table.rows.push_back({fmt::to_string(fmt::join(labels, " > ")),
                          fmt::format("{}{}", answer.exact() ? "" : "≤", answer.length())});
  }
  return table;
}

bool have_same_options(const Circumstances& a, const Circumstances& b) {
  if (a.provenance == b.provenance || !a.provenance || !b.provenance) return true;
  const Provenance& one = *a.provenance;
  const Provenance& other = *b.provenance;
  return one.edges == other.edges && one.method == other.method &&
         (one.avoided && other.avoided ? *one.avoided == *other.avoided
                                       : one.avoided == other.avoided);
}

}  // namespace

struct BatchReportBuilder::Collected {
  AnswerCounts counts;
  CauseCounts partial_causes;
  People::Table people;
  Betweenness between;
  LongestPaths longest;
  PathEdgeUnion edges;
  FactDates facts;
  TypedEnds ends;  ///< Kept only for as many names as `among` takes.
  std::shared_ptr<const Circumstances> circumstances;  ///< Null until an answer is added.
  /// Whether the answers are from calls with different options, which no one provenance describes.
  bool is_mixed = false;
  std::uint64_t origin = 0;
};

BatchReportBuilder::BatchReportBuilder() : collected_(std::make_unique<Collected>()) {}

BatchReportBuilder::~BatchReportBuilder() = default;

void BatchReportBuilder::add(const InquiryResult& result) {
  Collected& all = *collected_;
  const Answer& answer = result.answer;
  if (all.circumstances && result.people.origin() != all.origin) {
    throw Error(ErrorKind::usage,
                "these answers come from different networks, or from before and after a `forget`; "
                "make a report of each part, or ask the questions again in one batch");
  }
  all.counts.add(answer);
  all.facts.include(dates_of(answer));
  if (reason_for(answer) == "partial") ++all.partial_causes[result.circumstances->partial_cause];
  all.is_mixed = all.is_mixed || (all.circumstances &&
                                  !have_same_options(*all.circumstances, *result.circumstances));
  all.circumstances = result.circumstances;
  all.origin = result.people.origin();
  const auto keep = [&](Node node) {
    if (result.people.contains(node)) all.people.insert_or_assign(node, result.people.at(node));
  };
  for (const std::size_t side : {0U, 1U}) {
    const std::optional<Node> end = result.ends[side];
    if (!end || all.ends.size() >= Session::max_names_among) continue;
    all.ends.try_emplace(side == 0 ? result.inquiry.source : result.inquiry.target, *end);
    keep(*end);
  }
  if (answer.status != Status::found) return;
  std::ranges::for_each(answer.path, keep);
  if (answer.all) std::ranges::for_each(answer.all->waypoints, keep, &PathSet::Waypoint::node);
  all.between.add(answer);
  all.longest.add(answer);
  all.edges.add(answer);
}

Report BatchReportBuilder::finish(const BatchResult& batch, const ReportOptions& options) const {
  const Collected& all = *collected_;
  const std::optional<DistanceTable>& distances = batch.distances;
  // If nothing is known about the source, the page must assume that people can ask to be unnamed.
  const Circumstances circumstances = all.circumstances     ? *all.circumstances
                                      : batch.circumstances ? *batch.circumstances
                                                            : Circumstances{.marks_discreet = true};
  const std::vector<Node> ranking = all.between.ranking(all.people);
  const auto top = std::span(ranking).first(std::min(ranking.size(), max_ranking_rows));
  const bool shows_ranking = all.between.counts_all_paths();
  std::vector<Node> shown;
  if (shows_ranking) {
    shown.assign(top.begin(), top.end());
  } else {
    for (const Answer& answer : all.longest.answers)
      shown.insert(shown.end(), answer.path.begin(), answer.path.end());
  }
  const AmongNodes among =
      distances ? choose_among_nodes(*distances, all.ends, ranking) : AmongNodes{};
  shown.insert(shown.end(), among.nodes.begin(), among.nodes.end());
  ReportPage page({all.people, all.origin}, shown, circumstances,
                  provenance_of(circumstances, all.facts), options);
  for (const auto& [typed, node] : all.ends) page.identify(typed, node);

  std::vector<std::string> findings = batch_findings(all.counts, batch.summary.audit);
  add_partial_causes(all.partial_causes, circumstances, findings);
  findings.push_back(describe_links(circumstances));
  if (all.is_mixed) {
    findings.emplace_back(
        "These answers come from calls with different options. The provenance gives the options of "
        "the last one.");
  }
  if (all.counts.with(Status::found) > 0) page.add_figure(length_chart(all.counts));
  page.add_table(shows_ranking ? betweenness_table(all.between, top, page.names())
                               : longest_paths_table(all.longest, circumstances, page.names()));
  const std::string title = distances ? "Paths among " + counted(distances->names().size(), "name")
                                      : "Paths between pairs";
  if (distances) {
    add_among_picture(among, all.edges, circumstances, title, page);
    page.add_table(distance_table(*distances, all.ends, page), ReportPage::Width::full);
  }
  return page.finish(title, describe_statuses(all.counts), std::move(findings));
}

}  // namespace wormpath
