#include "studies.hpp"

#include <pybind11/stl.h>

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>

#include "conversions.hpp"
#include "keywords.hpp"
#include "reports.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath::python {
namespace {

/// Returns the sample in the form that _native.pyi describes. Each person is converted only once.
py::list sampled_pairs(const StudyResult& result) {
  std::unordered_map<Node, py::tuple> people;
  const auto person_at = [&](Node node) {
    const auto [entry, is_new] = people.try_emplace(node);
    if (is_new) {
      const Person& person = result.people.at(node);
      entry->second = py::make_tuple(text_of(person.name), text_of(person.id), person.discreet);
    }
    return entry->second;
  };
  py::list pairs;
  for (const StudiedPair& pair : result.pairs) {
    pairs.append(py::make_tuple(person_at(pair.source), person_at(pair.target),
                                word_for(pair.status), pair.length, pair.lower_bound, pair.proven,
                                pair.from_group, pair.to_group));
  }
  return pairs;
}

template <class Result>
void bind_study_result(py::module_& module, const char* name,
                       std::string (*format)(const Result&, Format),
                       Report (*report)(const Result&, const ReportOptions&)) {
  py::class_<Result>(module, name, py::dynamic_attr())
      .def("json", [format](const Result& result) { return format(result, Format::jsonl); })
      .def("summary", [](const Result& result) { return format_summary(result.summary); })
      .def("methods", [](const Result& result) { return text_of(describe_methods(result)); })
      .def("pairs", [](const Result& result) { return sampled_pairs(result); })
      .def("labels",
           [](const Result& result) {
             py::list labels;
             for (const GroupTally& group : result.design.groups)
               labels.append(text_of(group.label));
             return labels;
           })
      .def("report", [report](const Result& result, LinkedSession* linked, FigureUse use) {
        return make_report(linked, use, result.summary.spend.requests,
                           [&](const ReportOptions& options) { return report(result, options); });
      });
}

/// Returns the table as text, the files by name, and the summary.
py::tuple experiment_texts(const ExperimentResult& result) {
  py::dict files;
  for (const auto& [name, content] : experiment_files(result))
    files[name.c_str()] = text_of(content);
  return py::make_tuple(text_of(format_experiment(result, Format::text)), files,
                        format_summary(result.summary));
}

}  // namespace

void bind_studies(py::module_& module, SessionClass& session_class) {
  bind_study_result<SeparationResult>(module, "SeparationResult", format_separation,
                                      separation_report);
  bind_study_result<BrokersResult>(module, "BrokersResult", format_brokers, brokers_report);
  session_class
      .def("separation",
           [](LinkedSession& linked, const py::dict& keywords) {
             const SeparationCall call{.study = study_call(keywords)};
             return linked.ask([&](Session& session) { return session.separation(call); });
           })
      .def("brokers",
           [](LinkedSession& linked, const py::dict& keywords, std::size_t top) {
             const BrokersCall call{.study = study_call(keywords), .top = top};
             return linked.ask([&](Session& session) { return session.brokers(call); });
           })
      .def("experiment", [](LinkedSession& linked, const py::dict& keywords) {
        const ExperimentCall call = experiment_call(keywords);
        return experiment_texts(
            linked.ask([&](Session& session) { return session.experiment(call); }));
      });
}

}  // namespace wormpath::python
