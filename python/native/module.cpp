// The module wormpath._native, which binds Session and the reports. _native.pyi describes it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <optional>
#include <utility>

#include "conversions.hpp"
#include "gil.hpp"
#include "keywords.hpp"
#include "linked_session.hpp"
#include "recorded_names.hpp"
#include "reports.hpp"
#include "studies.hpp"
#include "tables.hpp"
#include "wormpath/report.hpp"

namespace wormpath::python {
namespace {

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
              const py::list& avoid, Count budget, const std::string& command) {
             const AroundCall call{
                 {.budget = budget, .command = command}, hops, avoidance_of(avoid)};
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

/// Returns the fields of wormpath.Person, in their order.
py::tuple fields_of(const Person& person) {
  return py::make_tuple(text_of(person.id), text_of(person.name), text_of(person.display_name),
                        person.follows, person.followers, text_of(person.profile_url),
                        person.discreet);
}

void bind_people(SessionClass& session_class) {
  using Count = std::optional<std::uint64_t>;
  session_class
      .def("complete",
           [](LinkedSession& linked, const std::string& text, std::size_t limit, Count budget) {
             const NameSearchResult result = linked.run(
                 [&](Session& session) { return session.search_names(text, limit, {budget}); });
             py::list people;
             for (const Person& person : result.people) people.append(fields_of(person));
             return people;
           })
      .def("person", [](LinkedSession& linked, const std::string& name, Count budget) {
        const PersonResult result =
            linked.ask([&](Session& session) { return session.person(name, {budget}); });
        return result.person ? py::object(fields_of(*result.person)) : py::none();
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
  bind_reports(module);
  bind_studies(module, session_class);
  bind_tables(module);
  bind_paths(session_class);
  bind_graph_calls(session_class);
  bind_store_calls(session_class);
  bind_people(session_class);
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
