// Finds the ids that wormpath's own files record, in lists that Python passes to a call. The
// package's readers return such a name as a subclass of str with the attributes `id` and `api`.
#pragma once

#include <pybind11/pybind11.h>

#include "wormpath/session.hpp"

namespace wormpath::python {

RecordedIds recorded_ids_of_names(const pybind11::list& names);
RecordedIds recorded_ids_of_pairs(const pybind11::list& pairs);

/// Returns the nodes to avoid. A recorded name whose node has gone since causes only a warning.
Avoidance avoidance_of(const pybind11::list& names);

}  // namespace wormpath::python
