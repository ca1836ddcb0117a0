// Writers for the output files of the flags --report and --out. Construct one before any fetching,
// so that a bad file name is rejected before requests are spent. Constructing one only checks the
// path: an existing file is not touched until `write`.
#pragma once

#include "cli/console.hpp"
#include "cli/output_file.hpp"
#include "wormpath/report.hpp"

namespace wormpath::cli {

/// The HTML page or SVG picture that --report names.
class ReportOutput {
 public:
  /// Throws Error if the file cannot be written, or its extension asks for a format that this kind
  /// of report does not have, such as SVG for a batch.
  ReportOutput(const Settings& settings, ReportKind kind);

  /// Writes the file, and passes the report's notices on to the console.
  void write(const Report& report, Console& console);

 private:
  OutputFile file_;
  ReportPart part_;
};

/// The CSV or GraphML file that --out names.
class GraphOutput {
 public:
  /// Throws Error if the file cannot be written, or its name ends in neither .csv nor .graphml.
  explicit GraphOutput(const Settings& settings);

  /// Writes the file, and says so on the console.
  void write(const Subgraph& graph, Console& console);

 private:
  std::string path_;
  GraphFormat format_;
  OutputFile file_;
};

}  // namespace wormpath::cli
