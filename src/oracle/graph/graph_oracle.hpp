#pragma once

#include <map>
#include <memory>

#include "graph/graph.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Serves a graph in memory, charging what a paged API would. It remembers no list that it has
/// finished, so a new oracle on the same graph starts from an empty cache.
class GraphOracle : public Source {
 public:
  /// `options.edges` and `options.store` are not used.
  GraphOracle(std::shared_ptr<const Graph> graph, const GraphOptions& options);

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override;
  Stop fetch(const Demand& demand, const ListSink& sink) override;
  OracleTraits traits() const override;
  Spend spend() const override { return spend_; }
  Stop finish() override { return Stop::none; }
  std::string failure() const override { return {}; }

 protected:
  /// Makes the first pages of a list free.
  void mark_as_charged(Query query, std::uint32_t pages) {
    pages_charged_[{query.node, query.direction}] = pages;
  }

 private:
  std::optional<Node> find(const std::string& name);

  std::shared_ptr<const Graph> graph_;
  /// The ids that do not look as they are spelt, by how they look. Made when a name is first
  /// missed.
  std::optional<std::map<std::string, Node>> by_normalized_id_;
  GraphOptions options_;
  IdTable
      unknown_ids_;  ///< Ids that are not in the graph; as with an API, it takes a request to tell.
  std::map<std::pair<Node, Direction>, std::uint32_t> pages_charged_;
  Spend spend_;
};

}  // namespace wormpath
