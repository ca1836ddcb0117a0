#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "oracle/api/list_rechecker.hpp"
#include "oracle/names/end_vetter.hpp"
#include "oracle/scheduling/list_scheduler.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// The FactSource of an API, through which routing reads the cache and asks for more lists.
class ApiFacts final : public FactSource {
 public:
  ApiFacts(const EndpointConfig& config, const ApiOptions& options, Cache& cache,
           NeighborReader& reader, JobRunner& runner, ListDelivery& delivery,
           ListScheduler& scheduler, StepSource& steps, ListRechecker& rechecker,
           EndVetter& vetter);

  std::optional<Edges> paired() const override { return reader_.paired(); }
  Stop fetch_facts(const Demand& demand, const FactSink& sink) override;
  StepSource* steps() override { return steps_; }

  void recall_states(const FactSink& sink) override { cache_.nodes.report_states(sink); }
  void recall_lists(Node node, const FactSink& sink) override {
    delivery_.deliver_lists_of(node, drafts_, delivery_.as_facts(sink));
  }
  void recall_links(Node node, const FactSink& sink) override;
  void recall_all(const FactSink& sink) override;
  std::optional<Extent> extent() override;
  void recall_mentions(Node node, std::vector<Query>& lists) override {
    cache_.mentions.find(node, lists);
  }
  void recall_together(const std::function<void()>& work) override {
    cache_.mentions.with_snapshot(work);
  }
  Stop vet(Node node, std::uint64_t allowance, const FactSink& sink,
           std::uint64_t& requests) override;
  bool has_confirmed_id(Node node) override;
  Recheck recheck(Query listing, Query lacking, std::uint64_t allowance,
                  const FactSink& sink) override;

 private:
  void pass_on_if_fresh(const LinkFact& link, const FactSink& sink) const;

  const EndpointConfig& config_;
  Cache& cache_;
  NeighborReader& reader_;
  JobRunner& runner_;
  ListDelivery& delivery_;
  ListScheduler& scheduler_;
  ListRechecker& rechecker_;
  EndVetter& vetter_;
  /// Null if the API has no in-lists, or if links to redirects count as links to their targets.
  StepSource* steps_;
  /// Whether routing is given drafts, which are the pages of lists that are not fully fetched. A
  /// search that is online and fetches whole lists is not given them. It then finishes such a list
  /// first, as an uninterrupted run would have, and so reaches the same result.
  DraftUse drafts_;
};

}  // namespace wormpath
