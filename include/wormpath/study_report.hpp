// Turns the results of Session::separation and Session::brokers into text, JSON, CSV and reports,
// so that every front end shows them alike. Nothing here prints, or writes a file.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "wormpath/report.hpp"
#include "wormpath/studies.hpp"

namespace wormpath {

/// Returns the figures as whole lines. JSON has a line, and CSV a header and a row, for each entry
/// of SeparationResult::figures.
std::string format_separation(const SeparationResult& result, Format format);
/// Returns the ranking as whole lines. JSON has a line, and CSV a header and a row, for each
/// broker.
std::string format_brokers(const BrokersResult& result, Format format);
/// Passes a CSV table of the sampled pairs to `write`, piece by piece.
void write_pairs(const StudyResult& result, const std::function<void(std::string_view)>& write);

/// Returns a paragraph in plain words that a paper can use to say how the study was done.
std::string describe_methods(const SeparationResult& result);
std::string describe_methods(const BrokersResult& result);

/// Returns the word that the JSON uses for the value, such as "every_pair".
std::string_view word_for(StudyEnd end);

/// Makes a report with the figures "distribution" and, for several groups, "matrix". The result
/// may be one that was passed to a callback.
Report separation_report(const SeparationResult& result, const ReportOptions& options = {});
/// Makes a report with the figures "ranking" and, if the result has paths, "picture". The result
/// may be one that was passed to a callback.
Report brokers_report(const BrokersResult& result, const ReportOptions& options = {});

}  // namespace wormpath
