#pragma once

#include <algorithm>
#include <map>

#include "oracle/cache/store_status.hpp"
#include "oracle/fetching/batch_fetcher.hpp"
#include "oracle/fetching/link_tester.hpp"
#include "oracle/jobs/job_runner.hpp"
#include "oracle/names/name_resolver.hpp"
#include "store/core_table.hpp"

namespace wormpath {

/// An API behind the store. Jobs bring facts into the store, and routing is served from there, so
/// it sees the same whether a list was fetched now, ahead of need, or by another process.
class HttpOracle final : public Source, private FactSource, private StepSource {
 public:
  struct Forgotten {
    TypedName name;
    bool was_stored = false;
    std::uint64_t lists_changed = 0;
  };

  /// The configuration is checked before the store is touched.
  explicit HttpOracle(ApiOptions options, Clock& clock = system_clock());

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override { return cache_.tables.nodes.get(node).id; }
  std::string name(Node node) override;
  Stop fetch(const Demand& demand, const ListSink& sink) override;
  OracleTraits traits() const override;
  void for_each_cached(const ListSink& sink) override;
  std::vector<Node> known_gone() override { return cache_.nodes.gone(); }
  std::optional<std::uint64_t> degree_hint(Query query) override {
    return reader_.expected_entries(query);
  }
  std::size_t parallelism() const override { return dispatcher_.useful_connections(); }
  std::size_t lists_at_once() const override { return std::max<std::size_t>(1, sender_.size()); }
  CoreArchive* archive() override { return &cores_; }
  FactSource* facts() override { return this; }
  Spend spend() const override;
  Stop finish() override;
  std::string failure() const override { return health_.failure(); }
  bool lacks_name(Node node) override;
  std::optional<bool> is_discreet(Node node) override;
  void fetch_profiles(std::span<const Node> nodes) override;
  std::string profile_url(Node node) override {
    return endpoint_->profile_url(cache_.nodes.profile(node));
  }

  void pause() override { runner_.drain(); }
  std::optional<StoreReport> store_report() override { return status().report(); }
  bool forget_node(const std::string& name) override { return forget(name).was_stored; }

  const Endpoint& endpoint() const { return *endpoint_; }
  StoreStatus status();
  /// Throws Error unless every page of the store is sound.
  void verify() {
    cache_.mentions.verify();
    cache_.tables.store.verify();
  }
  /// Throws Error if there is no writable store, or a crawl is running on it.
  Forgotten forget(const std::string& typed);
  void record_inquiry(std::size_t position, std::uint64_t requests) {
    cache_.ledger.record_inquiry(position, requests);
  }
  /// Makes many calls of `id` and `name` quicker. Nothing may be fetched while it lives.
  Snapshot snapshot() { return Snapshot(cache_.tables.store.database()); }
  /// Asks one question, within the budget, and stores nothing. `trace` sees every attempt.
  Stop try_out(const Question& question, const Client::Trace& trace, Reply& reply);

 private:
  using Delivery = std::function<void(const NodeLists&, std::uint32_t requests)>;

  std::optional<Edges> paired() const override { return reader_.paired(); }
  Stop fetch_facts(const Demand& demand, const FactSink& sink) override;
  void recall_states(const FactSink& sink) override { cache_.nodes.report_states(sink); }
  void recall_lists(Node node, const FactSink& sink) override;
  void recall_links(Node node, const FactSink& sink) override;
  void recall_all(const FactSink& sink) override;
  void recall_together(const std::function<void()>& work) override {
    cache_.mentions.with_snapshot(work);
  }
  std::optional<Extent> extent() override {
    // A folded list has entries that no stored one shows.
    return endpoint_->config().node.free_redirects ? std::nullopt : cache_.mentions.extent();
  }
  void recall_mentions(Node node, std::vector<Query>& lists) override {
    cache_.mentions.find(node, lists);
  }
  StepSource* steps() override;

  Tariff tariff() const override { return link_tester_.tariff(sender_.size()); }
  Counts counts(Node node) override;
  Stop take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
            std::uint64_t& requests) override;
  std::uint64_t requests_left() const override;

  void log_attempt(const Request& request, const Response& response);
  Stop look_up_together(std::vector<std::string> handles, Direction needed, std::uint64_t allowance,
                        std::uint32_t& requests);
  Stop ask_for_profiles(std::vector<Node> nodes, std::uint64_t allowance);
  std::uint32_t describe_ids(const Lookup& lookup);

  Delivery as_facts(const FactSink& sink);
  Delivery as_lists(const ListSink& sink);
  Stop fetch_lists(const Demand& demand, const Delivery& delivery);
  Stop fetch_in_rounds(const Demand& demand, const Delivery& delivery);
  Stop read_round(const BatchFetcher::Order& order, std::size_t jobs, std::uint64_t allowance);
  /// Makes requests until one of the reads has brought something.
  Stop read_together(std::span<const Step> steps, std::uint64_t allowance);
  Stop take_each(std::span<const Step> steps, std::uint64_t allowance,
                 std::vector<LinkFact>& links);
  /// Whether the store has more of a read's list than the caller.
  bool is_paid_for(const Step& step);
  Task<bool> complete(Query query, Bill& bill);
  void start_list(Query query, bool urgent);
  void start_prefetching(std::span<const Query>& upcoming);
  bool deliver(Query query, const Delivery& delivery, bool pages_so_far);
  void deliver_cached(const Delivery& delivery, bool with_drafts);
  void pass_on_if_fresh(const LinkFact& link, const FactSink& sink) const;
  void note_query(Query query);
  bool was_queried(Query query) const;
  bool recalls_drafts() { return options_.offline || steps() != nullptr; }
  std::uint32_t take_bill(Query query, bool ended);

  const ApiOptions options_;
  const std::unique_ptr<const Endpoint> endpoint_;
  CallbackQueue callbacks_;
  Cache cache_;
  NeighborReader reader_;
  CoreTable cores_;
  Dispatcher dispatcher_;
  Client client_;
  Requester requester_;
  ApiHealth health_;
  ListFetcher fetcher_;
  BatchSender sender_;
  BatchFetcher batches_;
  LinkTester link_tester_;
  NameResolver resolver_;
  Client::Trace trace_;
  /// Lists whose job has ended and that have not been delivered, with the requests they took.
  std::map<std::uint64_t, std::uint32_t> unbilled_;
  std::vector<Query> ended_;  ///< Urgent jobs, since `fetch_lists` last looked.
  std::array<std::vector<bool>, 2>
      queried_;  ///< By direction and node: whether it has taken a request.
  std::uint64_t queries_ = 0;
  std::uint64_t cache_hits_ = 0;
  JobRunner runner_;  ///< Last, since its jobs use all of the above.
};

}  // namespace wormpath
