#pragma once

#include <cstdint>

#include "routing/knowledge/knowledge_data.hpp"

namespace wormpath {

/// Applies a change to every part of Knowledge that it affects, so that the parts agree with each
/// other when a call returns. Gateway passes it the facts that are fetched, and CacheLoader those
/// that are loaded from the oracle's cache.
class KnowledgeUpdater {
 public:
  explicit KnowledgeUpdater(KnowledgeData& data) : data_(data) {}

  /// Stores a list without dates, which counts as newer than every list before it.
  void learn(const List& list);
  /// Stores a dated fact. Throws Error if it breaks the contract of FactSource.
  void learn(const Fact& fact);
  /// Makes room for a node that may not have appeared in any list yet.
  void admit(Node node) {
    if (node >= data_.nodes.count()) grow(node);
  }

  /// Keeps paths from passing through the node.
  void avoid(Node node);
  void stop_avoiding();

  /// Drops the lists, link tests, edges and counts, all of which can be loaded again.
  void drop_cached_facts();

 private:
  void apply(const DatedList& dated_list);
  void apply(const ListPair& pair);
  void apply(const NodeFact& fact);
  void apply(const LinkFact& fact);
  void store(const DatedList& dated_list);
  void finish_list(Query query, std::uint32_t requests);
  void replace_in_lists(Node merged);
  void grow(Node highest);
  void fit(std::size_t node_count);

  KnowledgeData& data_;
};

}  // namespace wormpath
