// The HTML report of an experiment, and the parts of it that are also shown elsewhere.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "measures/measures.hpp"
#include "wormpath/provenance.hpp"

namespace wormpath {

/// Returns the whole page. It shows `provenance` as it is, so that must hold no private name.
std::string experiment_report_html(const ExperimentRecord& record, const Provenance& provenance);

/// Returns the chart of cumulative requests by inquiries, as SVG.
std::string requests_chart(std::span<const Group> groups);

/// Returns the table of cost and accuracy: a row of headings, and then a row for each group.
std::vector<std::vector<std::string>> summary_table(std::span<const Group> groups);

}  // namespace wormpath
