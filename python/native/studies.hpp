// Binds the calls that sample many pairs, which are the studies and the experiment, with their
// results.
#pragma once

#include <pybind11/pybind11.h>

#include "linked_session.hpp"

namespace wormpath::python {

void bind_studies(py::module_& module, SessionClass& session_class);

}  // namespace wormpath::python
