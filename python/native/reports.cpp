#include "reports.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "conversions.hpp"

namespace wormpath::python {
namespace {

Report batch_report(const std::vector<std::pair<const BatchResult*, std::size_t>>& answers,
                    const BatchResult* batch, LinkedSession* linked, FigureUse use) {
  // A Python list can be extended with the answers of other calls, whose requests then count too.
  std::set<const BatchResult*> calls;
  if (batch != nullptr) calls.insert(batch);
  BatchReportBuilder builder;
  for (const auto& [results, index] : answers) {
    builder.add(results->answers.at(index));
    calls.insert(results);
  }
  std::uint64_t requests = 0;
  for (const BatchResult* call : calls) requests += call->summary.spend.requests;
  const BatchResult none;
  const BatchResult& whole = batch != nullptr && calls.size() == 1 ? *batch : none;
  return make_report(linked, use, requests,
                     [&](const ReportOptions& options) { return builder.finish(whole, options); });
}

py::list texts_of(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(text_of(text));
  return list;
}

void bind_report(py::module_& module) {
  py::enum_<FigureUse>(module, "FigureUse")
      .value("file", FigureUse::file)
      .value("page", FigureUse::wide_page);
  py::class_<Report>(module, "Report")
      .def("content",
           [](const Report& report, const std::string& file_name) {
             return text_of(report_content(report, file_name));
           })
      .def("notices", [](const Report& report) { return texts_of(report.notices); })
      .def("findings", [](const Report& report) { return texts_of(report.findings); })
      .def("figures",
           [](const Report& report) {
             py::list figures;
             for (const Figure& figure : report.figures)
               figures.append(
                   py::make_tuple(figure.name, text_of(figure.svg), text_of(figure.caption)));
             return figures;
           })
      .def("tables", [](const Report& report) {
        py::list tables;
        for (const ReportTable& table : report.tables) {
          py::list rows;
          for (const std::vector<std::string>& row : table.rows) rows.append(texts_of(row));
          tables.append(py::make_tuple(text_of(table.title), rows, text_of(table.caption)));
        }
        return tables;
      });
}

/// Returns the fields source, target, status, length and exact, without writing the answer as JSON.
py::tuple distance_fields(const InquiryResult& result) {
  const Answer& answer = result.answer;
  const auto length =
      answer.status == Status::found ? std::optional(answer.length()) : std::nullopt;
  return py::make_tuple(text_of(result.inquiry.source), text_of(result.inquiry.target),
                        word_for(answer.status), length, answer.exact());
}

/// Whether everybody whom the answer's path or explanation can name is known to allow that.
bool names_are_public(const InquiryResult& result) {
  std::vector<Node> nodes = result.answer.path;
  for (const std::optional<Node> end : result.ends) {
    if (end) nodes.push_back(*end);
  }
  if (result.answer.obstacle_list) nodes.push_back(result.answer.obstacle_list->node);
  const bool end_is_unknown = !result.ends[0] || !result.ends[1];
  if (end_is_unknown && result.circumstances->marks_discreet) return false;
  return std::ranges::all_of(nodes, [&](Node node) {
    return result.people.contains(node) && result.people.at(node).may_be_shown();
  });
}

}  // namespace

Report make_report(LinkedSession* linked, FigureUse use, std::uint64_t requests,
                   const std::function<Report(const ReportOptions&)>& make) {
  const int closings = linked != nullptr ? linked->closings() : 0;
  ReportOptions options{.requests = [&] { return requests; },
                        .interrupted =
                            [&] {
                              return InterpreterLink::interrupted() ||
                                     (linked != nullptr && linked->closings() != closings);
                            },
                        .figure_use = use};
  Report report;
  if (linked == nullptr) {
    run_unlinked([&] { report = make(options); });
  } else {
    report = linked->run([&](Session& session) {
      options.complete_profiles = [&](const People& people, std::span<const Node> nodes) {
        const ProfilesResult completed = session.complete_profiles(people, nodes);
        requests += completed.summary.spend.requests;
        return completed.people;
      };
      return make(options);
    });
  }
  if (report.interrupted) raise_if_failed({.stop = Stop::interrupted});
  return report;
}

void bind_reports(py::module_& module) {
  bind_report(module);
  py::class_<BatchResult>(module, "Results", py::dynamic_attr())
      .def("__len__", [](const BatchResult& results) { return results.answers.size(); })
      .def("json",
           [](const BatchResult& results, std::size_t index) {
             return format_answer(results.answers.at(index), Format::jsonl);
           })
      .def("distance", [](const BatchResult& results,
                          std::size_t index) { return distance_fields(results.answers.at(index)); })
      .def("names_are_public",
           [](const BatchResult& results, std::size_t index) {
             return names_are_public(results.answers.at(index));
           })
      .def("svg",
           [](const BatchResult& results, std::size_t index) {
             const InquiryResult& each = results.answers.at(index);
             std::string svg;
             run_unlinked([&] {
               svg = to_svg(each.answer, *each.circumstances, each.people.directory(),
                            InterpreterLink::interrupted);
             });
             return svg;
           })
      .def("summary", [](const BatchResult& results) { return format_summary(results.summary); })
      .def("is_among", [](const BatchResult& results) { return results.distances.has_value(); })
      .def("report",
           [](const BatchResult& results, std::size_t index, LinkedSession* linked, FigureUse use) {
             const InquiryResult& each = results.answers.at(index);
             const bool is_alone = results.answers.size() == 1;
             return make_report(
                 linked, use, is_alone ? results.summary.spend.requests : each.answer.requests,
                 [&](const ReportOptions& options) { return path_report(each, options); });
           });
  py::class_<NeighborhoodResult>(module, "Around", py::dynamic_attr())
      .def("graph", [](const NeighborhoodResult& near) { return members_and_edges(near.graph); })
      .def("fields",
           [](const NeighborhoodResult& near) {
             return py::make_tuple(near.complete, near.crawl_requests,
                                   stop_word(near.summary.ending.stop));
           })
      .def("report", [](const NeighborhoodResult& near, LinkedSession* linked, FigureUse use) {
        return make_report(
            linked, use, near.summary.spend.requests,
            [&](const ReportOptions& options) { return neighborhood_report(near, options); });
      });
  module.def("batch_report", batch_report);
  module.def("check_report_name", [](const std::string& file_name, const std::string& kind) {
    report_part_for(file_name, kind == "batch"   ? ReportKind::batch
                               : kind == "among" ? ReportKind::among
                                                 : ReportKind::path);
  });
}

}  // namespace wormpath::python
