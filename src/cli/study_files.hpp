#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/invocation.hpp"
#include "cli/output_file.hpp"
#include "wormpath/report.hpp"
#include "wormpath/studies.hpp"

namespace wormpath::cli {

/// The files of --pairs-out, --report and --figures, which `separation` and `brokers` write.
/// Construct it before any fetching, so that a bad name is rejected before requests are spent.
class StudyFiles {
 public:
  /// Throws Error if a file cannot be written. It creates no file and no folder.
  explicit StudyFiles(Invocation& run);

  /// Writes the files. They are left as they were if an interrupt or a failing API ended the study
  /// before it had a pair.
  void write(const StudyResult& result, const std::function<Report(const ReportOptions&)>& make);

 private:
  void write_report(const Report& report);
  void write_figures(const Report& report);

  Invocation& run_;
  std::optional<OutputFile> pairs_;
  std::optional<OutputFile> report_;
};

}  // namespace wormpath::cli
