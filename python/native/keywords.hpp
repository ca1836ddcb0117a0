// Reads the dicts of keyword arguments that the Python package passes in, and returns the library's
// options. A value of the wrong type or range throws Error, which names its keyword.
#pragma once

#include <pybind11/pybind11.h>

#include "wormpath/input.hpp"
#include "wormpath/session.hpp"

namespace wormpath::python {

namespace py = pybind11;

/// Each of these reads the keywords of one function of sources.py, and sets no listeners.
SessionOptions api_options(const py::dict& given);
SessionOptions graph_options(const py::dict& given);
/// The function under "list_of" is borrowed, and must outlive the session.
SessionOptions function_options(const py::dict& given);

/// Reads the keywords of `read_pairs` and `read_names`, and sets no listeners.
FileLayout file_layout(const py::dict& given);

/// Reads the keywords that `path` and the batches share.
PathCall path_call(const py::dict& given);
/// Reads the keywords that `separation` and `brokers` share.
StudyCall study_call(const py::dict& given);
ExperimentCall experiment_call(const py::dict& given);

}  // namespace wormpath::python
