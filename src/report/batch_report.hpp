#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "report/batch_tally.hpp"

namespace wormpath {

/// The nodes that are most often on a batch's paths, the commonest first.
std::vector<Node> commonest_go_betweens(const BatchTally& tally, NodeOracle& oracle);

/// The body of a page: the degrees of separation of a batch, and those nodes.
std::string batch_report_html(const BatchTally& tally, const std::optional<AuditReport>& audit,
                              NodeOracle& oracle, const std::function<std::string(Node)>& name_of);

}  // namespace wormpath
