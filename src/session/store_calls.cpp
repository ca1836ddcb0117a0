#include "session/store_calls.hpp"

#include <filesystem>

#include "session/studies/study_context.hpp"

namespace wormpath {
namespace {

StatusResult::Api describe_api(const Endpoint& endpoint, const StoreStatus& status) {
  using std::chrono::ceil;
  using std::chrono::milliseconds;
  StatusResult::Api api{.name = endpoint.config().name,
                        .base_url = endpoint.base().text(),
                        .index_bytes = status.index_bytes,
                        .quotas = describe_quotas(status),
                        .wait = ceil<milliseconds>(status.wait)};
  std::error_code absent;
  const std::uintmax_t bytes = std::filesystem::file_size(status.path, absent);
  if (!absent) api.store_bytes = bytes;
  return api;
}

/// Throws Error unless the source has a store on disk that holds people.
void check_can_forget(const SourceOptions& source) {
  if (std::holds_alternative<GraphSource>(source)) {
    throw Error(ErrorKind::usage,
                "forget works on an API's store; a graph's file is yours to edit instead");
  }
  const auto* function = std::get_if<FunctionOptions>(&source);
  if (function != nullptr && function->store.empty())
    throw Error(ErrorKind::store, "there is no writable store to forget in; check $(store)");
}

}  // namespace

std::vector<StatusResult::Quota> describe_quotas(const QuotaStatus& status) {
  std::vector<StatusResult::Quota> quotas;
  quotas.reserve(status.quotas.size() + status.announced.size());
  for (const auto& [rate, left, wait] : status.quotas) {
    quotas.push_back({left, format_rate(rate),
                      rate.later_pages_only ? "later pages" : rate.bucket.value_or("")});
  }
  for (const auto& [left, lasts, bucket] : status.announced)
    quotas.push_back({left, "", bucket, std::chrono::ceil<std::chrono::milliseconds>(lasts)});
  return quotas;
}

void close_api_if_failed(Call& call, Outcome last_outcome) {
  OpenSource* source = call.session.sources.if_open();
  if (source == nullptr || source->api() == nullptr) return;
  if (last_outcome == Outcome::api_failed || !source->oracle().failure().empty())
    call.session.sources.close();
}

void read_session_status(Call& call, const StatusCall& options, StatusResult& result) {
  OpenSource& source = call.source();
  result.circumstances = source.circumstances();
  if (HttpOracle* api = source.api()) {
    if (options.verify) api->verify();
    const StoreStatus status = api->status();
    result.store = status.report();
    result.api = describe_api(api->endpoint(), status);
    result.api->verified = options.verify;
  } else {
    result.store = source.oracle().store_report();
    const std::string path = call.session.sources.store_path();
    if (std::error_code absent; options.verify && std::filesystem::exists(path, absent))
      store_status(path, options);
  }
  if (const Graph* graph = source.graph())
    result.graph = {graph->node_count(), graph->edge_count()};
  result.known = source.network().census(options.count);
}

// While the data source is open, it has the node in memory and counts as fetching into the store,
// so it is closed first. The next call opens it again.
void forget_person(Call& call, const std::string& name, ForgetResult& result) {
  SourceManager& sources = call.session.sources;
  check_can_forget(call.session.options.source);
  if (OpenSource* source = sources.if_open()) {
    // A failure of the API has been reported by the call that met it, and must not prevent this.
    source->oracle().finish();
    sources.close();
  }
  OpenSource store = sources.open_offline();
  if (call.session.options.on_open) call.session.options.on_open();
  if (HttpOracle* api = store.api()) {
    const auto [typed, was_stored, lists_changed] = api->forget(name);
    const bool is_handle =
        typed.kind == TypedName::Kind::handle && api->endpoint().config().node.names_are_typed();
    result = {typed.text, !is_handle, was_stored, lists_changed};
  } else {
    result = {.name = name, .was_stored = store.oracle().forget_node(name)};
  }
}

void fetch_missing_profiles(Call& call, std::span<const Node> nodes, People& people) {
  OpenSource* source = call.session.sources.if_open();
  if (source == nullptr || source->people().origin() != people.origin()) return;
  // A study has descriptions of people whom the source could not identify, and so has no node for.
  std::vector<Node> known(nodes.begin(), nodes.end());
  std::erase_if(known, [](Node node) { return node >= first_unidentified_node; });
  call.source().oracle().fetch_profiles(known);
  people = source->people().describe(known);
}

}  // namespace wormpath
