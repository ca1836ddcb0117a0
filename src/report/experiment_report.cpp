#include "report/experiment_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/charts.hpp"
#include "report/html.hpp"
#include "report/provenance_formats.hpp"
#include "report/recommendation.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::string_view colour_of(Contender contender) {
  constexpr std::array colours{colour::black,  colour::grey, colour::blue,  colour::orange,
                               colour::purple, colour::red,  colour::green, colour::sky};
  return colours[static_cast<std::size_t>(contender)];
}

/// The charts show the largest batch; the tables show all.
std::vector<Group> largest_batch(std::span<const Group> groups) {
  std::vector<Group> largest;
  const std::size_t most = groups.empty() ? 0 : std::ranges::max(groups, {}, &Group::pairs).pairs;
  std::ranges::copy_if(groups, std::back_inserter(largest),
                       [&](const Group& group) { return group.pairs == most; });
  return largest;
}

bool has(std::span<const Group> groups, Contender contender) {
  return std::ranges::any_of(
      groups, [&](const Group& group) { return group.entry.contender == contender; });
}

/// The method `m` has the same requests and lengths as `h`, so in a chart it would only cover `h`.
bool repeats_h(std::span<const Group> groups, const Group& group) {
  return group.entry.contender == Contender::m && has(groups, Contender::h);
}

bool answers_all(const Group& group) {
  return group[Measure::mean_error] && group.mean(Measure::answered_share) >= 0.999;
}

template <class Eligible>
std::vector<Series> error_series(std::span<const Group> groups, Measure across, Eligible eligible) {
  std::vector<Series> all;
  for (const Group& group : groups) {
    if (!answers_all(group) || !group[across] || repeats_h(groups, group) || !eligible(group))
      continue;
    const Contender contender = group.entry.contender;
    const std::string name(
        contender == Contender::h && has(groups, Contender::m) ? "h and m" : name_of(contender));
    if (all.empty() || all.back().name != name)
      all.push_back({name, colour_of(contender), {}, group.entry.setting.has_value()});
    const Spread& error = *group[Measure::mean_error];
    all.back().points.push_back({group.mean(across), error.mean, error.low, error.high});
  }
  for (Series& series : all) std::ranges::sort(series.points, {}, &Series::Point::x);
  return all;
}

std::string error_by_budget(std::span<const Group> groups) {
  // The errors of h are so much larger that the others could not be read on the same scale.
  const bool has_better = has(groups, Contender::e) || has(groups, Contender::automatic);
  const auto series = error_series(groups, Measure::requests, [&](const Group& group) {
    return !has_better || !uses_core(group.entry.contender) ||
           group.entry.contender == Contender::e;
  });
  if (series.empty()) return "";
  return html_figure(
      "Error by budget",
      line_chart({"Mean error by requests spent", "Requests, set-up included", "Mean error (hops)"},
                 series),
      "Lower and further left is better. Whiskers span the repeats. Settings that left pairs "
      "unanswered are not drawn.");
}

std::string error_by_core_size(std::span<const Group> groups) {
  const auto series = error_series(groups, Measure::core_size, [](const Group&) { return true; });
  if (series.empty()) return "";
  return html_figure(
      "Error by core size",
      line_chart({"Mean error by core size", "Nodes in the core", "Mean error (hops)"}, series),
      "The three methods make the same requests. Inside the core, e searches from every entry "
      "node, "
      "while h and m search only from the entry node of highest degree.");
}

std::string error_distribution(std::span<const Group> groups) {
  std::vector<Bar> bars;
  for (const Group& group : groups) {
    if (!group[Measure::exact_share] || repeats_h(groups, group)) continue;
    const double answered = 100 * group.mean(Measure::answered_share);
    const auto within = [&](Measure measure) { return answered * group.mean(measure); };
    const double exact = within(Measure::exact_share);
    bars.push_back({group.entry.label(),
                    {within(Measure::within_1_share) - exact,
                     within(Measure::within_2_share) - within(Measure::within_1_share),
                     answered - within(Measure::within_2_share), 100 - answered},
                    fmt::format("{:.1f}%", std::max(0.0, 100 - exact))});
  }
  if (bars.empty()) return "";
  return html_figure(
      "Error distribution",
      bar_chart({"Pairs by how far off their path is", "Share of pairs (%)", "Method"},
                {{"1 hop too long", colour::sky},
                 {"2 hops", colour::orange},
                 {"3 or more", colour::red},
                 {"unanswered", colour::grey}},
                bars),
      "All other pairs got a shortest path.");
}

