// The module wormpath._native, which binds Session and the reports. _native.pyi describes it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "conversions.hpp"
#include "gil.hpp"
#include "interpreter_link.hpp"
#include "keywords.hpp"
#include "recorded_names.hpp"
#include "tables.hpp"
#include "wormpath/report.hpp"

namespace wormpath::python {
namespace {

/// A Session together with the Python functions that it reports to.
class LinkedSession {
 public:
  LinkedSession(SessionOptions options, const py::dict& settings)
      : listeners_{settings["on_notice"], settings["on_warning"], settings["on_progress"]},
        session_(connected(std::move(options), settings)) {}

  /// Returns `work(session)`, which runs without the GIL.
  template <class Work>
  auto run(const Work& work) {
    std::optional<decltype(work(session_))> result;
    const auto leave = [](std::atomic<int>* calls) { --*calls; };
    InterpreterLink::run(listeners_, [&] {
      const std::unique_ptr<std::atomic<int>, decltype(leave)> counted(&running_calls_, leave);
      ++running_calls_;
      result = work(session_);
    });
    return std::move(result).value();
  }

  /// Runs a call whose result has a summary, and raises an exception if it has failed.
  template <class Work>
  auto ask(const Work& work) {
    auto result = run(work);
    raise_if_failed(result.summary.ending);
    return result;
  }

  /// Closes the session, and stops any call or report that is running.
  Ending close() {
    return run([this](Session& session) {
      ++closings_;
      return session.close();
    });
  }
  /// Counts the calls of `close`. A report stops when this changes.
  int closings() const { return closings_; }
  bool is_busy() const { return running_calls_ > 0; }

  /// Gives access to the members that never wait, and so need not release the GIL.
  const Session& session() const { return session_; }

 private:
  static SessionOptions connected(SessionOptions options, const py::dict& settings) {
    InterpreterLink::connect(options);
    auto* api = std::get_if<ApiOptions>(&options.source);
    if (api != nullptr && py::bool_(settings["verbose"])) api->on_request = options.on_notice;
    return options;
  }

