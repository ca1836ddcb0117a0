#pragma once

#include <optional>
#include <vector>

#include "oracle/cache/freshness.hpp"
#include "store/tables.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// The store's index of mentions as this run sees it: built when it is missing, rebuilt when it is
/// damaged, and without the lists that are stale. Call it outside any transaction.
class MentionCache {
 public:
  /// Either may be empty.
  struct Listeners {
    std::function<void(const std::string&)> on_notice;
    std::function<void(const Progress&)> on_progress;
  };

  /// Builds the index if it has to, unless the store is read-only.
  MentionCache(Tables& tables, const Freshness& freshness, Listeners listeners);

  /// Empty if there is no index.
  std::optional<Extent> extent();
  /// See FactSource::recall_mentions.
  void find(Node node, std::vector<Query>& lists);
  /// Runs work that only reads, within one Snapshot, or two if the index has to be rebuilt.
  void with_snapshot(const std::function<void()>& work);
  /// Reads the whole index, and mends it if need be.
  void verify();

 private:
  void build(bool damaged);

  Tables& tables_;
  const Freshness& freshness_;
  Listeners listeners_;
  bool has_stale_lists_ = false;
  std::optional<Snapshot> snapshot_;
};

}  // namespace wormpath
