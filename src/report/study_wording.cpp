#include "report/study_wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

using Sentences = std::vector<std::string>;

Circumstances circumstances_in(const StudyResult& result) {
  return result.circumstances ? *result.circumstances : Circumstances{};
}

/// Returns text such as " (95% interval 3.6 to 3.8)", which is empty for an exact value.
std::string named_interval(const EstimateText& text) {
  return text.interval.empty() ? "" : fmt::format(" (95% interval {})", text.interval);
}

std::string describe_distance(const SeparationFigures& figures) {
  if (!figures.connected)
    return fmt::format("Too little is known for an estimate: {} proven.",
                       counted(figures.proven, "pair"));
  if (figures.connected->high == 0) return "No pair is connected.";
  const EstimateText connected = estimate_text(*figures.connected, Quantity::share);
  const std::string share = figures.connected->low == 1
                                ? "Every pair is connected."
                                : fmt::format("Of all pairs, {} are connected{}.", connected.value,
                                              named_interval(connected));
  if (!figures.mean_hops) return share + " Too few connected pairs are known for a mean distance.";
  const EstimateText mean = estimate_text(*figures.mean_hops, Quantity::hops);
  return fmt::format("Connected pairs are {} hops apart on average{}. {}", mean.value,
                     named_interval(mean), share);
}

std::string describe_contrast(const GroupContrast& contrast) {
  std::string means =
      fmt::format("The mean distance in hops is {} across groups, and {} within them.",
                  with_interval(contrast.across, Quantity::hops),
                  with_interval(contrast.within, Quantity::hops));
  if (!contrast.difference) return means;
  const Estimate& difference = *contrast.difference;
  const EstimateText text = estimate_text(difference, Quantity::hops);
  const char* const verdict =
      difference.low > 0      ? "the groups are further from each other than within themselves"
      : difference.high < 0   ? "the groups are closer to each other than within themselves"
      : text.interval.empty() ? "they are the same"
                              : "it is not settled which is larger";
  return fmt::format("{} The difference is {}{}, so {}.", means, text.value, named_interval(text),
                     verdict);
}

