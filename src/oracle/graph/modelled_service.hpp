#pragma once

#include <map>

#include "endpoint/config.hpp"
#include "graph/graph.hpp"
#include "wormpath/sources.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// How a service of one-way lists charges.
struct ServiceModel {
  Edges edges = Edges::mutual;
  std::uint32_t page_size = 100;
  Tariff tariff;
  bool inline_counts = false;     ///< A list gives the counts of its entries.
  std::size_t names_at_once = 0;  ///< Looked up in one request, with counts. Zero: they are free.
};

ServiceModel model_of(const EndpointConfig& config);

/// A directed graph in memory, charged for as that service would charge: two lists for each node,
/// in pages and up to a cap, with its counts and tests.
class ModelledService final : public Source, private FactSource, private StepSource {
 public:
  ModelledService(std::shared_ptr<const Graph> graph, const ServiceModel& model,
                  std::uint64_t budget = unlimited);

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override { return std::string(graph_->ids.text(node)); }
  /// Throws Error: it is read through `facts`.
  Stop fetch(const Demand& demand, const ListSink& sink) override;
  OracleTraits traits() const override;
  std::size_t lists_at_once() const override { return model_.tariff.lists_at_once; }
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

  Tariff tariff() const override { return model_.tariff; }
  Counts counts(Node node) override;
  Stop take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
            std::uint64_t& requests) override;
  std::uint64_t requests_left() const override { return budget_ - spend_.requests; }

  void allow(std::uint64_t allowance) {
    ceiling_ = spend_.requests + std::min(allowance, requests_left());
  }
  bool pay(std::uint32_t requests = 1);
  bool read_page(Query list) { return read_pages({&list, 1}); }
  /// One request, for the first list and as many of the others as it has room for.
  bool read_pages(std::span<const Query> lists);
  std::size_t add_page(Query list, std::size_t room);
  /// Adds those of the query's lists that are still needed.
  void add_missing(Query query, std::vector<Query>& lists) const;
  bool test(const Step& step, const FactSink& sink);
  List list_so_far(Query list, std::vector<Node>& entries) const;
  void pass_on(Query query, std::uint32_t requests, const FactSink& sink);
  bool finish_by_tests(Node node, const FactSink& sink);

  std::shared_ptr<const Graph> graph_;
  ServiceModel model_;
  std::uint64_t budget_;
  std::uint64_t ceiling_ = 0;
  Spend spend_;
  std::map<std::pair<Node, Direction>, std::vector<PageDate>> pages_;
  std::vector<bool> counted_;
  std::vector<bool> seen_;
};

}  // namespace wormpath
