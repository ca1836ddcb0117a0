#pragma once

#include <algorithm>
#include <cstdint>

#include "base/sparse.hpp"
#include "routing/knowledge/source_profile.hpp"

namespace wormpath {

/// How much of what the oracle has cached about a node is in memory. Each level includes the ones
/// before it.
enum class LoadLevel : std::uint8_t {
  nothing,
  lists,       ///< The node's own lists are loaded.
  link_tests,  ///< The tests of the node's links are loaded. A hub may have very many.
  mentions,    ///< It is known which other lists contain the node.
};

/// Records how much of the oracle's cache has been loaded. It loads nothing itself: CacheLoader
/// does that.
class LoadState {
 public:
  explicit LoadState(const SourceProfile& source) : dated_(source.facts != nullptr) {}

  /// Whether the cache is loaded node by node, rather than all at once.
  bool is_lazy() const { return lazy_; }
  bool all_loaded() const { return all_loaded_; }
  /// The level that loading this one node has reached. Loading the whole cache does not raise it.
  LoadLevel level(Node node) const { return levels_[node]; }
  /// Whether the node's cached lists, if it has any, need no more loading.
  bool has_lists(Node node) const { return reaches(node, LoadLevel::lists); }
  /// Whether the node's cached lists and link tests need no more loading. Together with the lists
  /// of another node, they are all that is known of the edge between the two.
  bool has_own_facts(Node node) const { return reaches(node, LoadLevel::link_tests); }

  // The following are for the other parts of Knowledge.

  void fit(std::size_t node_count) { levels_.resize(node_count); }
  /// Marks everything as not loaded. Call `fit` next.
  void clear() {
    levels_ = ZeroedVector<LoadLevel>();
    all_loaded_ = false;
  }
  void switch_to_lazy() { lazy_ = true; }
  void switch_to_eager() { lazy_ = false; }
  void mark_all_loaded() { all_loaded_ = true; }
  void set_level(Node node, LoadLevel level) { levels_[node] = level; }
  /// Makes the next use of the node's edges load its mentions again.
  void invalidate_mentions(Node node) {
    levels_[node] = std::min(levels_[node], LoadLevel::link_tests);
  }

 private:
  // A source without dates cannot be loaded node by node.
  bool reaches(Node node, LoadLevel level) const {
    return !dated_ || all_loaded_ || levels_[node] >= level;
  }

  bool dated_;
  bool lazy_ = false;
  bool all_loaded_ = false;
  ZeroedVector<LoadLevel> levels_;
};

}  // namespace wormpath
