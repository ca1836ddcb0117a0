// Converts between Python's values and those of the library. Everything here needs the GIL, except
// for `as_keyword`.
#pragma once

#include <pybind11/pybind11.h>

#include <string>
#include <string_view>
#include <vector>

#include "wormpath/results.hpp"

namespace wormpath::python {

namespace py = pybind11;

/// Writes one of the library's options as the keyword or call that stands for it in Python.
std::string as_keyword(std::string_view option);

/// Decodes text that may come from a server, replacing any invalid UTF-8.
py::str text_of(const std::string& bytes);

/// Returns a str as it is, and an integer as decimal text. Raises TypeError for anything else.
std::string id_of(py::handle value);
std::vector<std::string> ids_of(const py::iterable& values);
/// Each pair must be a tuple of two ids.
std::vector<Inquiry> inquiries_of(const py::iterable& pairs);

/// Returns a reason to stop as its name, or None.
py::object stop_word(Stop stop);
/// Returns the members as tuples in the order of wormpath.Member, and each edge as two positions
/// among the members.
py::tuple members_and_edges(const Subgraph& graph);
/// Returns the fields of wormpath.Status.
py::dict status_fields(const StatusResult& status);

/// Sets the Python exception that stands for an Error. It is a translator for pybind11.
void translate_error(std::exception_ptr thrown);
/// Raises the exception for a call that the API or `close` has ended. Other endings are not errors.
void raise_if_failed(const Ending& ending);

}  // namespace wormpath::python
