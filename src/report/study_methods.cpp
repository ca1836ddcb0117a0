// The paragraph that says how a study was done, for the methods section of a paper. It must agree
// with the estimators in src/studies. It names no person, since it may be published.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "report/answer_parts.hpp"
#include "report/study_wording.hpp"
#include "wormpath/study_report.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Writes the paragraph sentence by sentence.
class MethodsParagraph {
 public:
  /// The result must have circumstances, and must outlive the paragraph.
  explicit MethodsParagraph(const StudyResult& result)
      : result_(result), design_(result.design), terms_(result.circumstances->terms) {}

  void add(std::string sentence) { sentences_.push_back(std::move(sentence)); }
  std::string text() const { return fmt::to_string(fmt::join(sentences_, " ")); }

  /// `what` is what was measured, and `crossing` names the pairs of a study of each group with
  /// each.
  void add_population(std::string_view what, std::string_view crossing) {
    const std::string dates = describe_dates(result_.summary.provenance.facts);
    add(fmt::format("We used wormpath {} to measure {} {}{}{}.", WORMPATH_VERSION, what,
                    population(crossing), minimums(),
                    dates.empty() ? "" : ", from data fetched " + dates));
    add(describe_links(*result_.circumstances));
    if (const auto& avoided = result_.summary.provenance.avoided; avoided && !avoided->empty()) {
      add(fmt::format("We removed {} from the network beforehand.",
                      counted(avoided->size(), "named " + terms_.member)));
    }
  }

  /// `proof` says what was established for a proven pair.
  void add_sample(std::uint64_t pairs, std::uint64_t proven, std::string_view proof) {
    if (design_.end == StudyEnd::every_pair) {
      add(fmt::format("We took all {}.", counted(pairs, "pair")));
    } else {
      add(fmt::format("We drew {} at random (seed {}){}, {}.", counted(pairs, "pair"),
                      design_.random_seed, blocks(), stopping_rule()));
    }
    add(fmt::format("For {}, a search from both ends {}, or proved that there is no path.",
                    proven == pairs ? "each" : with_commas(proven) + " of them", proof));
  }

 private:
  std::string population(std::string_view crossing) const {
    const std::size_t groups = design_.groups.size();
    const auto size_of = [&](std::size_t group) {
      const GroupTally& tally = design_.groups[group];
      return tally.unchecked == 0 ? counted(tally.members, terms_.member)
                                  : counted(tally.names, "listed name");
    };
    if (design_.people == StudyPeople::drawn) return "among " + design_.drawn_from;
    if (design_.people == StudyPeople::graph) return "among a graph's " + size_of(0);
    if (groups == 1) return "within a group of " + size_of(0);
    if (design_.pairing == GroupPairing::first_to_second)
      return fmt::format("from a group of {} to one of {}", size_of(0), size_of(1));
    return fmt::format("{} {}", crossing, counted(groups, "group"));
  }

  std::string minimums() const {
    std::vector<std::string> parts;
    if (design_.min_follows > 0) parts.push_back(counted(design_.min_follows, "follow"));
    if (design_.min_followers > 0) parts.push_back(counted(design_.min_followers, "follower"));
    if (parts.empty()) return "";
    return fmt::format(" (counting only those with at least {})", fmt::join(parts, " and "));
  }

  std::string blocks() const {
    if (design_.block_side == 1) return "";
    return fmt::format(", in blocks that pair each of {0} {1}s with the same {0} others",
                       design_.block_side, terms_.member);
  }

  std::string stopping_rule() const {
    switch (design_.end) {
      case StudyEnd::precision:
        return fmt::format("until half the width of the 95% interval was at most {:g}",
                           design_.precision.value_or(0));
      case StudyEnd::pair_count: return "up to a number that was fixed in advance";
      case StudyEnd::unprovable_pairs:
        return "until unproven pairs, and not the size of the sample, limited the precision";
      case StudyEnd::stopped:
        if (result_.summary.ending.stop == Stop::budget)
          return "until a fixed budget of requests was spent";
        break;
      case StudyEnd::running:
      case StudyEnd::every_pair: break;
    }
    return "until the study was stopped";
  }

