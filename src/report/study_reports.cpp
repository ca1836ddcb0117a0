// The HTML reports of studies.
#include "report/html.hpp"
#include "report/study_wording.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath {

Report separation_report(const SeparationResult& result, const ReportOptions& /*options*/) {
  Report report{.title = "Degrees of separation", .findings = separation_findings(result)};
  report.html = html_page(report.title, "", html_lead(report.findings));
  return report;
}

Report brokers_report(const BrokersResult& result, const ReportOptions& /*options*/) {
  Report report{.title = "Who lies between", .findings = sample_notes(result)};
  report.html = html_page(report.title, "", html_lead(report.findings));
  return report;
}

}  // namespace wormpath