  Listeners listeners_;
  Session session_;
  std::atomic<int> running_calls_{0};
  std::atomic<int> closings_{0};
};

/// Runs work that needs no session without the GIL. It can still be stopped by Ctrl-C.
void run_unlinked(const std::function<void()>& work) {
  const py::none nobody;
  InterpreterLink::run({nobody, nobody, nobody}, work);
}

/// Makes a report without the GIL. With a session, the report may look people up through it, and
/// those requests are added to the number that it states.
template <class Make>
py::tuple make_report(LinkedSession* linked, std::uint64_t requests, const Make& make) {
  const int closings = linked != nullptr ? linked->closings() : 0;
  ReportOptions options{.requests = [&] { return requests; },
                        .interrupted =
                            [&] {
                              return InterpreterLink::interrupted() ||
                                     (linked != nullptr && linked->closings() != closings);
                            }};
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
  return py::make_tuple(text_of(report.html), text_of(report.svg), report.notices);
}

py::tuple batch_report(const std::vector<std::pair<const BatchResult*, std::size_t>>& answers,
                       const BatchResult* batch, LinkedSession* linked) {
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
  return make_report(linked, requests,
                     [&](const ReportOptions& options) { return builder.finish(whole, options); });
}

void bind_results(py::module_& module) {
  py::class_<BatchResult>(module, "Results", py::dynamic_attr())
      .def("__len__", [](const BatchResult& results) { return results.answers.size(); })
      .def("json",
           [](const BatchResult& results, std::size_t index) {
             return format_answer(results.answers.at(index), Format::jsonl);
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
      .def("report", [](const BatchResult& results, std::size_t index, LinkedSession* linked) {
        const InquiryResult& each = results.answers.at(index);
        const bool is_alone = results.answers.size() == 1;
        return make_report(
            linked, is_alone ? results.summary.spend.requests : each.answer.requests,
            [&](const ReportOptions& options) { return path_report(each, options); });
      });
  py::class_<NeighborhoodResult>(module, "Around", py::dynamic_attr())
      .def("graph", [](const NeighborhoodResult& near) { return members_and_edges(near.graph); })
      .def("fields",
           [](const NeighborhoodResult& near) {
             return py::make_tuple(near.complete, near.crawl_requests,
                                   stop_word(near.summary.ending.stop));
           })
      .def("report", [](const NeighborhoodResult& near, LinkedSession* linked) {
        return make_report(linked, near.summary.spend.requests, [&](const ReportOptions& options) {
          return neighborhood_report(near, options);
        });
      });
  module.def("batch_report", batch_report);
  module.def("wants_picture", [](const std::string& file_name, const std::string& kind) {
    return report_part_for(file_name, kind == "batch"   ? ReportKind::batch
                                      : kind == "among" ? ReportKind::among
                                                        : ReportKind::path) == ReportPart::picture;
  });
}

using SessionClass = py::class_<LinkedSession>;
using Names = std::vector<std::string>;

BatchCall call_for_names(const py::list& names, const py::dict& keywords) {
  return {.routing = path_call(keywords), .recorded = recorded_ids_of_names(names)};
}

void bind_paths(SessionClass& session_class) {
  session_class
      .def("path",
           [](LinkedSession& linked, const std::string& source, const std::string& target,
              const py::dict& keywords) {
             const PathCall call = path_call(keywords);
             PathResult result = linked.ask([&](Session& session) {
               return session.path({source, target}, call);
             });
             return BatchResult{.answers = {std::move(result.answered).value()},
                                .summary = std::move(result.summary)};
           })
      .def("batch",
           [](LinkedSession& linked, const py::list& pairs, const py::dict& keywords) {
             const std::vector<Inquiry> inquiries = inquiries_of(pairs);
             const BatchCall call{.routing = path_call(keywords),
                                  .recorded = recorded_ids_of_pairs(pairs)};
             return linked.ask([&](Session& session) { return session.batch(inquiries, call); });
           })
      .def("paths_from",
           [](LinkedSession& linked, const std::string& source, const py::list& targets,
              const py::dict& keywords) {
             const auto names = targets.cast<Names>();
             const BatchCall call = call_for_names(targets, keywords);
             return linked.ask(
                 [&](Session& session) { return session.paths_from(source, names, call); });
           })
      .def("paths_to",
           [](LinkedSession& linked, const std::string& target, const py::list& sources,
              const py::dict& keywords) {
             const auto names = sources.cast<Names>();
             const BatchCall call = call_for_names(sources, keywords);
             return linked.ask(
                 [&](Session& session) { return session.paths_to(target, names, call); });
           })
      .def("among", [](LinkedSession& linked, const py::list& given, const py::dict& keywords) {
        const auto names = given.cast<Names>();
        const BatchCall call = call_for_names(given, keywords);
        return linked.ask([&](Session& session) { return session.among(names, call); });
      });
}

void bind_graph_calls(SessionClass& session_class) {
  using namespace py::literals;
  using Count = std::optional<std::uint64_t>;
  session_class
      .def("around",
           [](LinkedSession& linked, const std::string& center, std::uint32_t hops,
              const py::list& avoid, Count budget) {
             const AroundCall call{{budget}, hops, avoidance_of(avoid)};
             return linked.ask([&](Session& session) { return session.around(center, call); });
           })
      .def("grow_core",
           [](LinkedSession& linked, const std::string& size, const std::string& seed,
              Count node_count, Count budget) {
             const CoreReport core =
                 linked
                     .ask([&](Session& session) {
                       return session.grow_core({{budget}, {size, seed, node_count}});
                     })
                     .core;
             return py::dict("inner"_a = core.inner, "outer"_a = core.outer,
                             "exhausted"_a = core.exhausted, "useful"_a = core.useful,
                             "requests"_a = core.requests, "stop"_a = stop_word(core.stop));
           })
      .def("drop_core",
           [](LinkedSession& linked) {
             return linked.ask([](Session& session) { return session.drop_core(); }).inner;
           })
      .def("build_index",
           [](LinkedSession& linked) {
             return linked.ask([](Session& session) { return session.build_index(); }).index.bytes;
           })
      .def("known_graph", [](LinkedSession& linked, const std::string& what) {
        const GraphCall call{.part = what == "core" ? GraphPart::core : GraphPart::known};
        return members_and_edges(
            linked.ask([&](Session& session) { return session.known_graph(call); }).graph);
      });
}

void bind_store_calls(SessionClass& session_class) {
  session_class
      .def(
          "status",
          [](LinkedSession& linked, bool count, bool verify) {
            return status_fields(linked.ask([&](Session& session) {
              return session.status({count, verify});
            }));
          },
          py::kw_only(), py::arg("count"), py::arg("verify"))
      .def("forget",
           [](LinkedSession& linked, const std::string& name) {
             return linked.ask([&](Session& session) { return session.forget(name); }).was_stored;
           })
      .def("probe", [](LinkedSession& linked, const std::string& name) {
        const ProbeResult result =
            linked.ask([&](Session& session) { return session.probe(name); });
        std::string text;
        for (const ProbeLine& line : result.lines) text += format_probe_line(line);
        const Ending& ending = result.summary.ending;
        return py::make_tuple(word_for(ending.outcome), text_of(text), stop_word(ending.stop));
      });
}

void bind_lifetime(SessionClass& session_class) {
  session_class
      .def("open",
           [](LinkedSession& linked) {
             return linked.run([](Session& session) { return session.open(); }).value().directed;
           })
      .def("close", [](LinkedSession& linked) { raise_if_failed(linked.close()); })
      .def("is_busy", &LinkedSession::is_busy)
      .def("spend",
           [](const LinkedSession& linked) {
             const Spend spend = linked.session().activity().spend;
             return py::make_tuple(spend.requests, spend.retries, spend.queries, spend.cache_hits,
                                   spend.wait_seconds);
           })
      .def("summary",
           [](const LinkedSession& linked) { return format_summary(linked.session().summary()); });
}

std::string store_status_json(const std::string& path, bool count, bool verify) {
  std::string line;
  run_unlinked([&] {
    line = format_store_status(store_status(path, {count, verify}), Format::jsonl);
  });
  return line;
}

template <SessionOptions (*read_options)(const py::dict&)>
std::unique_ptr<LinkedSession> make_session(const py::dict& settings) {
  return std::make_unique<LinkedSession>(read_options(settings), settings);
}

}  // namespace
}  // namespace wormpath::python

PYBIND11_MODULE(_native, module) {
  using namespace wormpath::python;
  py::register_local_exception_translator(translate_error);
  module.attr("version") = WORMPATH_VERSION;
  module.attr("max_names") = wormpath::Session::max_names;
  module.attr("max_names_among") = wormpath::Session::max_names_among;
  SessionClass session_class(module, "Session");
  bind_results(module);
  bind_tables(module);
  bind_paths(session_class);
  bind_graph_calls(session_class);
  bind_store_calls(session_class);
  bind_lifetime(session_class);
  module.def("begin_exit", begin_exit);
  module.def("store_status", store_status_json);
  module.def("id_of", id_of);
  module.def("milliseconds_in",
             [](const std::string& period) { return wormpath::read_period(period).count(); });
  module.def("api_session", make_session<api_options>);
  module.def("graph_session", make_session<graph_options>);
  module.def("function_session", make_session<function_options>);
}
