// The results that have no paths, as text, JSON and CSV: a status, a core, a forgotten node and the
// lines of a probe.
#include <algorithm>
#include <array>

#include "report/findings.hpp"

namespace wormpath {
namespace {

std::string megabytes(std::uint64_t bytes) {
  return fmt::format("{:.1f} MB", static_cast<double>(bytes) / 1e6);
}

std::uint64_t round_to_two_digits(std::uint64_t number) {
  return number < 100 ? number : 10 * round_to_two_digits((number + 5) / 10);
}

void add_store(const StoreReport& store, std::optional<std::uint64_t> bytes, Findings& findings) {
  findings.number("store_bytes", bytes.value_or(0));
  findings.line("Store", fmt::format("{} ({})", findings.text("store", store.path),
                                     bytes ? megabytes(*bytes) : "not created yet"));
  std::vector<std::string> parts;
  for (const auto& [state, lists] : {std::pair("complete", store.complete),
                                     {"partial", store.partial},
                                     {"capped", store.capped},
                                     {"hidden", store.hidden},
                                     {"gone", store.gone},
                                     {"unfinished", store.unfinished}})
    parts.push_back(findings.number(state, lists) + " " + state);
  findings.line("Lists", fmt::format("{}; {} entries", fmt::join(parts, ", "),
                                     findings.number("entries", store.entries)));
}

void add_known_graph(const StatusResult& status, Findings& findings) {
  const Census& known = status.known;
  const auto amount = [&](const char* field, std::uint64_t number) {
    return known.estimated ? "about " + findings.number(field, round_to_two_digits(number))
                           : findings.number(field, number);
  };
  const std::string nodes = amount("known_nodes", known.nodes);
  std::string line =
      fmt::format("{} nodes and {} edges", nodes, amount("known_edges", known.edges));
  if (status.api && status.circumstances.reading)
    line += fmt::format(", read as {}", word_for(*status.circumstances.reading));
  if (known.estimated)
    line += fmt::format(" ({} reads the whole store)", status.circumstances.spell("count"));
  findings.line("Known", line);
  const std::string inner = findings.number("inner_ring", known.inner_ring);
  const std::string outer = amount("outer_ring", known.outer_ring);
  findings.line("Core",
                known.inner_ring == 0
                    ? "none"
                    : fmt::format("{} nodes, with {} more in the outer ring", inner, outer));
}

void add_spend(std::uint64_t index_bytes, const StoreReport& store, Findings& findings) {
  findings.number("index_bytes", index_bytes);
  if (index_bytes > 0) findings.line("Index", megabytes(index_bytes));
  findings.number("requests", store.requests);
  findings.number("runs", store.runs);
  findings.line("Spent",
                fmt::format("{} ({} retried) in {}", counted(store.requests, "request"),
                            findings.number("retries", store.retries), counted(store.runs, "run")));
}

void add_quotas(const StatusResult::Api& api, const StoreReport& store,
                const Error::Spelling& spell, Findings& findings) {
  for (const StatusResult::Quota& quota : api.quotas) {
    const std::string scope = quota.scope.empty() ? "" : " for " + quota.scope;
    findings.line("Quota",
                  quota.rate.empty()
                      ? fmt::format("{} left{} until {}, says the server", with_commas(quota.left),
                                    scope, clock_time(quota.resets_in))
                      : fmt::format("{} left of {}{}", with_commas(quota.left), quota.rate, scope));
  }
  if (api.wait.count() > 0) {
    findings.line("Quota", fmt::format("the server has asked us to wait until {} ({} forgets that)",
                                       clock_time(api.wait), spell("clear_wait")));
  }
  if (store.quota_left) {
    findings.number("quota_left", *store.quota_left);
  } else {
    findings.line("Quota", "no limit is configured or announced");
  }
}

}  // namespace

std::string format_status(const StatusResult& result, Format format) {
  Findings findings;
  if (result.api && result.store) {
    const std::string name = findings.text("api", result.api->name);
    findings.line("API",
                  fmt::format("{} at {}", name, findings.text("base_url", result.api->base_url)));
    add_store(*result.store, result.api->store_bytes, findings);
    add_known_graph(result, findings);
    add_spend(result.api->index_bytes, *result.store, findings);
    add_quotas(*result.api, *result.store, result.circumstances.spell, findings);
    findings.flag("estimated", result.known.estimated);
    if (result.api->verified) findings.line("Check", "the store is sound");
    return findings.formatted(format);
  }
  if (result.graph) {
    const std::string nodes = findings.number("nodes", result.graph->nodes);
    findings.line("Graph", fmt::format("{} nodes and {} edges", nodes,
                                       findings.number("edges", result.graph->edges)));
  }
  if (!result.graph || result.circumstances.keeps_lists) add_known_graph(result, findings);
  return findings.formatted(format);
}

std::string format_store_status(const StoreFileStatus& status, Format format) {
  Findings findings;
  const std::string origin = findings.text(
      "filled_by",
      std::array{"api", "graph", "function"}[static_cast<std::size_t>(status.filled_by)]);
  const std::string address = findings.text("base_url", status.base_url);
  const bool is_api = status.filled_by == StoreFileStatus::Origin::api;
  findings.line("Source", is_api ? "the API at " + address : "a " + origin);
  add_store(status.store, status.bytes, findings);
  findings.line("Format", findings.number("format", status.format));
  std::uint64_t largest_core = 0;
  for (const auto& [reading, nodes] : status.cores) {
    findings.line("Core", fmt::format("{}, for links read as {}", counted(nodes, "node"), reading));
    largest_core = std::max(largest_core, nodes);
  }
  if (status.cores.empty()) findings.line("Core", "none");
  findings.number("inner_ring", largest_core);
  add_spend(status.index_bytes, status.store, findings);
  if (status.verified) findings.line("Check", "the store is sound");
  return findings.formatted(format);
}

std::string format_core(const CoreResult& result, Format format) {
  const CoreReport& core = result.core;
  Findings findings;
  const std::string inner = findings.number("inner_ring", core.inner);
  findings.line("Core", fmt::format("{} nodes, with {} more in the outer ring", inner,
                                    findings.number("outer_ring", core.outer)));
  findings.number("requests", core.requests);
  findings.flag("finished", core.stop == Stop::none);
  findings.flag("exhausted", core.exhausted);
  findings.flag("useful", core.useful);
  if (const auto& index = result.index) {
    findings.number("index_bytes", index->bytes);
    findings.line(
        "Index",
        megabytes(index->bytes) +
            (index->reused ? ", up to date" : ", built in " + readable_time(result.index_seconds)));
  }
  return findings.formatted(format);
}

std::string format_dropped_core(const DroppedCore& result, Format format) {
  Findings findings;
  findings.number("dropped", result.inner);
  if (result.inner > 0) {
    findings.line("Dropped", fmt::format("the core of {}. Its lists stay in the store.",
                                         counted(result.inner, "node")));
  } else if (const auto reading = result.circumstances.reading) {
    findings.line("Nothing", fmt::format("was dropped: no core is saved for {} {}.",
                                         result.circumstances.spell("edges"), word_for(*reading)));
  } else {
    findings.line("Nothing", "was dropped: no core is saved.");
  }
  return findings.formatted(format);
}

std::string format_forgetting(const ForgetResult& result, Format format) {
  Findings findings;
  findings.flag("was_stored", result.was_stored);
  findings.number("lists_changed", result.lists_changed);
  if (result.was_stored) {
    findings.line("Forgot",
                  fmt::format("{}: erased with its lists, and taken out of {}. It will stay out.",
                              result.name, counted(result.lists_changed, "other list")));
  } else {
    findings.line("Nothing",
                  fmt::format("was erased: no node in the store has the {} {}. Check the "
                              "spelling; one that turns up with it will be kept out.",
                              result.is_id ? "id" : "name", excerpt(result.name)));
  }
  return findings.formatted(format);
}

std::string format_probe_line(const ProbeLine& line) {
  return fmt::format("{:<11}{}\n", line.heading, printable(line.text));
}

}  // namespace wormpath
