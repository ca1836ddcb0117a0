#pragma once

#include "http/rate_limiter.hpp"
#include "oracle/cache/freshness.hpp"
#include "oracle/cache/mention_cache.hpp"
#include "store/core_table.hpp"
#include "store/sql_ledger.hpp"
#include "store/tables.hpp"
#include "wormpath/facts.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Somebody else's client behind the store and the rate limiter. One call brings one whole list.
class FunctionOracle final : public Source, private FactSource {
 public:
  explicit FunctionOracle(FunctionOptions options, Clock& clock = system_clock());

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override { return tables_.nodes.get(node).id; }
  Stop fetch(const Demand& demand, const ListSink& sink) override;
  OracleTraits traits() const override;
  CoreArchive* archive() override { return &cores_; }
  FactSource* facts() override { return this; }

  Spend spend() const override { return spend_; }
  Stop finish() override { return Stop::none; }
  std::string failure() const override { return failure_; }
  std::optional<StoreReport> store_report() override;
  bool forget_node(const std::string& name) override;

 private:
  Stop fetch_facts(const Demand& demand, const FactSink& sink) override;
  void recall_states(const FactSink& sink) override;
  void recall_lists(Node node, const FactSink& sink) override;
  void recall_all(const FactSink& sink) override;
  std::optional<Extent> extent() override { return mentions_.extent(); }
  void recall_mentions(Node node, std::vector<Query>& lists) override {
    mentions_.find(node, lists);
  }
  void recall_together(const std::function<void()>& work) override {
    mentions_.with_snapshot(work);
  }

  std::optional<StoredList> stored(Query query);
  void pass_on(const StoredList& list, std::uint64_t requests, const FactSink& sink);
  /// Until the list is in the store, by this process or another.
  Stop bring(Query query, std::uint64_t ceiling);
  /// Returns false if it has to be asked again.
  bool call(Query query, const RateLimiter::Permit& permit);
  void keep(Query query, const FunctionReply& reply, Date date);
  void wait(Duration duration);

  const FunctionOptions options_;
  Clock& clock_;
  const std::vector<Rate> rates_;
  Tables tables_;
  SqlLedger ledger_;
  const Freshness freshness_;
  MentionCache mentions_;
  CoreTable cores_;
  RateLimiter limiter_;
  Spend spend_;
  std::string failure_;
};

}  // namespace wormpath
