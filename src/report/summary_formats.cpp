// The summary of a call or a session, as JSON and as sentences.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/provenance_formats.hpp"
#include "report/record.hpp"
#include "wormpath/report.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

Record audit_record(const AuditReport& audit) {
  const auto interval = [&](const Estimate& estimate) {
    if (audit.judged == 0) return Record();
    return Record{{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
  };
  return {{"sampled", audit.sampled},
          {"solved", audit.solved},
          {"judged", audit.judged},
          {"requests", audit.requests},
          {"exact_share", interval(audit.exact_share)},
          {"mean_error", interval(audit.mean_error)},
          {"proven", audit.proven},
          {"unproven", audit.unproven},
          {"checked", audit.checked}};
}

Record counts_record(const AnswerCounts& counts) {
  Record lengths = Record::object();
  for (const auto& [length, pairs] : counts.by_length) lengths[std::to_string(length)] = pairs;
  return {{"pairs", counts.total()},
          {"found", counts.with(Status::found)},
          {"exact", counts.proven},
          {"no_path", counts.with(Status::no_path)},
          {"not_found", counts.with(Status::not_found)},
          {"undecided", counts.with(Status::undecided)},
          {"lengths", lengths}};
}

}  // namespace

int exit_code_for(Outcome outcome) {
  return std::array{0, 1, 2, 3, 4, 130}[static_cast<std::size_t>(outcome)];
}

std::string format_summary(const Summary& summary) {
  const Spend& spend = summary.spend;
  Record record{{"requests", spend.requests},
                {"retries", spend.retries},
                {"queries", spend.queries},
                {"cache_hits", spend.cache_hits},
                {"wait_seconds", spend.wait_seconds},
                {"core_seconds", summary.core_seconds},
                {"route_seconds", summary.route_seconds},
                {"elapsed_seconds", summary.elapsed_seconds}};
  if (const auto& core = summary.core)
    record.update({{"core_size", core->inner}, {"core_requests", core->requests}});
  if (summary.oldest_fact_seconds) record["oldest_fact_seconds"] = *summary.oldest_fact_seconds;
  if (summary.audit) record["audit"] = audit_record(*summary.audit);
  if (summary.answers) record.update(counts_record(*summary.answers));
  if (const auto& size = summary.neighborhood)
    record.update({{"nodes", size->nodes}, {"edges", size->edges}, {"complete", size->complete}});
  record["exit_code"] = exit_code_for(summary.ending.outcome);
  record["outcome"] = word_for(summary.ending.outcome);
  record["provenance"] = provenance_record(summary.provenance);
  if (!summary.methods.empty()) record["methods"] = summary.methods;
  return json_line(record);
}

std::string describe_spend(const Summary& summary) {
  const Spend& spend = summary.spend;
  std::string line =
      "Spent " + counted(spend.requests, summary.modelled ? "modelled request" : "request");
  if (spend.retries > 0) line += fmt::format(" ({} retried)", with_commas(spend.retries));
  if (spend.queries > 0) line += " on " + counted(spend.queries, "node");
  if (spend.cache_hits > 0)
    line += fmt::format("; read {} from the store", counted(spend.cache_hits, "list"));
  line += ". Took " + readable_time(summary.elapsed_seconds);
  if (spend.wait_seconds >= 0.5)
    line += ", " + readable_time(spend.wait_seconds) + " of it waiting";
  return line + ".";
}

std::string describe_audit(const AuditReport& audit) {
  if (audit.unproven == 0) {
    return audit.proven == 0 ? "Audit: there is no path to judge."
                             : "Audit: every path is proven shortest, so no sample was needed.";
  }
  if (audit.checked == 0) {
    return fmt::format("Audit: none of the {} could be checked.",
                       counted(audit.unproven, "unproven path"));
  }
  const std::size_t unsolved = audit.judged - audit.solved;
  std::string line = fmt::format(
      "Audit: checked {} of {}, for {}. Of all paths, {}{:.1f}% are shortest (95% confidence "
      "interval {:.1f} to {:.1f}%); the mean error is {:.3f} hops ({:.3f} to {:.3f}).",
      with_commas(audit.checked), counted(audit.unproven, "unproven path"),
      counted(audit.requests, "request"), unsolved > 0 ? "at best " : "",
      100 * audit.exact_share.value, 100 * audit.exact_share.low, 100 * audit.exact_share.high,
      audit.mean_error.value, audit.mean_error.low, audit.mean_error.high);
  if (unsolved > 0) {
    line += fmt::format(" The intervals allow for {} that could not be proven.",
                        counted(unsolved, "checked path"));
  }
  // No cause is given. The budget may have ended, the run may be offline, or paths may have been
  // found after the sample was drawn.
  if (audit.checked < std::min(audit.sampled, audit.unproven))
    line += " The sample is smaller than was asked for.";
  return line;
}

}  // namespace wormpath
