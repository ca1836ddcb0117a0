// A result's provenance as JSON and as a table, and the form of it that may be published.
#pragma once

#include <string>
#include <string_view>

#include "report/record.hpp"
#include "wormpath/report.hpp"

namespace wormpath {

/// Returns the provenance that goes with some answers, whose facts have the given dates.
Provenance provenance_of(const Circumstances& circumstances, const FactDates& facts);

/// Replaces each of Provenance::names in `text` with "unnamed", unless that person may be shown.
std::string withhold_names(std::string text, const Provenance& provenance);

/// Returns the provenance without the name of anybody who may not be shown. A long list of avoided
/// names ends in an entry that counts the rest.
Provenance without_private_names(Provenance provenance);

Record provenance_record(const Provenance& provenance);
/// Returns the record as the text of an SVG file's metadata.
std::string provenance_metadata(const Provenance& provenance);

/// Returns a row for each member that applies. `links` says what an edge means, and may be empty.
ReportTable provenance_table(const Provenance& provenance, std::string_view links);

}  // namespace wormpath
