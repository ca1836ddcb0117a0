// The results of studies as JSON and CSV, and the choice among all of their formats.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "report/record.hpp"
#include "report/study_text.hpp"
#include "report/study_wording.hpp"
#include "text/escape.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath {
namespace {

Record estimate_record(const std::optional<Estimate>& estimate) {
  if (!estimate) return {};
  return {{"value", estimate->value}, {"low", estimate->low}, {"high", estimate->high}};
}

Record tally_record(const GroupTally& group) {
  return {{"label", text_or_null(group.label)},
          {"address", text_or_null(group.address)},
          {"names", group.names},
          {"members", group.members},
          {"repeated", group.repeated},
          {"not_found", group.not_found},
          {"too_small", group.too_small},
          {"avoided", group.avoided},
          {"not_people", group.not_people},
          {"unchecked", group.unchecked}};
}

/// Returns the fields that every line of a study has. None but `requests` depends on what the store
/// held, so that a repeated study gives the same lines.
Record study_record(const StudyResult& result) {
  const StudyDesign& design = result.design;
  Record costs = Record::array();
  for (const PrecisionCost& cost : design.costs) {
    costs.push_back({{"precision", cost.precision}, {"more_pairs", cost.more_pairs}});
  }
  return {{"requests", result.summary.spend.requests},
          {"end", word_for(design.end)},
          {"reason", text_or_null(word_for(result.summary.ending.stop))},
          {"precision", value_or_null(design.precision)},
          {"precision_reached", value_or_null(design.precision_reached)},
          {"more_precision", costs}};
}

/// Says who could be in the pairs of one line of figures.
Record sampled_record(const StudyDesign& design, const SeparationFigures& figures) {
  Record groups = Record::array();
  for (const std::size_t group : std::set{figures.from_group, figures.to_group}) {
    if (group < design.groups.size()) groups.push_back(tally_record(design.groups[group]));
  }
  return {
      {"people", std::array{"groups", "graph", "drawn"}[static_cast<std::size_t>(design.people)]},
      {"drawn_from", text_or_null(design.drawn_from)},
      {"min_follows", design.min_follows},
      {"min_followers", design.min_followers},
      {"random_seed", design.random_seed},
      {"groups", groups}};
}

std::string separation_line(const SeparationResult& result, const SeparationFigures& figures) {
  const StudyDesign& design = result.design;
  Record line = Record::object();
  if (design.pairing == GroupPairing::each_with_each) {
    line["from"] = text_or_null(group_label(design, figures.from_group));
    line["to"] = text_or_null(group_label(design, figures.to_group));
  }
  Record hops = Record::array();
  for (const auto& [count, share] : figures.hops) {
    hops.push_back({{"hops", count}});
    hops.back().update(estimate_record(share));
  }
  line.update({{"pairs", figures.pairs},
               {"proven", figures.proven},
               {"census", figures.census},
               {"connected", estimate_record(figures.connected)},
               {"mean_hops", estimate_record(figures.mean_hops)},
               {"hops", hops}});
  if (const auto& contrast = result.contrast) {
    line.update({{"within", estimate_record(contrast->within)},
                 {"across", estimate_record(contrast->across)},
                 {"difference", estimate_record(contrast->difference)}});
  }
  line["population"] = value_or_null(figures.population);
  line.update(study_record(result));
  line["sampled"] = sampled_record(design, figures);
  return json_line(line);
}

std::string broker_line(const BrokersResult& result, std::size_t position) {
  const Broker& broker = result.brokers[position];
  const Person& person = result.people.at(broker.node);
  Record line{{"id", person.id},
              {"name", person.name},
              {"share", estimate_record(broker.share)},
              {"rank", position + 1},
              {"order_settled", order_after(result, position) == Order::settled},
              {"on_pairs", broker.pairs},
              {"discreet", value_or_null(person.discreet)},
              {"pairs", result.sampled},
              {"connected_pairs", result.connected},
              {"proven", result.proven},
              {"census", result.census},
              {"population", value_or_null(result.population)}};
  line.update(study_record(result));
  return json_line(line);
}

std::string estimate_headings(std::string_view name) {
  return fmt::format(",{0},{0}_low,{0}_high", name);
}

std::string estimate_cells(const std::optional<Estimate>& estimate) {
  return estimate ? fmt::format(",{},{},{}", estimate->value, estimate->low, estimate->high)
                  : ",,,";
}

std::string count_cell(std::optional<std::uint64_t> count) {
  return count ? std::to_string(*count) : "";
}

std::string group_cell(const StudyDesign& design, std::size_t group) {
  const std::string label = group_label(design, group);
  return label.empty() ? "" : csv_field(label);
}

/// Returns the share at a distance, which is zero for any distance that a census did not find.
std::optional<Estimate> share_at(const SeparationFigures& figures, std::uint32_t hops) {
  const auto found = std::ranges::find(figures.hops, hops, &SeparationFigures::HopShare::hops);
  if (found != figures.hops.end()) return found->share;
  return figures.census && figures.mean_hops ? std::optional(Estimate{}) : std::nullopt;
}

std::string separation_csv(const SeparationResult& result) {
  std::set<std::uint32_t> distances;
  for (const SeparationFigures& figures : result.figures) {
    for (const auto& each : figures.hops) distances.insert(each.hops);
  }
  std::string csv = "from,to,pairs,proven,population,census" + estimate_headings("connected") +
                    estimate_headings("mean_hops");
  if (result.contrast) {
    for (const char* name : {"within", "across", "difference"}) csv += estimate_headings(name);
  }
  for (const std::uint32_t hops : distances) csv += estimate_headings(fmt::format("hops_{}", hops));
  csv += ",requests,end\n";
  for (const SeparationFigures& figures : result.figures) {
    csv += fmt::format("{},{},{},{},{},{}", group_cell(result.design, figures.from_group),
                       group_cell(result.design, figures.to_group), figures.pairs, figures.proven,
                       count_cell(figures.population), figures.census);
    csv += estimate_cells(figures.connected) + estimate_cells(figures.mean_hops);
    if (const auto& contrast = result.contrast) {
      for (const auto& estimate : {contrast->within, contrast->across, contrast->difference})
        csv += estimate_cells(estimate);
    }
    for (const std::uint32_t hops : distances) csv += estimate_cells(share_at(figures, hops));
    csv += fmt::format(",{},{}\n", result.summary.spend.requests, word_for(result.design.end));
  }
  return csv;
}

std::string wish_cell(const Person& person) {
  return person.discreet ? fmt::to_string(*person.discreet) : "unknown";
}

std::string brokers_csv(const BrokersResult& result) {
  const bool marks_discreet = result.circumstances && result.circumstances->marks_discreet;
  std::string csv =
      fmt::format("id,name{},rank,order_settled,on_pairs,pairs,connected_pairs,proven,census{}\n",
                  estimate_headings("share"), marks_discreet ? ",discreet" : "");
  for (std::size_t i = 0; i < result.brokers.size(); ++i) {
    const Broker& broker = result.brokers[i];
    const Person& person = result.people.at(broker.node);
    csv += fmt::format("{},{}{},{},{},{},{},{},{},{}{}\n", csv_field(person.id),
                       csv_field(person.name), estimate_cells(broker.share), i + 1,
                       order_after(result, i) == Order::settled, broker.pairs, result.sampled,
                       result.connected, result.proven, result.census,
                       marks_discreet ? "," + wish_cell(person) : "");
  }
  return csv;
}

}  // namespace

