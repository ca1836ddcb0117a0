// An experiment's results as files and as terminal output. docs/experiments.md describes the files.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "report/experiment_report.hpp"
#include "report/provenance_formats.hpp"
#include "report/recommendation.hpp"
#include "report/record.hpp"
#include "report/svg_canvas.hpp"
#include "text/escape.hpp"
#include "text/strings.hpp"
#include "wormpath/report.hpp"

namespace wormpath {
namespace {

constexpr std::string_view trial_columns = "method,setting,pairs,repeat";

std::string setting_of(const Entry& entry) {
  return entry.setting ? replace_all(entry.setting->text(), ",", "") : "";
}

std::string trial_cells(const Trial& trial) {
  return fmt::format("{},{},{},{}", name_of(trial.entry.contender), setting_of(trial.entry),
                     trial.pairs, trial.repeat);
}

Record json_number(std::optional<double> value) {
  if (!value) return nullptr;
  return *value == std::floor(*value) ? Record(static_cast<std::int64_t>(*value)) : Record(*value);
}

template <class Item, class Convert>
Record json_array(const std::vector<Item>& items, Convert convert) {
  Record array = Record::array();
  for (const Item& item : items) array.push_back(std::invoke(convert, item));
  return array;
}

Record settings_json(const ExperimentRecord& record) {
  const Plan& plan = record.plan;
  Record settings{{"source", record.subject}};
  if (record.graph) {
    settings["nodes"] = record.graph->nodes;
    settings["edges"] = record.graph->edges;
    settings["directed"] = record.graph->directed;
    settings["page_size"] = record.graph->page_size;
  } else {
    settings["overall_budget"] = plan.overall_budget;
    settings["truth_sample"] = plan.truth_sample;
  }
  settings["methods"] = json_array(
      plan.contenders, [](Contender contender) { return std::string(name_of(contender)); });
  settings["core_sizes"] = json_array(plan.core_sizes, &Amount::text);
  settings["budgets"] = json_array(plan.budgets, &Amount::text);
  settings["pairs"] = plan.pair_counts;
  settings["repeats"] = plan.repeats;
  settings["random_seed"] = plan.random_seed;
  settings["quota"] = json_array(plan.quota, format_rate);
  return settings;
}

/// Returns one row for each trial.
std::string results_csv(const ExperimentRecord& record) {
  const Plan& plan = record.plan;
  std::string csv =
      fmt::format("{},seed,random_seed,{},problem\n", trial_columns, fmt::join(measure_names, ","));
  for (const Trial& trial : record.trials) {
    csv += fmt::format("{},{},{}", trial_cells(trial), csv_field(trial.seed), trial.random_seed);
    for (std::size_t measure = 0; measure < measure_names.size(); ++measure) {
      const auto value = measure_of(trial, static_cast<Measure>(measure), plan.quota);
      csv += value ? fmt::format(",{:.10g}", *value) : ",";
    }
    csv += "," + csv_field(trial.problem) + "\n";
  }
  return csv;
}

/// Returns one row for each trial and sampled number of inquiries.
std::string curves_csv(const ExperimentRecord& record) {
  std::string csv = fmt::format("{},inquiries,requests,nodes_fetched,nodes_seen\n", trial_columns);
  for (const Trial& trial : record.trials) {
    if (!trial.problem.empty()) continue;
    for (const std::size_t inquiries : curve_samples(trial.pairs)) {
      const CurvePoint& point = trial.curve[inquiries];
      csv += fmt::format("{},{},{},{},{}\n", trial_cells(trial), inquiries, point.requests,
                         point.nodes_fetched, point.nodes_seen);
    }
  }
  return csv;
}

std::string results_json(const ExperimentRecord& record) {
  const Plan& plan = record.plan;
  const std::vector<Group> groups = group_trials(record);
  const auto heading = [](const Entry& entry, std::size_t pairs) {
    return Record{{"method", std::string(name_of(entry.contender))},
                  {"setting", setting_of(entry)},
                  {"pairs", pairs}};
  };
  Record document{{"version", WORMPATH_VERSION}};
  document["settings"] = settings_json(record);
  document["recommendation"] = recommend(groups, plan);
  document["summary"] = json_array(groups, [&](const Group& group) {
    Record row = heading(group.entry, group.pairs);
    for (std::size_t i = 0; i < measure_names.size(); ++i) {
      if (const auto& spread = group.spreads[i]) {
        row[std::string(measure_names[i])] = {{"mean", spread->mean},
                                              {"min", spread->low},
                                              {"max", spread->high},
                                              {"sd", spread->deviation}};
      }
    }
    return row;
  });
  document["trials"] = json_array(record.trials, [&](const Trial& trial) {
    Record row = heading(trial.entry, trial.pairs);
    row["repeat"] = trial.repeat;
    row["seed"] = trial.seed;
    row["random_seed"] = trial.random_seed;
    for (std::size_t i = 0; i < measure_names.size(); ++i) {
      row[std::string(measure_names[i])] =
          json_number(measure_of(trial, static_cast<Measure>(i), plan.quota));
    }
    row["pairs_by_error"] = trial.errors;
    if (!trial.problem.empty()) row["problem"] = trial.problem;
    return row;
  });
  return document.dump(1, ' ', true, Record::error_handler_t::replace) + "\n";
}

/// Returns the pairs as `batch` reads them. The ids are not guarded against being taken for
/// spreadsheet formulas, because they are the user's own and must be read back unchanged.
std::string pairs_csv(const std::vector<Inquiry>& pairs) {
  std::string csv = "source,target\n";
  for (const Inquiry& pair : pairs) {
    csv += fmt::format("\"{}\",\"{}\"\n", replace_all(pair.source, "\"", "\"\""),
                       replace_all(pair.target, "\"", "\"\""));
  }
  return csv;
}

std::string aligned_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += "\n";
  }
  return text;
}

}  // namespace

std::vector<ReportFile> experiment_files(const ExperimentResult& result) {
  if (!result.record) return {};
  const ExperimentRecord& record = *result.record;
  const Provenance provenance = without_private_names(result.summary.provenance);
  const std::string chart =
      with_metadata(requests_chart(group_trials(record)), provenance_metadata(provenance));
  std::vector<ReportFile> files{{"results.csv", results_csv(record)},
                                {"curves.csv", curves_csv(record)},
                                {"results.json", results_json(record)},
                                {"requests.svg", chart},
                                {"report.html", experiment_report_html(record, provenance)}};
  for (std::size_t i = 0; record.plan.given_pairs.empty() && i < record.pairs.size(); ++i)
    files.push_back({fmt::format("pairs-{}.csv", i + 1), pairs_csv(record.pairs[i])});
  return files;
}

std::string format_experiment(const ExperimentResult& result, Format format) {
  if (!result.record) return "";
  const ExperimentRecord& record = *result.record;
  if (format == Format::csv) return results_csv(record);
  if (format == Format::jsonl) return replace_all(results_json(record), "\n", "") + "\n";
  const std::vector<Group> groups = group_trials(record);
  std::string text = aligned_table(summary_table(groups));
  for (const std::string& paragraph : recommend(groups, record.plan))
    text += "\n" + paragraph + "\n";
  return text;
}

}  // namespace wormpath
