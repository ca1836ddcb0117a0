#pragma once

#include "oracle/cache/freshness.hpp"
#include "oracle/cache/mention_cache.hpp"
#include "oracle/cache/store_access.hpp"
#include "oracle/function/function_caller.hpp"
#include "oracle/function/stored_spellings.hpp"
#include "store/core_table.hpp"
#include "store/sql_ledger.hpp"
#include "store/tables.hpp"
#include "wormpath/facts.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// The Source that `open_function` returns. It serves routing from a store, and has FunctionCaller
/// fill that with lists from a function that the application supplies.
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
  std::string failure() const override { return caller_.failure(); }
  std::optional<StoreReport> store_report() override;
  bool forget_node(const std::string& name) override;

  /// Replaces the budget, which counts all requests since the source was opened. It must not be
  /// less than what has been spent.
  void set_budget(std::uint64_t requests) { options_.budget = requests; }
  StoreAccess store_access() {
    return {.store = &tables_.store, .freshness = &freshness_, .clock = &clock_, .rates = rates_};
  }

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

  void pass_on(const StoredList& list, std::uint64_t requests, const FactSink& sink);

  FunctionOptions options_;
  const std::vector<Rate> rates_;
  Clock& clock_;
  Tables tables_;
  SqlLedger ledger_;
  const Freshness freshness_;
  MentionCache mentions_;
  CoreTable cores_;
  Spend spend_;
  FunctionCaller caller_;
  const StoredSpellings spellings_;
};

}  // namespace wormpath
