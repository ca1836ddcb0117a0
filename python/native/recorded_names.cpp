#include "recorded_names.hpp"

#include <string>

namespace wormpath::python {
namespace {

bool is_recorded(pybind11::handle name) {
  return PyUnicode_CheckExact(name.ptr()) == 0 && PyUnicode_Check(name.ptr()) != 0 &&
         pybind11::hasattr(name, "id") && pybind11::hasattr(name, "api");
}

/// If the name is a recorded one, this enters its id at `position` among `count` ids.
void record_id(pybind11::handle name, std::size_t position, std::size_t count,
               RecordedIds& recorded) {
  if (!is_recorded(name)) return;
  const auto api = name.attr("api").cast<std::string>();
  if (!api.empty() && !recorded.api.empty() && api != recorded.api)
    throw Error(ErrorKind::usage,
                "these names were read from the answers of several APIs; ask about each API's in a "
                "call of their own");
  if (!api.empty()) recorded.api = api;
  recorded.ids.resize(count);
  recorded.ids[position] = name.attr("id").cast<std::string>();
}

}  // namespace

RecordedIds recorded_ids_of_names(const pybind11::list& names) {
  RecordedIds recorded;
  std::size_t position = 0;
  for (const pybind11::handle name : names) record_id(name, position++, names.size(), recorded);
  return recorded;
}

RecordedIds recorded_ids_of_pairs(const pybind11::list& pairs) {
  RecordedIds recorded;
  std::size_t position = 0;
  for (const pybind11::handle pair : pairs) {
    PyObject* const sequence = pair.ptr();
    const bool is_plain_pair = (PyTuple_Check(sequence) != 0 || PyList_Check(sequence) != 0) &&
                               PySequence_Fast_GET_SIZE(sequence) == 2;
    for (Py_ssize_t end = 0; end < 2; ++end, ++position) {
      if (is_plain_pair)
        record_id(PySequence_Fast_GET_ITEM(sequence, end), position, 2 * pairs.size(), recorded);
    }
  }
  return recorded;
}

Avoidance avoidance_of(const pybind11::list& names) {
  Avoidance avoidance;
  pybind11::list recorded_names;
  for (const pybind11::handle name : names) {
    if (is_recorded(name)) recorded_names.append(name);
    (is_recorded(name) ? avoidance.if_found : avoidance.names).push_back(name.cast<std::string>());
  }
  avoidance.recorded = recorded_ids_of_names(recorded_names);
  return avoidance;
}

}  // namespace wormpath::python
