#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "store/mention_chunk.hpp"
#include "store/store.hpp"

namespace wormpath {

/// The tuning of MentionIndex. Tests use small values to exercise every level.
struct IndexSizes {
  /// The number of entries at which the log is merged into the top level. Every process that looks
  /// up a node has to read and sort the log.
  std::int64_t log_entries = 32'768;
  /// The number of entries at which the log is merged while the levels are still almost empty. It
  /// is larger than `log_entries` because a small store is usually loaded whole, and then nobody
  /// reads the log.
  std::int64_t first_log_entries = 1'000'000;
  std::int64_t top_level_bytes = 384 << 10;  ///< The capacity of the smallest level.
  /// How much is moved from one level to the next at a time.
  std::int64_t move_step_bytes = 32 << 10;
  /// How many mentions are held in memory while the index is being built.
  std::uint64_t mentions_per_pass = 16'000'000;
  /// How many mentions are written in one transaction while the index is being built.
  std::uint64_t mentions_per_commit = 500'000;
};

/// A reverse index from each node to the lists that contain it, including drafts, which are lists
/// that are still being fetched. A "mention" is a pair of a node and one such list. The index lets
/// a search on a large store find a node's edges without reading every list. It may also return
/// lists that no longer contain the node.
///
/// It is a log-structured merge tree. New entries are appended to a log. A full log is merged into
/// the small top level, and a full level into the larger one below it, down to the base level. Each
/// level is a sequence of rows ("chunks") that covers all nodes, so a missing or damaged chunk is
/// noticed when it is read. A write that finds damage discards the index, and `complete_index` in
/// indexing.hpp then rebuilds it.
class MentionIndex {
 public:
  explicit MentionIndex(Store& store, IndexSizes sizes = {})
      : database_(store.database()), sizes_(sizes) {}

  /// Records that `list` contains `entries`. Call it in the transaction that stores the entries, or
  /// earlier. A crash may then leave a mention too many, which is harmless, but never one too few.
  void add(Query list, std::span<const Node> entries);
  /// Appends the lists that contain `node`. Returns false if the part of the index that covers the
  /// node is damaged or not built yet.
  bool try_find(Node node, std::vector<Query>& lists);
  /// Removes the mentions of the node, and the mentions of other nodes in its lists.
  void erase(Node node);

  // The remaining public functions are for building and checking the index.

  const IndexSizes& sizes() const { return sizes_; }
  /// Returns how far building has come: every node with a lower node number is indexed. Returns
  /// nothing if the index has not been started, or has been discarded.
  std::optional<std::uint64_t> built_up_to();
  /// Starts an index in empty tables. From then on, `add` records entries.
  void start();
  /// Writes the next part of the index. `range` must start at `built_up_to()`, and `mentions` must
  /// be all mentions of its nodes, sorted.
  void build(NodeRange range, std::span<const Mention> mentions);
  /// Reads the whole index, and returns whether every checksum and size is right.
  bool is_intact();
  void discard();

 private:
  /// A run of consecutive chunks in one level.
  struct Segment {
    NodeRange range;
    std::vector<Mention> mentions;
    std::int64_t bytes = 0;
  };
  struct Level {
    std::int64_t bytes = 0;
    /// The next node to move to the level below or, in the base level, the next node to build.
    std::uint64_t next_node = 0;
  };

  bool is_log_full(std::int64_t last_position);
  /// Brings `logged_` up to date. Like every `try_` function here, it returns false on damage.
  bool try_read_log();
  /// Merges the log into the top level, and empties it.
  bool try_flush_log();
  /// Moves mentions down from each level that is over its capacity.
  bool try_rebalance();
  bool try_merge(int level, std::span<const Mention> mentions);
  /// Reads from the chunk that covers `nodes.first`, until it reaches `nodes.end` or has read
  /// `max_bytes`. Returns nothing on damage.
  std::optional<Segment> read_segment(int level, NodeRange nodes, std::int64_t max_bytes);
  void replace(int level, const Segment& old, std::span<const Mention> mentions);
  bool try_for_each_segment(const std::function<void(int level, const Segment&)>& visit);
  Level state_of(int level);

  Database& database_;
  IndexSizes sizes_;
  std::vector<Mention> logged_;  ///< The log's mentions up to `log_position_`, sorted.
  std::int64_t log_position_ = -1;
  /// The value of Database::rollbacks when the log was last read. A rollback since then may have
  /// removed rows that `logged_` still holds.
  std::uint64_t rollback_count_at_read_ = 0;
  std::vector<Mention> found_;  ///< A buffer that lookups reuse.
};

}  // namespace wormpath
