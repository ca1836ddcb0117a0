#include <filesystem>

#include "cli/commands.hpp"
#include "cli/findings.hpp"

namespace wormpath::cli {
namespace {

void describe_store(const Endpoint& endpoint, const StoreStatus& status, Findings& findings) {
  const std::string api = findings.text("api", endpoint.config().name);
  findings.line("API",
                fmt::format("{} at {}", api, findings.text("base_url", endpoint.base().text())));
  std::error_code absent;
  const std::uintmax_t bytes = std::filesystem::file_size(status.path, absent);
  findings.number("store_bytes", absent ? 0 : bytes);
  findings.line("Store", fmt::format("{} ({})", findings.text("store", status.path),
                                     absent ? "not created yet" : megabytes(bytes)));

  const ListTotals& lists = status.lists;
  std::vector<std::string> parts;
  const std::array states{"complete", "partial", "capped", "hidden", "gone"};
  for (std::size_t i = 0; i < states.size(); ++i)
    parts.push_back(findings.number(states[i], lists.by_state[i]) + " " + states[i]);
  parts.push_back(findings.number("unfinished", lists.drafts) + " unfinished");
  findings.line("Lists", fmt::format("{}; {} entries", fmt::join(parts, ", "),
                                     findings.number("entries", lists.entries)));
}

std::uint64_t two_digits_of(std::uint64_t number) {
  return number < 100 ? number : 10 * two_digits_of((number + 5) / 10);
}

/// Returns whether the numbers are estimates.
bool describe_network(Run& run, const std::string& reading, Findings& findings) {
  const Census census = run.network().census(run.settings.count);
  const auto amount = [&](const char* field, std::uint64_t number) {
    return census.estimated ? "about " + findings.number(field, two_digits_of(number))
                            : findings.number(field, number);
  };
  const std::string nodes = amount("known_nodes", census.nodes);
  const std::string edges = amount("known_edges", census.edges);
  findings.line("Known", fmt::format("{} nodes and {} edges{}{}", nodes, edges,
                                     reading == "neighbors" ? "" : ", read as " + reading,
                                     census.estimated ? " (--count reads the whole store)" : ""));
  const std::string inner = findings.number("inner_ring", census.inner_ring);
  const std::string outer = amount("outer_ring", census.outer_ring);
  findings.line("Core",
                census.inner_ring == 0
                    ? "none"
                    : fmt::format("{} nodes, with {} more in the outer ring", inner, outer));
  return census.estimated;
}

void describe_spend(const StoreStatus& status, Findings& findings) {
  findings.number("index_bytes", status.index_bytes);
  if (status.index_bytes > 0) findings.line("Index", megabytes(status.index_bytes));
  const auto& spend = status.spend;
  findings.number("requests", spend.requests);
  findings.number("runs", spend.runs);
  findings.line("Spent",
                fmt::format("{} ({} retried) in {}", counted(spend.requests, "request"),
                            findings.number("retries", spend.retries), counted(spend.runs, "run")));
}

void describe_quota(const StoreStatus& status, Findings& findings) {
  const auto of_bucket = [](const std::string& bucket) {
    return bucket.empty() ? "" : " for " + bucket;
  };
  for (const auto& [rate, left] : status.quotas) {
    findings.line("Quota",
                  fmt::format("{} left of {}{}", with_commas(left), format_rate(rate),
                              rate.later_pages_only ? " for later pages"
                                                    : of_bucket(rate.bucket.value_or(""))));
  }
  for (const auto& [left, lasts, bucket] : status.announced) {
    findings.line("Quota", fmt::format("{} left{} until {}, says the server", with_commas(left),
                                       of_bucket(bucket), clock_time(lasts)));
  }
  if (status.wait > Duration(0)) {
    findings.line(
        "Quota", fmt::format("the server has asked us to wait until {} (--clear-wait forgets that)",
                             clock_time(status.wait)));
  }
  if (const auto left = status.quota_left()) {
    findings.number("quota_left", *left);
  } else {
    findings.line("Quota", "no limit is configured or announced");
  }
}

}  // namespace

Exit status_command(Run& run) {
  run.show_spend = false;
  run.open(true);
  Findings findings;
  if (HttpOracle* api = run.api()) {
    if (run.settings.verify) api->verify();
    const StoreStatus status = api->status();
    describe_store(api->endpoint(), status, findings);
    const bool estimated = describe_network(run, status.reading, findings);
    describe_spend(status, findings);
    describe_quota(status, findings);
    findings.flag("estimated", estimated);
    if (run.settings.verify) findings.line("Check", "the store is sound");
  } else {
    const std::string nodes = findings.number("nodes", run.graph()->node_count());
    findings.line("Graph", fmt::format("{} nodes and {} edges", nodes,
                                       findings.number("edges", run.graph()->edge_count())));
    if (!run.settings.store.empty()) describe_network(run, "neighbors", findings);
  }
  findings.print_as(run.settings.format);
  return Exit::done;
}

}  // namespace wormpath::cli
