#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "endpoint/config.hpp"
#include "graph/graph.hpp"
#include "oracle/graph/modelled_lists.hpp"
#include "wormpath/sources.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Describes what one request can bring on a service that has out-lists and in-lists.
struct ServiceModel {
  Edges edges = Edges::mutual;
  std::uint32_t page_size = 100;
  StepCapabilities capabilities;
  bool inline_counts = false;  ///< Whether a list also gives the counts of its entries.
  /// How many names one request looks up, with their counts. If zero, lookups are free.
  std::size_t names_at_once = 0;
};

/// Returns the model of the API that the configuration describes.
ServiceModel model_of(const EndpointConfig& config);

/// Serves a directed graph from memory, and counts the requests that a real service would need for
/// the same pages, counts and link tests. Experiments and tests use it to measure the cost of a
/// search without HTTP.
class ModelledService final : public Source, private FactSource, private StepSource {
 public:
  ModelledService(std::shared_ptr<const Graph> graph, const ServiceModel& model,
                  std::uint64_t budget = unlimited);

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override { return std::string(graph_->ids.text(node)); }
  /// Always throws Error, because the lists are served only through `facts`.
  Stop fetch(const Demand& demand, const ListSink& sink) override;
  OracleTraits traits() const override;
  std::size_t lists_at_once() const override { return model_.capabilities.lists_at_once; }
  FactSource* facts() override { return this; }
  Spend spend() const override { return spend_; }
  Stop finish() override { return Stop::none; }
  std::string failure() const override { return ""; }

 private:
  std::optional<Edges> paired() const override;
  Stop fetch_facts(const Demand& demand, const FactSink& sink) override;
  void recall_states(const FactSink& /*sink*/) override {}
  void recall_lists(Node /*node*/, const FactSink& /*sink*/) override {}
  void recall_all(const FactSink& /*sink*/) override {}
  StepSource* steps() override { return this; }

  StepCapabilities tariff() const override { return model_.capabilities; }
  Counts counts(Node node) override;
  Stop take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
            std::uint64_t& requests) override;
  std::uint64_t requests_left() const override { return budget_ - spend_.requests; }

  void begin_call(std::uint64_t allowance) {
    ceiling_ = spend_.requests + std::min(allowance, requests_left());
  }
  /// Counts the requests, or returns Stop::budget if the current call may not make that many.
  Stop charge(std::uint32_t requests = 1);
  /// Makes one request, for a page of the first list and of as many others as there is room for.
  Stop read_pages(std::span<const Query> lists);
  /// Carries out one step. The results of a test go to `sink`, but pages are not passed on.
  Stop take_step(const Step& step, const FactSink& sink);
  Stop test_links(const Step& step, const FactSink& sink);
  Stop check_follow_backs(Node node, const FactSink& sink);
  /// Appends the lists that the query still needs.
  void add_needed(Query query, std::vector<Query>& lists) const;
  void pass_on(Query query, std::uint32_t requests, const FactSink& sink);

  std::shared_ptr<const Graph> graph_;
  ServiceModel model_;
  std::uint64_t budget_;
  std::uint64_t ceiling_ = 0;  ///< The total of requests that the current call may not pass.
  Spend spend_;
  ModelledLists lists_;
  std::vector<bool> counted_;  ///< By node: whether a reply has given its counts.
  std::vector<bool> seen_;     ///< By node: whether a reply has named it, so it needs no lookup.
};

}  // namespace wormpath
