#pragma once

#include <optional>
#include <vector>

#include "oracle/cache/freshness.hpp"
#include "store/tables.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// Finds a node's mentions, which are the stored lists that name it, so that routing can read a
/// large store node by node. It builds the store's index of mentions when that is missing, rebuilds
/// it when it is damaged, and leaves out lists that are older than `max_age`. Call it only outside
/// a transaction.
class MentionCache {
 public:
  /// Callbacks that report on the building of the index. Either may be empty.
  struct Listeners {
    std::function<void(const std::string&)> on_notice;
    std::function<void(const Progress&)> on_progress;
  };

  /// Builds the index if it has to, unless the store is read-only.
  MentionCache(Tables& tables, const Freshness& freshness, Listeners listeners);

  /// Returns the size of the store, or nothing if it has no index.
  std::optional<Extent> extent();
  /// Appends the fresh lists that name the node.
  void find(Node node, std::vector<Query>& lists);
  /// Runs read-only work within one read transaction, which is renewed if the index has to be
  /// rebuilt.
  void with_snapshot(const std::function<void()>& work);
  /// Reads the whole index, and rebuilds it if it is damaged.
  void verify();

 private:
  enum class IndexState { missing, damaged };

  void build(IndexState state);

  Tables& tables_;
  const Freshness& freshness_;
  Listeners listeners_;
  bool has_stale_lists_ = false;
  std::optional<Snapshot> snapshot_;
};

}  // namespace wormpath
