// wormpath._native: converts between Python's values and the library's. _native.pyi describes it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <initializer_list>

#include "session.hpp"

namespace wormpath::python {
namespace {

using namespace py::literals;
using wormpath::word_for;

/// Remote text need not be valid UTF-8.
py::str text_of(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

std::string id_of(py::handle value) {
  if (py::isinstance<py::str>(value)) return py::reinterpret_borrow<py::str>(value);
  if (PyIndex_Check(value.ptr()) != 0 && !py::isinstance<py::bool_>(value))
    return py::str(py::int_(py::reinterpret_borrow<py::object>(value)));
  throw py::type_error("an id or name must be a str or an int, not " +
                       std::string(py::repr(value)));
}

std::vector<std::string> ids_of(const py::iterable& values) {
  std::vector<std::string> ids;
  for (const py::handle value : values) ids.push_back(id_of(value));
  return ids;
}

std::vector<Inquiry> inquiries_of(const py::iterable& pairs) {
  std::vector<Inquiry> inquiries;
  for (const py::handle pair : pairs) {
    if (py::isinstance<py::str>(pair) || !py::isinstance<py::sequence>(pair) || py::len(pair) != 2)
      throw py::type_error("each pair must be a source and a target, not " +
                           std::string(py::repr(pair)));
    const auto ends = py::reinterpret_borrow<py::sequence>(pair);
    inquiries.push_back({id_of(ends[0]), id_of(ends[1])});
  }
  return inquiries;
}

/// `words` are in the order of the enum.
template <class Enum>
Enum choice(const char* option, const std::string& word,
            std::initializer_list<std::string_view> words) {
  const auto* found = std::ranges::find(words, word);
  if (found != words.end()) return static_cast<Enum>(found - words.begin());
  std::string all;
  for (const std::string_view each : words) all += (all.empty() ? "" : ", ") + std::string(each);
  throw Error(ErrorKind::usage, option,
              as_keyword(option) + " takes one of " + all + ", not " + word);
}

const char* word_for(Stop stop) {
  return std::array<const char*, 6>{nullptr,       "budget",  "offline",
                                    "interrupted", "refused", "unavailable"}
      [static_cast<std::size_t>(stop)];
}

/// The keyword arguments of a source. None leaves an option as it is.
class Settings {
 public:
  explicit Settings(py::dict given) : given_(std::move(given)) {}

  template <class Value>
  const Settings& read(const char* key, Value& value) const {
    if (!given_.contains(key) || given_[key].is_none()) return *this;
    try {
      value = given_[key].cast<Value>();
    } catch (const py::cast_error&) {
      throw Error(ErrorKind::usage, key,
                  as_keyword(key) + " cannot be " + std::string(py::repr(given_[key])));
    }
    return *this;
  }

  std::optional<Edges> edges() const {
    std::string word;
    read("edges", word);
    return word.empty()
               ? std::nullopt
               : std::optional(choice<Edges>("edges", word, {"mutual", "either", "directed"}));
  }

  template <class Options>
  void read_fetching(Options& options) const {
    std::optional<std::uint64_t> age_ms;
    read("store", options.store)
        .read("moved", options.moved)
        .read("rate", options.rates)
        .read("max_age", age_ms);
    read("budget", options.budget).read("offline", options.offline);
    if (age_ms) options.max_age = std::chrono::milliseconds(*age_ms);
  }

  template <class Options>
  std::unique_ptr<Session> open(Options options, std::unique_ptr<Source> (*opener)(const Options&),
                                bool keeps_lists) const {
    return session(
        [&](Watcher& watcher) {
          watcher.attach(options);
          return opener(options);
        },
        keeps_lists);
  }

  std::unique_ptr<Session> session(const Session::Opener& opener, bool keeps_lists) const {
    NetworkOptions options;
    read("random_seed", options.random_seed)
        .read("cache_memory", options.cache_memory)
        .read("index_memory", options.index_memory_limit);
    return std::make_unique<Session>(given_["on_notice"], given_["on_progress"], opener, options,
                                     edges(), keeps_lists);
  }

 private:
  py::dict given_;
};

std::unique_ptr<Session> api_session(const py::dict& given) {
  const Settings settings(given);
  ApiOptions options{.edges = settings.edges(), .run_label = "python"};
  settings.read_fetching(options);
  settings.read("api", options.api)
      .read("base_url", options.base_url)
      .read("concurrency", options.concurrency)
      .read("max_pages", options.max_pages)
      .read("page_size", options.page_size)
      .read("token", options.token)
      .read("contact", options.contact)
      .read("clear_wait", options.clear_wait)
      .read("free_redirects", options.free_redirects);
  return settings.open(options, open_api, true);
}

std::unique_ptr<Session> graph_session(const py::dict& given) {
  const Settings settings(given);
  GraphOptions options{.edges = settings.edges().value_or(Edges::either)};
  std::string path;
  settings.read("path", path)
      .read("page_size", options.page_size)
      .read("max_pages", options.max_pages)
      .read("budget", options.budget)
      .read("offline", options.offline)
      .read("store", options.store)
      .read("header", options.header)
      .read("delimiter", options.delimiter)
      .read("encoding", options.encoding);
  return settings.session(
      [&](Watcher& watcher) {
        watcher.attach(options);
        return open_graph(path, options);
      },
      !options.store.empty());
}

std::unique_ptr<Session> function_session(const py::dict& given) {
  const Settings settings(given);
  FunctionOptions options;
  settings.read_fetching(options);
  settings.read("directed", options.directed)
      .read("has_in_lists", options.has_in_lists)
      .read("name", options.name);
  // Borrowed, as the Watcher's callbacks are.
  options.list_of = [function = py::handle(given["list_of"])](const std::string& id,
                                                              Direction direction) {
    const py::gil_scoped_acquire gil;
    const py::tuple reply = function(id, direction == Direction::in);
    FunctionReply result{ids_of(reply[0]),
                         choice<ListState>("state", reply[1].cast<std::string>(),
                                           {"complete", "partial", "hidden", "gone"})};
    if (!reply[2].is_none())
      result.retry_after = std::chrono::milliseconds(reply[2].cast<std::int64_t>());
    return result;
  };
  return settings.open(options, open_function, !options.store.empty());
}

py::tuple as_tuple(const Subgraph& graph) {
  py::list members;
  for (const auto& [person, ring, state, hops] : graph.members) {
    members.append(py::make_tuple(text_of(person.id), text_of(person.name), word_for(ring),
                                  state ? word_for(*state) : "unfetched", person.discreet, hops));
  }
  return py::make_tuple(members, graph.edges);
}

py::object as_dict(const std::optional<AuditReport>& audit) {
  if (!audit) return py::none();
  const auto interval = [&](const Estimate& estimate) {
    return audit->judged > 0
               ? py::object(py::make_tuple(estimate.value, estimate.low, estimate.high))
               : py::none();
  };
  return py::dict("sampled"_a = audit->sampled, "solved"_a = audit->solved,
                  "judged"_a = audit->judged, "requests"_a = audit->requests,
                  "exact_share"_a = interval(audit->exact_share),
                  "mean_error"_a = interval(audit->mean_error));
}

py::tuple as_tuple(const Resolved& name) {
  return py::make_tuple(name.node, word_for(name.stop),
                        name.failed ? py::cast(word_for(name.obstacle)) : py::none(),
                        text_of(name.refusal));
}

py::dict status_of(Session& session, bool exact) {
  const auto [census, store] = session.status(exact);
  py::dict fields("known_nodes"_a = census.nodes, "known_edges"_a = census.edges,
                  "inner_ring"_a = census.inner_ring, "outer_ring"_a = census.outer_ring,
                  "estimated"_a = census.estimated);
  if (!store) return fields;
  return py::dict(
      **fields, "store"_a = store->path.empty() ? py::none() : py::object(py::bytes(store->path)),
      "complete"_a = store->complete, "partial"_a = store->partial, "capped"_a = store->capped,
      "hidden"_a = store->hidden, "gone"_a = store->gone, "unfinished"_a = store->unfinished,
      "entries"_a = store->entries, "runs"_a = store->runs, "requests"_a = store->requests,
      "retries"_a = store->retries, "quota_left"_a = store->quota_left);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
void translate_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    constexpr std::array classes{"Error",      "UsageError", "ConfigurationError", "InputError",
                                 "StoreError", "SeedError",  "UsageError",         "UsageError"};
    const py::object kind = py::module_::import("wormpath.errors")
                                .attr(classes.at(static_cast<std::size_t>(error.kind())));
    PyErr_SetObject(kind.ptr(), kind(text_of(error.worded(as_keyword)), error.option()).ptr());
  }
}

void bind_session(py::module_& module) {
  py::class_<Session>(module, "Session")
      .def("avoid",
           [](Session& session, const std::vector<std::string>& names) {
             py::list results;
             for (const Resolved& each : session.avoid(names)) results.append(as_tuple(each));
             return results;
           })
      .def("known_as", &Session::known_as)
      .def("route",
           [](Session& session, const py::iterable& pairs, const std::string& method,
              std::optional<std::uint32_t> max_error, bool all_paths, std::size_t max_paths,
              std::optional<std::uint64_t> budget, std::size_t audit) {
             return session.route(
                 inquiries_of(pairs),
                 {choice<Method>("method", method, {"auto", "exact", "e", "h", "m"}), max_error,
                  all_paths, max_paths},
                 {budget, audit});
           })
      .def("grow_core",
           [](Session& session, std::size_t size, const std::string& seed) {
             const CoreReport core = session.grow_core({size, seed});
             return py::dict("inner"_a = core.inner, "outer"_a = core.outer,
                             "exhausted"_a = core.exhausted, "useful"_a = core.useful,
                             "requests"_a = core.requests, "stop"_a = word_for(core.stop));
           })
      .def("build_index",
           [](Session& session) {
             const IndexReport index = session.build_index();
             return py::make_tuple(index.bytes, word_for(index.stop));
           })
      .def("around",
           [](Session& session, const std::string& center, std::uint32_t hops) {
             const auto [found, graph] = session.around({center, hops});
             return py::make_tuple(as_tuple(found.center), as_tuple(graph), found.complete(),
                                   found.requests, word_for(found.stop));
           })
      .def("known",
           [](Session& session, bool core_only) { return as_tuple(session.known(core_only)); })
      .def("status", status_of)
      .def("forget", &Session::forget)
      .def("finish", [](Session& session) { return word_for(session.finish()); })
      .def("cancel", [](Session& session, bool cancelled) { session.watcher().cancel(cancelled); })
      .def("close", &Session::close)
      .def("failure", [](Session& session) { return text_of(session.source().failure()); })
      .def("spend",
           [](Session& session) {
             const Spend spend = session.watcher().spend();
             return py::make_tuple(spend.requests, spend.retries, spend.queries, spend.cache_hits,
                                   spend.wait_seconds);
           })
      .def("is_directed", [](Session& session) { return session.source().traits().directed; })
      .def("node_count", [](Session& session) { return session.source().traits().node_count; });
}

}  // namespace
}  // namespace wormpath::python

PYBIND11_MODULE(_native, module) {
  using namespace wormpath::python;
  py::register_local_exception_translator(translate_error);
  module.attr("version") = WORMPATH_VERSION;
  py::class_<Results>(module, "Results")
      .def("__len__", [](const Results& results) { return results.answers.size(); })
      .def("json", &Results::json)
      .def("svg", &Results::svg)
      .def("stop",
           [](const Results& results) { return wormpath::python::word_for(results.report.stop); })
      .def("audit", [](const Results& results) { return as_dict(results.report.audit); });
  bind_session(module);
  module.def("id_of", id_of);
  module.def("milliseconds_in",
             [](const std::string& period) { return wormpath::read_period(period).count(); });
  module.def("open_api", api_session);
  module.def("open_graph", graph_session);
  module.def("open_function", function_session);
}
