// Binds the library's readers of pairs and of names, for tables.py.
#pragma once

#include <pybind11/pybind11.h>

namespace wormpath::python {

void bind_tables(pybind11::module_& module);

}  // namespace wormpath::python
