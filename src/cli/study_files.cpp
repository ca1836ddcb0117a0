#include "cli/study_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <string_view>
#include <vector>

#include "wormpath/study_report.hpp"

namespace wormpath::cli {
namespace {

void refuse_other_table_formats(const std::string& path) {
  for (const char* ending : {".xlsx", ".json", ".jsonl", ".tsv", ".html", ".gz", ".graphml"}) {
    if (path.ends_with(ending))
      throw Error(ErrorKind::usage, "--pairs-out writes only CSV; name a .csv file");
  }
}

}  // namespace

StudyFiles::StudyFiles(Invocation& run) : run_(run) {
  const Settings& settings = run.settings;
  if (!settings.pairs_out.empty()) {
    refuse_other_table_formats(settings.pairs_out);
    pairs_.emplace(settings.pairs_out, "--pairs-out", settings);
  }
  if (!settings.report.empty()) {
    report_part_for(settings.report);
    report_.emplace(settings.report, "--report", settings);
  }
  if (!settings.figures.empty()) check_output_folder(settings.figures);
}

void StudyFiles::write(const StudyResult& result,
                       const std::function<Report(const ReportOptions&)>& make) {
  const Outcome outcome = result.summary.ending.outcome;
  if (result.pairs.empty() && (outcome == Outcome::interrupted || outcome == Outcome::api_failed))
    return;
  if (pairs_) {
    write_pairs(result, [this](std::string_view text) { pairs_->write(text); });
    pairs_->commit();
  }
  if (!report_ && run_.settings.figures.empty()) return;
  const std::optional<Report> report = run_.make_report(make);
  if (!report) return;
  for (const std::string& notice : report->notices) run_.console.say(notice);
  if (report_) write_report(*report);
  if (!run_.settings.figures.empty()) write_figures(*report);
}

void StudyFiles::write_report(const Report& report) {
  const std::string& path = run_.settings.report;
  const std::string& content = report_content(report, path);
  if (content.empty())
    return run_.console.complain("Too little is known to draw a figure, so " + path +
                                 " was not written.");
  report_.value().write_whole(content);
}

void StudyFiles::write_figures(const Report& report) {
  const std::string& folder = run_.settings.figures;
  if (report.figures.empty())
    return run_.console.complain("Too little is known to draw a figure in " + folder + ".");
  make_output_folder(folder);
  std::vector<std::string> paths;
  for (const Figure& figure : report.figures) {
    paths.push_back((std::filesystem::path(folder) / (figure.name + ".svg")).string());
    OutputFile(paths.back(), "--figures", run_.settings).write_whole(figure.svg);
  }
  run_.console.say(fmt::format("Wrote {}.", fmt::join(paths, ", ")));
}

}  // namespace wormpath::cli