  const StudyResult& result_;
  const StudyDesign& design_;
  const ServiceTerms& terms_;
  std::vector<std::string> sentences_;
};

void add_separation_intervals(const SeparationResult& result, MethodsParagraph& paragraph) {
  const StudyDesign& design = result.design;
  if (design.adjusted_by > 0) {
    paragraph.add(fmt::format(
        "We weighted the pairs by a regression estimator, so that the mean logarithms of their "
        "ends' numbers of links match those of {} people of the same population.",
        with_commas(design.adjusted_by)));
  }
  paragraph.add(
      "Intervals are at 95%: Student's for a mean, with an added allowance for a small sample and "
      "for stopping early, and Gaffke's for a share.");
  std::vector<std::string_view> allowances;
  if (design.block_side > 1)
    allowances.emplace_back(
        "the dependence of pairs that share an end, by a dyadic-robust variance");
  if (std::ranges::any_of(all_figures(result), [](const SeparationFigures& figures) {
        return figures.population.has_value();
      }))
    allowances.emplace_back("a finite population");
  if (!allowances.empty())
    paragraph.add(fmt::format("They allow for {}.", fmt::join(allowances, ", and for ")));
}

}  // namespace

std::string describe_methods(const SeparationResult& result) {
  if (!result.circumstances || result.figures.empty()) return "";
  const StudyDesign& design = result.design;
  std::uint64_t pairs = 0;
  std::uint64_t proven = 0;
  for (const SeparationFigures& figures : result.figures) {
    pairs += figures.pairs;
    proven += figures.proven;
  }
  if (pairs == 0) return "";
  MethodsParagraph paragraph(result);
  paragraph.add_population("distances", "within and across");
  paragraph.add_sample(pairs, proven, "proved the length of the shortest path");

  bool is_sampled = design.end != StudyEnd::every_pair;
  std::uint64_t compared = 0;
  for (const SeparationFigures& figures : result.within_groups) {
    compared += figures.pairs;
    pairs += figures.pairs;
    proven += figures.proven;
    is_sampled = is_sampled || figures.population != figures.pairs;
  }
  if (compared > 0) {
    paragraph.add(fmt::format("We studied {} within the two groups in the same way.",
                              counted(compared, "further pair")));
  }
  paragraph.add("Distances are in hops, and their mean and distribution are over connected pairs.");
  if (proven < pairs) {
    paragraph.add(fmt::format(
        "No unproven pair was dropped: each interval covers every distance between such a pair's "
        "bounds{}.",
        design.assumed_longest == 0
            ? ""
            : fmt::format(", where a pair without a known path was taken to have none, or one of "
                          "at most {} hops",
                          design.assumed_longest)));
  }
  if (is_sampled) add_separation_intervals(result, paragraph);
  if (result.contrast) {
    paragraph.add(fmt::format(
        "The mean within is the plain average of the groups' means, and the mean across that of "
        "the means between groups{}.",
        is_sampled ? "; the interval of their difference is Welch's" : ""));
  }
  return paragraph.text();
}

std::string describe_methods(const BrokersResult& result) {
  if (!result.circumstances || result.sampled == 0) return "";
  MethodsParagraph paragraph(result);
  paragraph.add_population("who lies on the shortest paths", "that cross");
  paragraph.add_sample(result.sampled, result.proven, "found all shortest paths");
  paragraph.add(
      "A person's share is the fraction of a pair's shortest paths that pass through them, "
      "averaged over the connected pairs, as in betweenness centrality.");
  if (result.proven < result.sampled) {
    paragraph.add(
        "No unproven pair was dropped: it counts as 0 for every lower limit, and as 1 for every "
        "upper limit.");
  }
  if (result.design.end != StudyEnd::every_pair) {
    paragraph.add(
        fmt::format("Intervals are Gaffke's, at 95%{}. Their lower limits have a weighted "
                    "Bonferroni correction "
                    "over all people, because those listed were picked for their large shares.",
                    result.population ? ", and allow for a finite population" : ""));
  }
  if (!result.census)
    paragraph.add("We call the order of two people settled if their intervals do not overlap.");
  return paragraph.text();
}

}  // namespace wormpath
