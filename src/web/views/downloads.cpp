#include "web/views/downloads.hpp"

#include <algorithm>
#include <string_view>
#include <variant>

#include "web/views/public_labels.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath::web {
namespace {

std::string path_csv(InquiryResult result, std::uint64_t requests, PublicLabels& labels) {
  result.inquiry = labels.ends(result);
  result.people = labels.masked(nodes_named_in(result));
  result.answer.requests = requests;
  return format_answers_header(*result.circumstances, Format::csv) +
         format_answer(result, Format::csv);
}

std::string brokers_csv(BrokersResult result, PublicLabels& labels) {
  std::vector<Node> nodes;
  for (const Broker& broker : result.brokers) nodes.push_back(broker.node);
  result.people = labels.masked(nodes);
  return format_brokers(result, Format::csv);
}

std::string pairs_csv(StudyResult result, PublicLabels& labels) {
  std::vector<Node> nodes;
  for (const StudiedPair& pair : result.pairs)
    nodes.insert(nodes.end(), {pair.source, pair.target});
  result.people = labels.masked(nodes);
  std::string text;
  write_pairs(result, [&](std::string_view piece) { text += piece; });
  return text;
}

std::string csv_of(const JobState& job, const std::string& name) {
  const Findings& findings = *job.findings;
  PublicLabels labels(findings, findings.report({.figure_use = FigureUse::wide_page}));
  if (const InquiryResult* path = findings.path()) return path_csv(*path, job.requests, labels);
  if (name == "pairs.csv") return pairs_csv(*findings.study(), labels);
  if (const auto* brokers = std::get_if<BrokersResult>(&findings.result))
    return brokers_csv(*brokers, labels);
  return format_separation(std::get<SeparationResult>(findings.result), Format::csv);
}

}  // namespace

std::vector<std::string> download_names(const JobState& job) {
  if (!job.findings || job.is_active()) return {};
  std::vector<std::string> names{"report.html"};
  const InquiryResult* path = job.findings->path();
  if (path != nullptr ? !path->answer.path.empty() : job.findings->pair_count() > 0)
    names.emplace_back("picture.svg");
  names.emplace_back("answer.csv");
  if (path == nullptr && !job.findings->study()->pairs.empty()) names.emplace_back("pairs.csv");
  return names;
}

Reply download(const JobState& job, const std::string& name,
               const std::function<bool()>& interrupted) {
  if (std::ranges::count(download_names(job), name) == 0)
    throw Refusal(Ground::not_found, "This question has no such file now.");
  Reply reply{.content_type = content_type_for(name),
              .headers = {{"Content-Disposition", "attachment; filename=\"" + name + "\""}}};
  if (name.ends_with(".csv")) {
    reply.body = csv_of(job, name);
  } else {
    const Report report = job.findings->report(
        {.requests = [&] { return job.requests; }, .interrupted = interrupted});
    reply.body = name.ends_with(".svg") ? report.svg : report.html;
  }
  return reply;
}

}  // namespace wormpath::web
