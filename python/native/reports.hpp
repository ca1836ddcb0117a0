// Binds the reports, and the results of paths, batches and neighborhoods that they are made from.
#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>
#include <functional>

#include "linked_session.hpp"
#include "wormpath/report.hpp"

namespace wormpath::python {

/// Makes a report without the GIL. With a session, the report may look people up through it, and
/// those requests are added to the `requests` that it states. Without one, it makes no request.
Report make_report(LinkedSession* linked, FigureUse use, std::uint64_t requests,
                   const std::function<Report(const ReportOptions&)>& make);

void bind_reports(py::module_& module);

}  // namespace wormpath::python