std::string inquiry_time(std::span<const Group> groups) {
  std::vector<Bar> bars;
  for (const Group& group : groups) {
    const double time = group.mean(Measure::inquiry_microseconds);
    bars.push_back({group.entry.label(), {time}, fmt::format("{:.1f}", time)});
  }
  return html_figure("Inquiry time",
                     bar_chart({"Time for one inquiry", "Microseconds an inquiry", "Method"},
                               {{"", colour::blue}}, bars),
                     "This is computing time only. It leaves out set-up and waiting for the API.");
}

std::string details_table(std::span<const Group> groups) {
  std::vector<std::vector<std::string>> rows{
      {"Method", "Pairs", "Nodes fetched", "Nodes seen", "Within 2", "Relative error",
       "Set-up requests", "Set-up time", "Set-up space", "Speed-up", "Faster from"}};
  for (const Group& group : groups) {
    const auto whole = [&](Measure measure) {
      return group[measure]
                 ? with_commas(static_cast<std::uint64_t>(std::llround(group.mean(measure))))
                 : "-";
    };
    const auto scaled = [&](Measure measure, double factor, int digits, const char* unit) {
      return group[measure] ? fmt::format("{:.{}f}{}", group.mean(measure) * factor, digits, unit)
                            : "-";
    };
    rows.push_back({group.entry.label(), with_commas(group.pairs), whole(Measure::nodes_fetched),
                    whole(Measure::nodes_seen), scaled(Measure::within_2_share, 100, 1, "%"),
                    scaled(Measure::mean_relative_error, 100, 2, "%"),
                    whole(Measure::setup_requests), scaled(Measure::setup_seconds, 1, 2, " s"),
                    scaled(Measure::setup_bytes, 1e-6, 1, " MB"),
                    scaled(Measure::speedup, 1, 1, "×"), whole(Measure::break_even_time)});
  }
  return html_table(rows);
}

std::string describe_experiment(const ExperimentRecord& record) {
  const Plan& plan = record.plan;
  const std::string source =
      record.graph ? fmt::format("{} and {}, {} ids a page", counted(record.graph->nodes, "node"),
                                 counted(record.graph->edges, "edge"), record.graph->page_size)
                   : fmt::format("An API, with {} in all; errors are judged on a sample",
                                 counted(plan.overall_budget, "request"));
  return fmt::format(
      "{}. Means over {}, from random seed {}. Each method starts from an empty cache.", source,
      counted(plan.repeats, "repeat"), plan.random_seed);
}

}  // namespace

std::vector<std::vector<std::string>> summary_table(std::span<const Group> groups) {
  std::vector<std::vector<std::string>> rows{{"Method", "Pairs", "Requests", "+/-", "Hours",
                                              "Answered", "Exact", "Within 1", "Mean error", "+/-",
                                              "Loss", "Cheaper from", "Microseconds"}};
  for (const Group& group : groups) {
    const auto whole = [](double value) {
      return with_commas(static_cast<std::uint64_t>(std::llround(value)));
    };
    const auto fixed = [&](Measure measure, int digits, double scale = 1, const char* unit = "") {
      return group[measure] ? fmt::format("{:.{}f}{}", group.mean(measure) * scale, digits, unit)
                            : "-";
    };
    const bool repeated = group.trials.size() > 1;
    const bool has_setup =
        group.entry.contender != Contender::automatic && group.mean(Measure::setup_requests) > 0;
    rows.push_back(
        {group.entry.label(), with_commas(group.pairs), whole(group.mean(Measure::requests)),
         repeated ? whole(group[Measure::requests]->deviation) : "-",
         fixed(Measure::quota_hours, 1), fixed(Measure::answered_share, 1, 100, "%"),
         fixed(Measure::exact_share, 1, 100, "%"), fixed(Measure::within_1_share, 1, 100, "%"),
         fixed(Measure::mean_error, 3),
         repeated && group[Measure::mean_error]
             ? fmt::format("{:.3f}", group[Measure::mean_error]->deviation)
             : "-",
         fixed(Measure::loss, 3),
         group[Measure::break_even_requests]    ? whole(group.mean(Measure::break_even_requests))
         : has_setup && group[Measure::speedup] ? "not yet"
                                                : "-",
         fixed(Measure::inquiry_microseconds, 1)});
  }
  return rows;
}