/// Says what became of the names, or the drawn accounts, that are no members of the group.
std::string describe_losses(const GroupTally& group) {
  std::vector<std::string> parts;
  for (const auto& [count, words] : {std::pair(group.repeated, "repeated"),
                                     {group.not_found, "not found"},
                                     {group.too_small, "with too few links"},
                                     {group.avoided, "avoided"},
                                     {group.not_people, "not people"},
                                     {group.unchecked, "not looked up"}}) {
    if (count > 0) parts.push_back(fmt::format("{} {}", with_commas(count), words));
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

std::string describe_group(const GroupTally& group, const ServiceTerms& terms) {
  const std::string losses = describe_losses(group);
  const std::string members = counted(group.members, terms.member);
  const std::string size =
      losses.empty() ? members
                     : fmt::format("{}: {}, {}", counted(group.names, "name"), members, losses);
  return fmt::format("{} ({})", group.label.empty() ? "the group" : group.label, size);
}

/// `crossing` says which pairs a study of each group with each is about.
std::string describe_population(const StudyResult& result, std::string_view crossing) {
  const StudyDesign& design = result.design;
  if (design.groups.empty()) return "The study stopped before its people were known.";
  const ServiceTerms terms = circumstances_in(result).terms;
  const GroupTally& first = design.groups.front();
  const std::string losses = describe_losses(first);
  const std::string left_out = losses.empty() ? "" : "; left out: " + losses;
  std::vector<std::string> groups;
  groups.reserve(design.groups.size());
  for (const GroupTally& group : design.groups) groups.push_back(describe_group(group, terms));
  std::string text;
  if (design.people == StudyPeople::drawn) {
    text = fmt::format("pairs of {} (the draws found {} to choose from{})", design.drawn_from,
                       with_commas(first.members), left_out);
  } else if (design.people == StudyPeople::graph) {
    text = fmt::format("pairs of the graph's {}{}", counted(first.names, "node"), left_out);
  } else if (groups.size() == 1) {
    text = "pairs within " + groups[0];
  } else if (design.pairing == GroupPairing::first_to_second) {
    text = fmt::format("pairs from {} to {}", groups[0], groups[1]);
  } else {
    text = fmt::format("pairs {} {}", crossing, fmt::join(groups, ", "));
  }
  std::vector<std::string> minimums;
  if (design.min_follows > 0) minimums.push_back(counted(design.min_follows, "follow"));
  if (design.min_followers > 0) minimums.push_back(counted(design.min_followers, "follower"));
  if (!minimums.empty())
    text += fmt::format(", each with at least {}", fmt::join(minimums, " and "));
  return "Population: " + text + ".";
}

/// The size of a study's sample, over all of its lines of figures.
struct SampleSize {
  std::uint64_t pairs = 0;
  std::uint64_t proven = 0;
  std::optional<std::uint64_t> population = 0;
  bool census = true;
};

std::string half_width_text(double half_width, Quantity quantity) {
  return quantity == Quantity::hops ? fmt::format("±{:g} hops", half_width)
                                    : fmt::format("±{:g}%", 100 * half_width);
}

std::string describe_stop(Stop stop) {
  switch (stop) {
    case Stop::budget: return "the budget was spent";
    case Stop::offline: return "the store does not hold more";
    case Stop::interrupted: return "it was interrupted";
    case Stop::refused: return "the API refused the credentials";
    case Stop::unavailable: return "the API kept failing";
    case Stop::none: break;
  }
  return "fetching was cut short";
}

std::string describe_end(const StudyResult& result, Quantity quantity) {
  const StudyDesign& design = result.design;
  const std::string aim = half_width_text(design.precision.value_or(0), quantity);
  std::string why;
  switch (design.end) {
    case StudyEnd::running: return "The study is still running.";
    case StudyEnd::every_pair: return "There are no more pairs.";
    case StudyEnd::precision:
      return fmt::format("The study ended at the {}, {}.",
                         design.precision_was_asked ? "precision asked for" : "default precision",
                         aim);
    case StudyEnd::pair_count: why = "it reached its limit of pairs"; break;
    case StudyEnd::unprovable_pairs:
      why = "pairs that cannot be proven keep it from its precision";
      break;
    case StudyEnd::stopped: why = describe_stop(result.summary.ending.stop); break;
  }
  std::string text = "The study ended because " + why;
  if (design.precision_reached && design.precision && *design.precision > 0 &&
      *design.precision_reached > *design.precision) {
    text += fmt::format(", at ±{} and short of {}",
                        upper_limit_text(*design.precision_reached, quantity), aim);
  }
  return text + ".";
}

std::string describe_sample(const SampleSize& size, const StudyResult& result, Quantity quantity) {
  if (size.census && size.pairs > 0)
    return fmt::format("Sample: every pair was proven ({}), so the figures are exact.",
                       with_commas(size.pairs));
  const std::string proven =
      size.proven == size.pairs
          ? "all proven"
          : fmt::format("{} proven; an unproven pair counts at both of its bounds",
                        with_commas(size.proven));
  return fmt::format("Sample: {}{}. {}",
                     size.population && size.pairs > 0
                         ? with_commas(size.pairs) + " of " + counted(*size.population, "pair")
                         : counted(size.pairs, "pair"),
                     size.pairs > 0 ? ", " + proven : "", describe_end(result, quantity));
}

std::string describe_costs(const StudyResult& result, CostUnits units) {
  std::string text = "More precision: " + circumstances_in(result).spell("precision");
  for (const PrecisionCost& cost : result.design.costs) {
    const std::string aim =
        cost.precision == 0 ? "0 (every pair)" : fmt::format("{:g}", cost.precision);
    text += &cost == result.design.costs.data()
                ? fmt::format(" {} takes about {}", aim, counted(cost.more_pairs, "more pair"))
                : fmt::format("; {} takes {}", aim, with_commas(cost.more_pairs));
    if (units == CostUnits::pairs_and_requests && cost.more_requests && !result.summary.modelled)
      text += fmt::format(", for {}", counted(*cost.more_requests, "request"));
  }
  return text + ".";
}

Sentences notes_on(const StudyResult& result, std::string_view crossing, const SampleSize& size,
                   Quantity quantity, CostUnits units) {
  Sentences notes{describe_population(result, crossing), describe_sample(size, result, quantity)};
  if (!result.design.costs.empty()) notes.push_back(describe_costs(result, units));
  return notes;
}

/// Returns the ranks against which a broker's order is open, or "" if there are none.
std::string open_ranks(const BrokersResult& result, std::size_t position) {
  if (order_after(result, position) == Order::settled) return "";
  const std::size_t next_rank = position + 2;
  const std::size_t last_rank = result.brokers[position].first_lower;
  if (next_rank > result.brokers.size()) return "people not listed";
  return last_rank > next_rank ? fmt::format("{}-{}", next_rank, last_rank)
                               : std::to_string(next_rank);
}

template <class Entry>
std::vector<EstimateText> shares_of(const std::vector<Entry>& entries) {
  std::vector<Estimate> shares(entries.size());
  std::ranges::transform(entries, shares.begin(), &Entry::share);
  return share_column(shares);
}

}  // namespace

std::string group_label(const StudyDesign& design, std::size_t group) {
  return group < design.groups.size() ? design.groups[group].label : "";
}

std::string pairing_label(const StudyDesign& design, const SeparationFigures& figures) {
  const std::string from = group_label(design, figures.from_group);
  return figures.from_group == figures.to_group
             ? "within " + from
             : from + " to " + group_label(design, figures.to_group);
}

std::vector<SeparationFigures> all_figures(const SeparationResult& result) {
  std::vector<SeparationFigures> all = result.figures;
  all.insert(all.end(), result.within_groups.begin(), result.within_groups.end());
  return all;
}

Sentences separation_findings(const SeparationResult& result) {
  Sentences findings;
  if (result.figures.size() == 1) findings.push_back(describe_distance(result.figures[0]));
  if (result.contrast) findings.push_back(describe_contrast(*result.contrast));
  if (findings.empty()) findings.emplace_back("Too little is known for an estimate.");
  return findings;
}

Sentences brokers_findings(const BrokersResult& result,
                           const std::function<std::string(Node)>& name_of) {
  if (result.brokers.empty()) {
    if (!result.census) return {"Too little is known for a ranking."};
    return {result.connected > 0 ? "No shortest path has anybody between its ends."
                                 : "No pair is connected, so nobody lies between."};
  }
  const Broker& first = result.brokers.front();
  const EstimateText share = shares_of(result.brokers).front();
  Order order = order_after(result, 0);
  // Somebody who is not listed can have a higher upper limit than the second who is.
  if (order == Order::settled && first.share.low < result.unlisted_at_most.value_or(0))
    order = Order::unsettled;
  return {fmt::format("{} lies on {} of the shortest paths of a connected pair, on average{}. {}",
                      name_of(first.node), share.value, named_interval(share),
                      order == Order::settled ? "That is the largest share."
                      : order == Order::tied
                          ? "That is tied for the largest share."
                          : "It is not settled that this is the largest share.")};
}

Sentences sample_notes(const SeparationResult& result, CostUnits units) {
  SampleSize size;
  for (const SeparationFigures& figures : all_figures(result)) {
    size.pairs += figures.pairs;
    size.proven += figures.proven;
    size.census = size.census && figures.census;
    size.population = size.population && figures.population
                          ? std::optional(*size.population + *figures.population)
                          : std::nullopt;
  }
  Sentences notes = notes_on(result, "within and across", size, Quantity::hops, units);
  if (!result.within_groups.empty()) notes[0] += " The pairs within each are studied too.";
  return notes;
}

Sentences sample_notes(const BrokersResult& result, CostUnits units) {
  return notes_on(result, "across",
                  {result.sampled, result.proven, result.population, result.census},
                  Quantity::share, units);
}

Order order_after(const BrokersResult& result, std::size_t position) {
  const Broker& broker = result.brokers[position];
  const bool is_settled =
      position + 1 < result.brokers.size()
          ? broker.first_lower == position + 1
          : result.unlisted_at_most && broker.share.low > *result.unlisted_at_most + 1e-12;
  return is_settled ? Order::settled : result.census ? Order::tied : Order::unsettled;
}

ReportTable hops_table(const StudyDesign& design, const SeparationFigures& figures) {
  ReportTable table{.title = design.groups.size() > 1
                                 ? "Distances from " + pairing_label(design, figures)
                                 : "Distances",
                    .rows = {{"Hops", "Share"}},
                    .text_columns = 0};
  if (!figures.census) table.rows[0].emplace_back("95% interval");
  const std::vector<EstimateText> shares = shares_of(figures.hops);
  for (std::size_t i = 0; i < shares.size(); ++i) {
    table.rows.push_back({std::to_string(figures.hops[i].hops), shares[i].value});
    if (!figures.census) table.rows.back().push_back(shares[i].interval);
  }
  return table;
}

ReportTable groups_table(const SeparationResult& result) {
  ReportTable table{.title = "Within and across groups",
                    .rows = {{"Pairs", "Mean hops", "Connected", "Sampled", "Proven"}}};
  for (const SeparationFigures& figures : all_figures(result)) {
    table.rows.push_back({pairing_label(result.design, figures),
                          with_interval(figures.mean_hops, Quantity::hops),
                          with_interval(figures.connected, Quantity::share),
                          with_commas(figures.pairs), with_commas(figures.proven)});
    if (!figures.census) table.caption = "Brackets hold 95% intervals.";
  }
  return table;
}

ReportTable brokers_table(const BrokersResult& result,
                          const std::function<std::string(Node)>& name_of) {
  ReportTable table{
      .title = "Who lies between", .rows = {{"#", "Name", "Share"}}, .text_columns = 2};
  if (!result.census) table.rows[0].emplace_back("95% interval");
  table.rows[0].emplace_back(result.census ? "Tied with" : "Not settled against");
  const std::vector<EstimateText> shares = shares_of(result.brokers);
  bool has_open_order = false;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    std::vector<std::string>& row = table.rows.emplace_back(
        std::vector{std::to_string(i + 1), name_of(result.brokers[i].node), shares[i].value});
    if (!result.census) row.push_back(shares[i].interval);
    row.push_back(open_ranks(result, i));
    has_open_order = has_open_order || !row.back().empty();
  }
  if (!has_open_order) {
    for (std::vector<std::string>& row : table.rows) row.pop_back();
  }
  if (const double limit = result.unlisted_at_most.value_or(0); limit > 0) {
    table.caption =
        fmt::format("No other person {} more than {}.", result.census ? "has" : "is likely to have",
                    upper_limit_text(limit, Quantity::share));
  }
  return table;
}

}  // namespace wormpath