std::string_view word_for(StudyEnd end) {
  return std::array{"running",    "every_pair",       "precision",
                    "pair_count", "unprovable_pairs", "stopped"}[static_cast<std::size_t>(end)];
}

std::string format_separation(const SeparationResult& result, Format format) {
  if (format == Format::text) return separation_text(result);
  if (format == Format::csv) return separation_csv(result);
  if (result.figures.empty()) return separation_line(result, {});
  std::string lines;
  for (const SeparationFigures& figures : result.figures) lines += separation_line(result, figures);
  return lines;
}

std::string format_brokers(const BrokersResult& result, Format format) {
  if (format == Format::text) return brokers_text(result);
  if (format == Format::csv) return brokers_csv(result);
  std::string lines;
  for (std::size_t i = 0; i < result.brokers.size(); ++i) lines += broker_line(result, i);
  return lines;
}

// The columns have the names that a batch's answers use, so that `batch` can read the file again.
void write_pairs(const StudyResult& result, const std::function<void(std::string_view)>& write) {
  const Circumstances how = result.circumstances ? *result.circumstances : Circumstances{};
  write(fmt::format("source,target,status,length,lower_bound,exact,proven,from,to{}{}\n",
                    how.has_names ? ",source_id,target_id,api" : "",
                    how.marks_discreet ? ",source_discreet,target_discreet" : ""));
  for (const StudiedPair& pair : result.pairs) {
    const Person& source = result.people.at(pair.source);
    const Person& target = result.people.at(pair.target);
    std::string row = fmt::format(
        "{},{},{},{},{},{},{},{},{}", csv_field(source.name), csv_field(target.name),
        word_for(pair.status), pair.length > 0 ? std::to_string(pair.length) : "",
        pair.status == Status::no_path ? "" : std::to_string(pair.lower_bound),
        pair.length > 0 && pair.length == pair.lower_bound, pair.proven,
        group_cell(result.design, pair.from_group), group_cell(result.design, pair.to_group));
    if (how.has_names)
      row +=
          fmt::format(",{},{},{}", csv_field(source.id), csv_field(target.id), csv_field(how.api));
    if (how.marks_discreet) row += fmt::format(",{},{}", wish_cell(source), wish_cell(target));
    write(row + "\n");
  }
}

}  // namespace wormpath
