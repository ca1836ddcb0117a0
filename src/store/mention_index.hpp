#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "store/mention_chunk.hpp"
#include "store/store.hpp"

namespace wormpath {

struct IndexSizes {
  /// Entries in the log. Every process that looks a node up reads and sorts it.
  std::int64_t log_entries = 32'768;
  /// The same while the levels are empty. A store as small as that is as a rule read whole.
  std::int64_t first_log_entries = 1'000'000;
  std::int64_t top_level_bytes = 384 << 10;
  std::int64_t move_step_bytes = 32 << 10;  ///< From one level to the next, at a time.
  // While it is being built:
  std::uint64_t mentions_per_pass = 16'000'000;  ///< Held in memory.
  std::uint64_t mentions_per_commit = 500'000;
};

/// Which lists and drafts name each node. It may also hold some that no longer do.
///
/// Each level is a row of chunks that covers every node, so one that is missing or damaged shows
/// when it is read. Whatever changes the index discards it on meeting one; see indexing.hpp for
/// what comes next.
class MentionIndex {
 public:
  explicit MentionIndex(Store& store, IndexSizes sizes = {})
      : database_(store.database()), sizes_(sizes) {}

  /// Call in the transaction that stores the entries, or before it.
  void add(Query list, std::span<const Node> entries);
  /// Appends to `lists`. Returns false if the index is not whole as far as that node.
  bool find(Node node, std::vector<Query>& lists);
  /// Takes out the mentions of the node, and those by its lists.
  void erase(Node node);

  // For building it.

  const IndexSizes& sizes() const { return sizes_; }
  /// The nodes below this are indexed. Empty if it has not been started, or has been discarded.
  std::optional<std::uint64_t> built_up_to();
  /// In empty tables. From now on it takes what is added.
  void start();
  /// `range` must begin at `built_up_to`, and `mentions` be all of its nodes', sorted.
  void build(NodeRange range, std::span<const Mention> mentions);
  /// Reads all of it.
  bool is_intact();
  void discard();

 private:
  /// Some consecutive chunks of a level.
  struct Segment {
    NodeRange range;
    std::vector<Mention> mentions;
    std::int64_t bytes = 0;
  };
  struct Level {
    std::int64_t bytes = 0;
    std::uint64_t next_node = 0;  ///< To be moved down or, in the base, to be built.
  };

  bool is_log_full(std::int64_t last_position);
  bool try_read_log();
  bool try_flush_log();
  bool try_rebalance();
  bool try_merge(int level, std::span<const Mention> mentions);
  std::optional<Segment> read_segment(int level, NodeRange nodes, std::int64_t max_bytes);
  void replace(int level, const Segment& old, std::span<const Mention> mentions);
  /// Returns false at the first damage.
  bool try_for_each_segment(const std::function<void(int level, const Segment&)>& visit);
  Level state_of(int level);

  Database& database_;
  IndexSizes sizes_;
  std::vector<Mention> logged_;  ///< The log, sorted, as far as `log_position_`.
  std::int64_t log_position_ = -1;
  std::uint64_t rollback_count_at_read_ = 0;
  std::vector<Mention> found_;
};

}  // namespace wormpath
