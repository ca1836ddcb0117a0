// The files that --report and --out name. Make each before the work starts, so that a bad name
// costs no request.
#pragma once

#include "cli/console.hpp"
#include "cli/output_file.hpp"
#include "wormpath/report.hpp"

namespace wormpath::cli {

/// The HTML page or SVG picture that --report names.
class ReportOutput {
 public:
  /// Throws Error if the file cannot be written, or its name asks for a format that `kind` lacks.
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
