#include "web/views/result_json.hpp"

#include <optional>
#include <string>
#include <variant>

#include "web/views/public_labels.hpp"
#include "web/wording.hpp"
#include "wormpath/study_report.hpp"
#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

Json estimate_json(const std::optional<Estimate>& estimate) {
  if (!estimate) return {};
  return {{"value", estimate->value}, {"low", estimate->low}, {"high", estimate->high}};
}

std::string headline_of(const Answer& answer) {
  if (answer.status == Status::no_path) return "No path";
  if (answer.status == Status::not_found) return "Name not found";
  if (answer.path.empty()) return "No path known yet";
  return (answer.exact() ? "" : "At most ") + counted(answer.length(), "hop");
}

/// Writes one result, with the same label for a person wherever they appear in it.
class ResultWriter {
 public:
  ResultWriter(const Findings& findings, FigureUse use, PersonKeys& keys)
      : findings_(findings),
        keys_(keys),
        report_(findings.report({.figure_use = use})),
        labels_(findings, report_) {}

  Json operator()(const InquiryResult& result) {
    const Answer& answer = result.answer;
    const bool has_bound = answer.status == Status::found || answer.status == Status::undecided;
    Json json{{"status", word_for(answer.status)},
              {"length", answer.path.empty() ? Json() : Json(answer.length())},
              {"lower_bound", has_bound ? Json(answer.lower_bound) : Json()},
              {"exact", answer.exact()},
              {"missing", nullptr},
              {"headline", headline_of(answer)},
              {"sentence", describe_answer(answer, *result.circumstances)},
              {"why", null_if_empty(why(result))},
              {"path", Json::array()},
              {"path_count", answer.all ? Json(answer.all->count) : Json()},
              {"all_paths", answer.all && answer.all->complete},
              {"waypoints", Json::array()},
              {"report", report()}};
    if (answer.status == Status::not_found)
      json["missing"] = answer.source_missing ? "source" : "target";
    for (const Node node : answer.path) json["path"].push_back(person(node));
    if (!answer.all) return json;
    for (const auto& [node, hop, share] : shown_waypoints(*answer.all))
      json["waypoints"].push_back({{"person", person(node)}, {"hop", hop}, {"share", share}});
    return json;
  }

  Json operator()(const SeparationResult& result) {
    Json lines = Json::array();
    std::uint64_t proven = 0;
    bool census = !result.figures.empty();
    for (const SeparationFigures& figures : result.figures) {
      lines.push_back(figures_json(figures, result.design));
      proven += figures.proven;
      census = census && figures.census;
    }
    Json json = study_json(result);
    json.update(
        {{"proven", proven}, {"census", census}, {"figures", lines}, {"contrast", nullptr}});
    if (const auto& contrast = result.contrast) {
      json["contrast"] = {{"within", estimate_json(contrast->within)},
                          {"across", estimate_json(contrast->across)},
                          {"difference", estimate_json(contrast->difference)}};
    }
    return json;
  }

  Json operator()(const BrokersResult& result) {
    Json ranking = Json::array();
    for (const Broker& broker : result.brokers)
      ranking.push_back({{"person", person(broker.node)}, {"share", estimate_json(broker.share)}});
    Json json = study_json(result);
    json.update({{"proven", result.proven},
                 {"census", result.census},
                 {"brokers", ranking},
                 {"unlisted_at_most", or_null(result.unlisted_at_most)}});
    return json;
  }

  bool has_withheld_unchecked_name() const { return has_withheld_unchecked_name_; }

 private:
  Json person(Node node) {
    const Person& known = findings_.person(node);
    has_withheld_unchecked_name_ = has_withheld_unchecked_name_ || !known.discreet.has_value();
    return keys_.describe(known, labels_.label(node));
  }

  std::string why(const InquiryResult& result) {
    // The question's own message says what stopped it, which the answer cannot tell from a budget.
    if (result.answer.stop == Stop::budget) return "";
    // A button gives the advice for these, where the library's own would be to refetch everything.
    const Answer& answer = result.answer;
    const bool has_button = answer.status == Status::no_path ||
                            (answer.stop == Stop::none && (answer.obstacle == ListState::hidden ||
                                                           answer.obstacle == ListState::gone));
    const Inquiry ends = labels_.ends(result);
    const auto label = [this](Node node) { return labels_.label(node); };
    const std::string text = has_button ? describe_cause(ends, answer, *result.circumstances, label)
                                        : explain(ends, answer, *result.circumstances, label);
    return text.empty() ? text : "That is because " + as_sentence(text);
  }

  Json report() {
    Json json{{"title", report_.title},
              {"findings", report_.findings},
              {"figures", Json::array()},
              {"tables", Json::array()},
              {"people", Json::array()},
              {"methods", report_.methods},
              {"provenance", report_.provenance.rows}};
    for (const auto& [name, title, svg, caption] : report_.figures) {
      json["figures"].push_back(
          {{"name", name}, {"title", title}, {"svg", svg}, {"caption", caption}});
    }
    for (const ReportTable& table : report_.tables) {
      json["tables"].push_back({{"title", table.title},
                                {"rows", table.rows},
                                {"caption", table.caption},
                                {"text_columns", table.text_columns}});
    }
    for (const ShownPerson& shown : report_.people)
      json["people"].emplace_back(person(shown.node))["node"] = shown.node;
    return json;
  }

  Json study_json(const StudyResult& result) {
    return {{"end", word_for(result.design.end)},
            {"pairs", findings_.pair_count()},
            {"report", report()}};
  }

  static Json figures_json(const SeparationFigures& figures, const StudyDesign& design) {
    Json hops = Json::array();
    for (const auto& [count, share] : figures.hops)
      hops.emplace_back(estimate_json(share))["hops"] = count;
    return {{"from", design.groups.at(figures.from_group).label},
            {"to", design.groups.at(figures.to_group).label},
            {"pairs", figures.pairs},
            {"proven", figures.proven},
            {"census", figures.census},
            {"connected", estimate_json(figures.connected)},
            {"mean_hops", estimate_json(figures.mean_hops)},
            {"hops", hops}};
  }

  const Findings& findings_;
  PersonKeys& keys_;
  const Report report_;
  PublicLabels labels_;
  bool has_withheld_unchecked_name_ = false;
};

}  // namespace

ResultView result_view(const Findings& findings, FigureUse use, PersonKeys& keys) {
  ResultWriter writer(findings, use, keys);
  ResultView view;
  view.result = std::visit(writer, findings.result);
  if (writer.has_withheld_unchecked_name()) {
    view.notices.emplace_back(
        "Some people are unnamed only because it is not known yet whether they ask for that.");
  }
  return view;
}

}  // namespace wormpath::web
