#pragma once

#include "experiment/measures.hpp"

namespace wormpath {

std::string experiment_report_html(const Subject& subject, const Plan& plan,
                                   const Results& results);

/// The report's first chart, as a file of its own.
std::string requests_chart(std::span<const Group> groups);

}  // namespace wormpath