std::string requests_chart(std::span<const Group> all_groups) {
  const std::vector<Group> groups = largest_batch(all_groups);
  // The three core methods make the same requests.
  const Contender core_method = has(groups, Contender::e)   ? Contender::e
                                : has(groups, Contender::h) ? Contender::h
                                                            : Contender::m;
  constexpr std::array core_colours{colour::sky, colour::green, colour::blue, colour::purple,
                                    colour::orange};
  std::vector<Series> all;
  Series planned{"auto, by budget", colour_of(Contender::automatic), {}, false};
  std::size_t cores = 0;
  for (const Group& group : groups) {
    const Contender contender = group.entry.contender;
    if (contender == Contender::automatic) {
      if (answers_all(group))
        planned.points.push_back({static_cast<double>(group.pairs), group.mean(Measure::requests)});
    } else if (!uses_core(contender) || contender == core_method) {
      Series& series = all.emplace_back(Series{
          group.entry.label(),
          uses_core(contender) ? core_colours[cores++ % core_colours.size()] : colour_of(contender),
          {},
          true,
          false});
      for (const std::size_t inquiries : curve_samples(group.pairs)) {
        double requests = 0;
        for (const Trial* trial : group.trials)
          requests += static_cast<double>(trial->curve[inquiries].requests);
        series.points.push_back(
            {static_cast<double>(inquiries), requests / static_cast<double>(group.trials.size())});
      }
    }
  }
  if (!planned.points.empty()) all.push_back(planned);
  return line_chart({"Cumulative requests by inquiries", "Inquiries answered", "Requests so far"},
                    all);
}

std::string experiment_report_html(const ExperimentRecord& record, const Provenance& provenance) {
  const Plan& plan = record.plan;
  const std::vector<Group> groups = group_trials(record);
  const std::vector<Group> charted = largest_batch(groups);
  std::string body = html_lead(recommend(groups, plan), Backticks::mark_code);
  if (!charted.empty()) {
    body += "<div class=\"figures\">\n" +
            html_figure("Requests by inquiries", requests_chart(groups),
                        "A core is paid for before the first answer, so its line starts high. "
                        "A lower line can have longer paths; the table gives each loss.") +
            error_by_budget(charted) + error_by_core_size(charted) + error_distribution(charted) +
            inquiry_time(charted) + "</div>\n";
    body +=
        "<h2>Cost and accuracy</h2>\n" + html_table(summary_table(groups)) +
        fmt::format(
            "<p class=\"note\">Hours are at {0}. Accuracy is over the pairs that were answered. "
            "+/- is the standard deviation over repeats. Loss is the mean of the hops by which a "
            "path is too long, counting at most {1} for a pair, and {1} for a pair without a path. "
            "“Cheaper from” is the number of inquiries from which a core or index has cost fewer "
            "requests than exact search, whatever its loss. A budget in percent is a share of "
            "{2}.</p>\n",
            format_rate(plan.quota.front()), max_loss,
            record.graph ? "what exact search spent" : "the overall budget");
    body += "<h2>Reach and set-up</h2>\n" + details_table(groups) +
            "<p class=\"note\">A node is seen once a fetched list names it, which is the paper’s "
            "measure of cost. Speed-up is "
            "over exact search.</p>\n";
  }
  for (const Trial& trial : record.trials) {
    if (trial.problem.empty()) continue;
    body += fmt::format("<p class=\"note\">Not finished: {}, repeat {}: {}.</p>\n",
                        xml_text(trial.entry.label()), trial.repeat, xml_text(trial.problem));
  }
  return html_page("Query-budget experiment on " + record.subject, describe_experiment(record),
                   body, provenance_table(provenance, ""));
}

}  // namespace wormpath
