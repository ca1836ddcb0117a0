// The HTML reports of studies.
#include <string>
#include <utility>
#include <vector>

#include "report/broker_picture.hpp"
#include "report/provenance_formats.hpp"
#include "report/report_page.hpp"
#include "report/study_charts.hpp"
#include "report/study_wording.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath {
namespace {

/// Returns a copy whose groups are not labelled by the name of anybody who may not be shown, as the
/// address of a list could do.
template <class Result>
Result with_public_labels(Result result) {
  std::vector<GroupTally>& groups = result.design.groups;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (withhold_names(groups[i].label, result.summary.provenance) != groups[i].label)
      groups[i].label = "group " + std::to_string(i + 1);
    groups[i].address = withhold_names(groups[i].address, result.summary.provenance);
  }
  return result;
}

template <class Result>
Report finish_study(ReportPage& page, const Result& result, std::string title,
                    std::vector<std::string> findings) {
  std::vector<std::string> notes = sample_notes(result, CostUnits::pairs_and_requests);
  if (result.circumstances) notes.insert(notes.begin(), describe_links(*result.circumstances));
  page.set_methods(std::move(notes), describe_methods(result));
  return page.finish(std::move(title), "", std::move(findings));
}

}  // namespace

Report separation_report(const SeparationResult& result, const ReportOptions& options) {
  using Width = ReportPage::Width;
  const SeparationResult study = with_public_labels(result);
  const Circumstances circumstances = study.circumstances ? *study.circumstances : Circumstances{};
  ReportPage page(study.people, {}, circumstances, study.summary.provenance, options);
  page.add_figure(distribution_figure(study, options.figure_use));
  if (const std::size_t groups = study.design.groups.size(); groups > 1) {
    constexpr std::size_t most_groups_in_half_width = 4;
    page.add_figure(matrix_figure(study, options.figure_use),
                    groups <= most_groups_in_half_width ? Width::half : Width::full);
    page.add_table(groups_table(study), Width::full);
  }
  if (study.figures.size() == 1) page.add_table(hops_table(study.design, study.figures[0]));
  return finish_study(page, study, "Degrees of separation", separation_findings(study));
}

Report brokers_report(const BrokersResult& result, const ReportOptions& options) {
  const BrokersResult study = with_public_labels(result);
  const Circumstances circumstances = study.circumstances ? *study.circumstances : Circumstances{};
  std::vector<Node> brokers;
  brokers.reserve(study.brokers.size());
  for (const Broker& broker : study.brokers) brokers.push_back(broker.node);
  ReportPage page(study.people, brokers, circumstances, study.summary.provenance, options);
  const auto name_of = [&](Node node) { return page.names().label(node); };
  std::vector<std::string> findings = brokers_findings(study, name_of);
  page.add_figure(ranking_figure(study, name_of, options.figure_use));
  page.add_table(brokers_table(study, name_of));
  if (!study.brokers.empty() && !study.paths.empty())
    page.add_figure(broker_picture(study, page.names(), options.figure_use),
                    ReportPage::Width::full);
  return finish_study(page, study, "Brokers", std::move(findings));
}

}  // namespace wormpath
