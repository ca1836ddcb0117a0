#include "conversions.hpp"

#include <pybind11/stl.h>

#include <array>

#include "gil.hpp"
#include "wormpath/report.hpp"

namespace wormpath::python {
namespace {

void set_exception(const char* name, const std::string& message, const std::string& option) {
  const py::object kind = py::module_::import("wormpath.errors").attr(name);
  PyErr_SetObject(kind.ptr(), call_python(kind, py::make_tuple(text_of(message), option)).ptr());
}

}  // namespace

std::string as_keyword(std::string_view option) {
  return "`" +
         std::string(option == "core_size"   ? "grow_core"
                     : option == "all"       ? "all_paths"
                     : option == "real_name" ? "real_names"
                     : option == "no_header" ? "header=False"
                                             : option) +
         "`";
}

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

py::object stop_word(Stop stop) {
  return stop == Stop::none ? py::none() : py::cast(word_for(stop));
}

py::tuple members_and_edges(const Subgraph& graph) {
  py::list members;
  for (const auto& [person, ring, state, hops] : graph.members) {
    members.append(py::make_tuple(text_of(person.id), text_of(person.name), word_for(ring),
                                  word_for_state(state), person.discreet, hops));
  }
  return py::make_tuple(members, graph.edges);
}

py::dict status_fields(const StatusResult& status) {
  using namespace py::literals;
  const Census& known = status.known;
  py::dict fields("known_nodes"_a = known.nodes, "known_edges"_a = known.edges,
                  "inner_ring"_a = known.inner_ring, "outer_ring"_a = known.outer_ring,
                  "estimated"_a = known.estimated);
  if (!status.store) return fields;
  const StoreReport& store = *status.store;
  return py::dict(
      **fields, "store"_a = store.path.empty() ? py::none() : py::object(py::bytes(store.path)),
      "complete"_a = store.complete, "partial"_a = store.partial, "capped"_a = store.capped,
      "hidden"_a = store.hidden, "gone"_a = store.gone, "unfinished"_a = store.unfinished,
      "entries"_a = store.entries, "runs"_a = store.runs, "requests"_a = store.requests,
      "retries"_a = store.retries, "quota_left"_a = store.quota_left);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
void translate_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    constexpr std::array by_kind{"Error",      "UsageError", "ConfigurationError", "InputError",
                                 "StoreError", "SeedError",  "UsageError",         "UsageError"};
    set_exception(by_kind.at(static_cast<std::size_t>(error.kind())), error.worded(as_keyword),
                  error.option());
  }
}

void raise_if_failed(const Ending& ending) {
  // An interruption by Ctrl-C has been raised already, so this one came from `close`.
  if (ending.stop == Stop::interrupted)
    throw Error(ErrorKind::usage, "the network was closed during this call");
  if (ending.stop != Stop::refused && ending.stop != Stop::unavailable) return;
  set_exception("ApiError", ending.message, "");
  throw py::error_already_set();
}

}  // namespace wormpath::python
