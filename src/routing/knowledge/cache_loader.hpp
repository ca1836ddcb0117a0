#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "routing/knowledge/knowledge_updater.hpp"

namespace wormpath {

/// Loads facts from the oracle's cache into Knowledge. It never makes a request, and it skips what
/// is loaded already.
///
/// Eager loading reads the whole cache when edges are first needed. Lazy loading reads a node at a
/// time, as a search reaches it. A node's edges also show in the lists of others, and loading all
/// of those would soon load the whole cache. So lazy loading asks only which lists contain the node
/// (its mentions), and treats each as an unconfirmed edge until that list is loaded.
class CacheLoader {
 public:
  CacheLoader(NodeOracle& oracle, KnowledgeData& data, KnowledgeUpdater& updater)
      : oracle_(oracle), data_(data), updater_(updater) {}

  void load_lists(Node node) {
    if (!data_.loaded.has_lists(node)) read_lists(node);
  }
  /// Loads the node's lists and the tests of its links.
  void load_own_facts(Node node) {
    if (!data_.loaded.has_own_facts(node)) read_link_tests(node);
  }
  /// Loads all that is needed to list the edges of these nodes. Under eager loading, that is the
  /// whole cache.
  void load_edges(std::span<const Node> nodes) {
    if (!data_.loaded.all_loaded() || !data_.edges.is_built()) read_edges(nodes);
  }
  /// Switches to eager loading and loads every fact, without building the EdgeIndex.
  void load_all_facts();
  /// Switches to eager loading, loads every fact and builds the EdgeIndex.
  void load_all();
  /// Ends lazy loading, and drops the unconfirmed edges that it has added.
  void switch_to_eager();

  /// Runs `work`, which may load many nodes and must make no request, inside one call of
  /// FactSource::recall_together.
  template <class Work>
  void read_together(const Work& work) {
    has_extent_ ? data_.source.facts->recall_together(std::cref(work)) : work();
  }
  /// Starts lazy loading, which needs a source that has a FactSource::extent.
  void switch_to_lazy();

  /// Grows whenever something is loaded for a single node.
  std::uint64_t loads() const { return loads_; }
  /// The time spent loading so far.
  double seconds() const { return seconds_; }

 private:
  void read_lists(Node node);
  void read_link_tests(Node node);
  void read_edges(std::span<const Node> nodes);
  void read_mentions(Node node);

  NodeOracle& oracle_;
  KnowledgeData& data_;
  KnowledgeUpdater& updater_;
  bool has_extent_ = false;
  std::uint64_t loads_ = 0;
  double seconds_ = 0;
  std::vector<Query> mentions_;
};

}  // namespace wormpath
