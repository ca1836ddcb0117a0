#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "oracle/accounts/account_finders.hpp"
#include "oracle/api/api_facts.hpp"
#include "oracle/api/api_steps.hpp"
#include "oracle/cache/store_access.hpp"
#include "oracle/cache/store_status.hpp"
#include "oracle/names/detail_fetcher.hpp"
#include "oracle/names/end_vetter.hpp"
#include "oracle/names/name_resolver.hpp"
#include "oracle/names/name_searcher.hpp"
#include "oracle/names/node_eraser.hpp"
#include "store/core_table.hpp"

namespace wormpath {

/// The Source that `open_api` returns: an HTTP API with a store as its cache. It owns the parts of
/// one run, wires them together, and forwards each call to the part that does the work. Jobs write
/// what they fetch to the store, and routing is always served from there.
class HttpOracle final : public Source {
 public:
  using Forgotten = NodeEraser::Result;

  /// Throws Error for a bad option, configuration or store. The store is opened last.
  explicit HttpOracle(ApiOptions options, Clock& clock = system_clock());

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override { return cache_.tables.nodes.get(node).id; }
  std::string name(Node node) override;
  Stop fetch(const Demand& demand, const ListSink& sink) override {
    return scheduler_.fetch_plain_lists(demand, sink);
  }
  OracleTraits traits() const override;
  void for_each_cached(const ListSink& sink) override;
  std::vector<Node> known_gone() override { return cache_.nodes.gone(); }
  std::optional<std::uint64_t> degree_hint(Query query) override {
    return reader_.expected_entries(query);
  }
  std::size_t parallelism() const override { return requests_.dispatcher.useful_connections(); }
  std::size_t lists_at_once() const override { return scheduler_.lists_at_once(); }
  CoreArchive* archive() override { return &cores(); }
  FactSource* facts() override { return &facts_; }

  Spend spend() const override { return counter_.spend(); }
  Stop finish() override;
  std::string failure() const override { return requests_.health.failure(); }
  bool lacks_name(Node node) override { return profiles_.lacks_name(node); }
  std::optional<bool> is_discreet(Node node) override { return profiles_.is_discreet(node); }
  void fetch_profiles(std::span<const Node> nodes) override { profiles_.load_missing(nodes); }
  std::string profile_url(Node node) override {
    return endpoint_->profile_url(cache_.nodes.profile(node));
  }
  void pause() override { runner_.drain(); }
  std::optional<StoreReport> store_report() override { return status().report(); }
  bool forget_node(const std::string& name) override { return forget(name).was_stored; }

  /// Replaces the budget, which counts all requests since the source was opened. It must not be
  /// less than what has been spent.
  void set_budget(std::uint64_t requests) { counter_.set_budget(requests); }
  /// Prepares for a call of a session, and takes notice of what other processes have stored about
  /// nodes. The traits, the facts and the archive follow `edges`, so a Network may be used only
  /// under the edges that it was made with. `abort_delay` is that of the Dispatcher.
  void begin_call(std::optional<Edges> edges, Duration abort_delay);
  DetailFetcher& details() { return details_; }
  NameSearcher& searcher() { return searcher_; }
  StoreAccess store_access();
  const Endpoint& endpoint() const { return *endpoint_; }
  AccountFinders& accounts() { return accounts_; }
  StoreStatus status();
  /// Returns the least time in which the limits that the server has announced in this run allow
  /// that many further requests.
  double announced_seconds_for(double requests) const {
    return requests_.dispatcher.limiter().announced_seconds_for(requests);
  }
  /// Whether a higher cap on pages would bring more of the query's lists.
  bool is_capped(Query query) { return reader_.is_capped(query); }
  /// Reads the whole store. Rebuilds the mention index (which lists contain each node) if it is
  /// damaged, and throws Error for any other damage.
  void verify();
  /// Erases the node, and keeps later fetches from storing it again. Throws Error if there is no
  /// writable store, or another run is fetching into it.
  Forgotten forget(const std::string& typed) { return eraser_.forget(typed); }
  /// Records in the store how many requests the inquiry at this position of the run has cost.
  void record_inquiry(std::size_t position, std::uint64_t requests) {
    cache_.ledger.record_inquiry(position, requests);
  }
  /// Speeds up many calls of `id` and `name`. Nothing may be fetched while the result lives.
  Snapshot snapshot() { return Snapshot(cache_.tables.store.database()); }
  /// Sends one request within the budget, and does not store the reply. `trace` sees every attempt.
  Stop try_out(const Question& question, const Client::Trace& trace, Reply& reply);

 private:
  CoreTable& cores();

  // Each member may use those declared before it.
  const ApiOptions options_;
  const std::unique_ptr<const Endpoint> endpoint_;
  Cache cache_;
  NeighborReader reader_;
  Clock& clock_;
  std::map<std::string, CoreTable> cores_;  ///< By the name of the edge mode.
  RequestStack requests_;
  SpendCounter counter_;
  Fetchers fetchers_;
  JobRunner runner_;
  NameCache names_;
  ProfileLoader profiles_;
  NameResolver resolver_;
  EndVetter vetter_;
  NodeEraser eraser_;
  DetailFetcher details_;
  NameSearcher searcher_;
  ListDelivery delivery_;
  ListScheduler scheduler_;
  AccountFinders accounts_;
  ApiSteps steps_;
  ListRechecker rechecker_;
  ApiFacts facts_;
};

}  // namespace wormpath
