#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "routing/knowledge/cache_loader.hpp"
#include "routing/knowledge/cache_policy.hpp"
#include "routing/knowledge/graph_view.hpp"
#include "routing/knowledge/knowledge_data.hpp"
#include "routing/knowledge/knowledge_updater.hpp"
#include "wormpath/provenance.hpp"

namespace wormpath {

/// Owns everything that routing knows about a network, and gives access to it part by part. No part
/// makes a request: only Gateway does.
///
/// A search has two views to choose from. `lists` gives what fetching one node showed, and `graph`
/// gives the edges that hold once all facts have been compared.
///
/// Several threads may use a const Knowledge at once. Any other use must be exclusive.
class Knowledge {
 public:
  /// `cache_memory` is NetworkOptions::cache_memory.
  explicit Knowledge(NodeOracle& oracle,
                     std::size_t cache_memory = std::numeric_limits<std::size_t>::max());

  const NodeStates& nodes() const { return data_.nodes; }
  const NodeKeys& keys() const { return data_.keys; }
  const OwnLists& lists() const { return data_.lists; }
  const Evidence& evidence() const { return data_.evidence; }
  const LoadState& loaded() const { return data_.loaded; }
  GraphView& graph() { return graph_; }
  StepState& steps() { return data_.steps; }
  KnowledgeUpdater& updater() { return updater_; }
  CacheLoader& loader() { return loader_; }
  CachePolicy& cache_policy() { return cache_policy_; }

  const OracleTraits& traits() const { return data_.source.traits; }
  /// How a node's two lists combine into undirected edges; see FactSource::paired.
  std::optional<Edges> paired() const { return data_.source.paired; }
  /// Whether the oracle dates its facts. If it does, a fact that is not loaded yet may overrule a
  /// list that is.
  bool dated() const { return data_.source.facts != nullptr; }
  /// Whether the oracle offers single pages of lists, counts and link tests (see StepSource).
  bool has_steps() const { return data_.source.steps != nullptr; }
  /// Returns the length of a list that has not been fetched, if the oracle has reported it.
  std::optional<std::uint64_t> length_hint(Query query) { return oracle_.degree_hint(query); }
  std::string id_of(Node node) { return oracle_.id(node); }
  /// Whether the node's id is known to be spelled as lists spell it.
  bool has_confirmed_id(Node node) {
    return !dated() || data_.source.facts->has_confirmed_id(node);
  }

  /// Drops every list and link test, and reads the nodes' states again. It does nothing unless
  /// `dated` holds.
  void reload();

  /// Returns the dates of the facts about the node.
  FactDates dates_of(Node node) const;

 private:
  NodeOracle& oracle_;
  KnowledgeData data_;
  KnowledgeUpdater updater_;
  CacheLoader loader_;
  CachePolicy cache_policy_;
  GraphView graph_;
};

/// Records that an Answer or a Neighborhood rests on facts of the given dates too.
template <class Result>
void add_dates(Result& result, FactDates dates) {
  dates.include(FactDates{result.as_of, result.newest_fact});
  result.as_of = dates.oldest;
  result.newest_fact = dates.newest;
}

}  // namespace wormpath
