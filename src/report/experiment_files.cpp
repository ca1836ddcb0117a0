#include "report/experiment_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "report/recommendation.hpp"
#include "text/escape.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

using OrderedJson = nlohmann::ordered_json;

constexpr std::string_view trial_columns = "method,setting,pairs,repeat";

std::string setting_of(const Entry& entry) {
  return entry.setting ? replace_all(entry.setting->text(), ",", "") : "";
}

std::string trial_cells(const Trial& trial) {
  return fmt::format("{},{},{},{}", name_of(trial.entry.contender), setting_of(trial.entry),
                     trial.pairs, trial.repeat);
}

OrderedJson json_number(std::optional<double> value) {
  if (!value) return nullptr;
  return *value == std::floor(*value) ? OrderedJson(static_cast<std::int64_t>(*value))
                                      : OrderedJson(*value);
}

template <class Item, class Spell>
OrderedJson spelled(const std::vector<Item>& items, Spell spell) {
  OrderedJson array = OrderedJson::array();
  for (const Item& item : items) array.push_back(std::invoke(spell, item));
  return array;
}

OrderedJson settings_json(const Subject& subject, const Plan& plan) {
  OrderedJson settings{{"source", subject.name}};
  if (subject.graph) {
    settings["nodes"] = subject.graph->node_count();
    settings["edges"] = subject.graph->edge_count();
    settings["directed"] = subject.graph->directed;
    settings["page_size"] = subject.model.page_size;
  } else {
    settings["overall_budget"] = plan.overall_budget;
    settings["truth_sample"] = plan.truth_sample;
  }
  settings["methods"] =
      spelled(plan.contenders, [](Contender contender) { return std::string(name_of(contender)); });
  settings["core_sizes"] = spelled(plan.core_sizes, &Amount::text);
  settings["budgets"] = spelled(plan.budgets, &Amount::text);
  settings["pairs"] = plan.pair_counts;
  settings["repeats"] = plan.repeats;
  settings["random_seed"] = plan.random_seed;
  settings["quota"] = spelled(plan.quota, format_rate);
  return settings;
}

}  // namespace

std::string results_csv(const Results& results, const Plan& plan) {
  std::string csv =
      fmt::format("{},seed,random_seed,{},problem\n", trial_columns, fmt::join(measure_names, ","));
  for (const Trial& trial : results.trials) {
    csv += fmt::format("{},{},{}", trial_cells(trial), csv_field(trial.seed), trial.random_seed);
    for (std::size_t measure = 0; measure < measure_names.size(); ++measure) {
      const auto value = measure_of(trial, static_cast<Measure>(measure), plan.quota);
      csv += value ? fmt::format(",{:.10g}", *value) : ",";
    }
    csv += "," + csv_field(trial.problem) + "\n";
  }
  return csv;
}

std::string curves_csv(const Results& results) {
  std::string csv = fmt::format("{},inquiries,requests,nodes_fetched,nodes_seen\n", trial_columns);
  for (const Trial& trial : results.trials) {
    if (!trial.problem.empty()) continue;
    for (const std::size_t inquiries : curve_samples(trial.pairs)) {
      const CurvePoint& point = trial.curve[inquiries];
      csv += fmt::format("{},{},{},{},{}\n", trial_cells(trial), inquiries, point.requests,
                         point.nodes_fetched, point.nodes_seen);
    }
  }
  return csv;
}

std::string results_json(const Subject& subject, const Plan& plan, const Results& results) {
  const std::vector<Group> groups = group_trials(results, plan.quota);
  const auto heading = [](const Entry& entry, std::size_t pairs) {
    return OrderedJson{{"method", std::string(name_of(entry.contender))},
                       {"setting", setting_of(entry)},
                       {"pairs", pairs}};
  };
  OrderedJson document{{"version", WORMPATH_VERSION}};
  document["settings"] = settings_json(subject, plan);
  document["recommendation"] = recommend(groups, plan);
  document["summary"] = spelled(groups, [&](const Group& group) {
    OrderedJson row = heading(group.entry, group.pairs);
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
  document["trials"] = spelled(results.trials, [&](const Trial& trial) {
    OrderedJson row = heading(trial.entry, trial.pairs);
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
  return document.dump(1, ' ', true, OrderedJson::error_handler_t::replace) + "\n";
}

// No guard against formulas here: the ids are the user's own, and must be read back unchanged.
std::string pairs_csv(const std::vector<Inquiry>& pairs) {
  std::string csv = "source,target\n";
  for (const Inquiry& pair : pairs) {
    csv += fmt::format("\"{}\",\"{}\"\n", replace_all(pair.source, "\"", "\"\""),
                       replace_all(pair.target, "\"", "\"\""));
  }
  return csv;
}

}  // namespace wormpath
