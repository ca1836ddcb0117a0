#pragma once

#include <map>
#include <memory>
#include <set>

#include "graph/graph.hpp"
#include "graph/node_finder.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Serves a graph from memory, and counts the requests that an API with paged lists would need. It
/// keeps no cache of finished lists, so each new oracle on the same graph counts from the start.
class GraphOracle : public Source {
 public:
  /// `options.edges` and `options.store` are not used.
  GraphOracle(std::shared_ptr<const Graph> graph, const GraphOptions& options);

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override;
  std::string name(Node node) override;
  std::optional<bool> is_discreet(Node node) override { return graph_->names.is_discreet(node); }
  Stop fetch(const Demand& demand, const ListSink& sink) override;
  OracleTraits traits() const override;
  Spend spend() const override { return spend_; }
  Stop finish() override { return Stop::none; }
  std::string failure() const override { return {}; }

  /// Replaces the budget, which counts all requests since the source was opened. It must not be
  /// less than what has been spent.
  void set_budget(std::uint64_t requests) { options_.budget = requests; }

 protected:
  /// Returns the node with exactly this id. An id that the graph lacks gets a node that is gone.
  Node node_with_id(const std::string& id);
  /// Records that the first pages of a list have been counted, so that they cost nothing again.
  void mark_as_charged(Query query, std::uint32_t pages) {
    pages_charged_[{query.node, query.direction}] = pages;
  }

 private:
  void warn_once(const std::string& warning);

  std::shared_ptr<const Graph> graph_;
  NodeFinder finder_;
  std::set<std::string> warnings_given_;
  GraphOptions options_;
  /// The names that were asked for but are not in the graph. They are numbered after its nodes, and
  /// as on an API it takes a request to learn that they are gone.
  IdTable unknown_ids_;
  std::map<std::pair<Node, Direction>, std::uint32_t> pages_charged_;
  Spend spend_;
};

}  // namespace wormpath
