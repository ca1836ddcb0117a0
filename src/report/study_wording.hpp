// The sentences and tables that the text form and the report of a study have in common. All of them
// are plain text, which the caller escapes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "report/estimate_text.hpp"
#include "wormpath/report.hpp"
#include "wormpath/studies.hpp"

namespace wormpath {

/// Returns a group's label, which is empty if the study has no named groups.
std::string group_label(const StudyDesign& design, std::size_t group);
/// Returns a phrase such as "within red" or "red to blue".
std::string pairing_label(const StudyDesign& design, const SeparationFigures& figures);
/// Returns the figures that were asked for, followed by those within the groups.
std::vector<SeparationFigures> all_figures(const SeparationResult& result);

/// Returns the sentences that answer the study's question.
std::vector<std::string> separation_findings(const SeparationResult& result);
std::vector<std::string> brokers_findings(const BrokersResult& result,
                                          const std::function<std::string(Node)>& name_of);

/// How the cost of more precision is stated. The requests depend on what the store held, so they
/// have no place in output that a repeated study must give again.
enum class CostUnits : std::uint8_t { pairs, pairs_and_requests };

/// Returns sentences on who was sampled, how large the sample is, why the study ended, and what
/// more precision would cost.
std::vector<std::string> sample_notes(const SeparationResult& result, CostUnits units);
std::vector<std::string> sample_notes(const BrokersResult& result, CostUnits units);

/// How a broker's share compares with that of the next one.
enum class Order : std::uint8_t { settled, tied, unsettled };
/// The last broker is compared with everybody who is not listed.
Order order_after(const BrokersResult& result, std::size_t position);

/// Returns a row for each distance, with its share of the connected pairs.
ReportTable hops_table(const StudyDesign& design, const SeparationFigures& figures);
/// Returns a row for each group and each two groups.
ReportTable groups_table(const SeparationResult& result);
ReportTable brokers_table(const BrokersResult& result,
                          const std::function<std::string(Node)>& name_of);

}  // namespace wormpath
