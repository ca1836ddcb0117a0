// The index is a log-structured merge tree. One page names a hundred nodes from all over the index,
// and updating each of them in place would take longer than fetching the page. So new pages are
// appended to a log. A full log is merged into a small level, and a full level into the next, one
// segment at a time. A node's mentions are the union of the log and all levels, so nothing has to
// be undone or finished after a crash.
//
// The position of a row in the log is that of the previous row, plus one, plus its own number of
// entries. That reveals a missing row. The first row has no entries.
#include "store/mention_index.hpp"

#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "store/entry_blob.hpp"

namespace wormpath {
namespace {

constexpr int base_level = 2;
constexpr std::int64_t max_rewrite_bytes = 256 << 10;

std::int64_t chunk_key(int level, std::uint64_t node) {
  return std::int64_t{level} << 32 | static_cast<std::int64_t>(node);
}

std::int64_t log_checksum(std::int64_t node, std::int64_t direction, std::string_view entries) {
  return static_cast<std::int64_t>(crc32_z(static_cast<Node>(2 * node + direction),
                                           reinterpret_cast<const Bytef*>(entries.data()),
                                           entries.size()));
}

}  // namespace

void MentionIndex::add(Query list, std::span<const Node> entries) {
  if (entries.empty()) return;
  const auto last = database_.number("SELECT max(position) FROM mention_log");
  if (!last) return;
  const std::int64_t position = *last + 1 + std::ssize(entries);
  const std::string bytes = encode_entries(entries);
  database_.run("INSERT INTO mention_log VALUES (?, ?, ?, ?, ?)", position, list.node,
                list.direction, Blob{bytes},
                log_checksum(list.node, static_cast<int>(list.direction), bytes));
  const std::int64_t between_checks = 1 + sizes_.log_entries / 16;
  if (position / between_checks == *last / between_checks || !is_log_full(position)) return;
  Transaction transaction(database_);
  if (!try_flush_log() || !try_rebalance()) discard();
  transaction.commit();
}

bool MentionIndex::is_log_full(std::int64_t last_position) {
  const std::int64_t size =
      last_position - *database_.number("SELECT min(position) FROM mention_log");
  return size > sizes_.log_entries &&
         (size > sizes_.first_log_entries ||
          database_.number("SELECT sum(bytes) FROM mention_levels") > sizes_.move_step_bytes);
}

bool MentionIndex::try_read_log() {
  const bool was_rolled_back =
      std::exchange(rollback_count_at_read_, database_.rollbacks()) != database_.rollbacks();
  const auto last = database_.number("SELECT max(position) FROM mention_log");
  if (last == log_position_ && !was_rolled_back) return true;
  if (was_rolled_back ||
      !database_.number("SELECT 1 FROM mention_log WHERE position = ?", log_position_)) {
    logged_.clear();
    log_position_ =
        database_
            .number("SELECT position FROM (SELECT * FROM mention_log LIMIT 1) WHERE entries = x''")
            .value_or(-1);
    if (log_position_ == -1) return false;
  }
  Rows row = database_.query("SELECT * FROM mention_log WHERE position > ?", log_position_);
  const auto sorted = std::ssize(logged_);
  for (std::vector<Node> entries; row.next();) {
    decode_entries(row.bytes(3), entries);
    log_position_ += 1 + std::ssize(entries);
    if (row.integer(0) != log_position_ ||
        row.integer(4) != log_checksum(row.integer(1), row.integer(2), row.bytes(3))) {
      log_position_ = -1;
      return false;
    }
    for (const Node entry : entries)
      logged_.push_back(mention_of(entry, {row.as<Node>(1), row.as<Direction>(2)}));
  }
  std::sort(logged_.begin() + sorted, logged_.end());
  std::inplace_merge(logged_.begin(), logged_.begin() + sorted, logged_.end());
  return true;
}

bool MentionIndex::try_find(Node node, std::vector<Query>& lists) {
  const Snapshot snapshot(database_);
  if (!try_read_log()) return false;
  found_.assign(std::ranges::lower_bound(logged_, first_mention_of(node)),
                std::ranges::lower_bound(logged_, first_mention_of(node + 1)));
  for (int level = 0; level <= base_level; ++level) {
    Rows row = database_.query(
        "SELECT * FROM mentions WHERE key BETWEEN ? AND ? ORDER BY key DESC LIMIT 1",
        chunk_key(level, 0), chunk_key(level, node));
    if (!row.next() ||
        read_chunk(row.as<Node>(0), row.bytes(1), {node, node + 1}, found_).value_or(0) <= node)
      return false;
  }
  std::ranges::transform(found_, std::back_inserter(lists), list_of);
  return true;
}

bool MentionIndex::try_flush_log() {
  if (!try_read_log()) return false;
  logged_.erase(std::unique(logged_.begin(), logged_.end()), logged_.end());
  if (!try_merge(0, logged_)) return false;
  database_.run("DELETE FROM mention_log");
  database_.run("INSERT INTO mention_log VALUES (?, 0, 0, x'', 0)", log_position_ + 1);
  return true;
}

// The cost of moving data down a level is proportional to the ratio of the two levels' sizes, so
// the middle level is sized to make both ratios equal.
bool MentionIndex::try_rebalance() {
  const Level base = state_of(base_level);
  const double middle_bytes = std::sqrt(static_cast<double>(sizes_.top_level_bytes * base.bytes));
  for (int level = 0; level < (base.next_node == node_limit ? base_level : 1); ++level) {
    const std::int64_t room =
        level == 0 ? sizes_.top_level_bytes
                   : std::max(sizes_.top_level_bytes, static_cast<std::int64_t>(middle_bytes));
    for (Level state = state_of(level); state.bytes > room; state = state_of(level)) {
      const std::optional<Segment> moved =
          read_segment(level, {state.next_node}, sizes_.move_step_bytes);
      // If a whole level holds no mention, its recorded size is wrong, which counts as damage.
      if (!moved ||
          (moved->mentions.empty() && moved->range.first == 0 && moved->range.end == node_limit) ||
          !try_merge(level + 1, moved->mentions))
        return false;
      replace(level, *moved, {});
      database_.run("UPDATE mention_levels SET next_node = ? WHERE level = ?",
                    moved->range.end % node_limit, level);
    }
  }
  return true;
}

bool MentionIndex::try_merge(int level, std::span<const Mention> mentions) {
  for (std::vector<Mention> merged; !mentions.empty(); merged.clear()) {
    const auto old = read_segment(
        level, {node_of(mentions.front()), node_of(mentions.back()) + std::uint64_t{1}},
        max_rewrite_bytes);
    if (!old) return false;
    const auto rest = std::ranges::lower_bound(mentions, first_mention_of(old->range.end));
    std::set_union(old->mentions.begin(), old->mentions.end(), mentions.begin(), rest,
                   std::back_inserter(merged));
    replace(level, *old, merged);
    mentions = {rest, mentions.end()};
  }
  return true;
}

std::optional<MentionIndex::Segment> MentionIndex::read_segment(int level, NodeRange nodes,
                                                                std::int64_t max_bytes) {
  const auto start = database_.number("SELECT max(key) FROM mentions WHERE key BETWEEN ? AND ?",
                                      chunk_key(level, 0), chunk_key(level, nodes.first));
  if (!start) return std::nullopt;
  Segment segment{{static_cast<Node>(*start), static_cast<Node>(*start)}};
  for (Rows row = database_.query("SELECT * FROM mentions WHERE key >= ?", *start);
       segment.range.end < nodes.end &&
       (segment.bytes < max_bytes || segment.range.end <= nodes.first);) {
    if (!row.next() || row.integer(0) != chunk_key(level, segment.range.end)) return std::nullopt;
    const auto end = read_chunk(segment.range.end, row.bytes(1), {}, segment.mentions);
    if (!end) return std::nullopt;
    segment.range.end = *end;
    segment.bytes += std::ssize(row.bytes(1));
  }
  return segment;
}

void MentionIndex::replace(int level, const Segment& old, std::span<const Mention> mentions) {
  database_.run("DELETE FROM mentions WHERE key >= ? AND key < ?",
                chunk_key(level, old.range.first), chunk_key(level, old.range.end));
  std::int64_t growth = -old.bytes;
  for (NodeRange rest = old.range; rest.first < rest.end;) {
    const std::int64_t key = chunk_key(level, rest.first);
    const std::string chunk = write_chunk(rest, mentions);
    database_.run("INSERT INTO mentions VALUES (?, ?)", key, Blob{chunk});
    growth += std::ssize(chunk);
  }
  database_.run("UPDATE mention_levels SET bytes = bytes + ? WHERE level = ?", growth, level);
}

MentionIndex::Level MentionIndex::state_of(int level) {
  Rows row = database_.query("SELECT bytes, next_node FROM mention_levels WHERE level = ?", level);
  return row.next() ? Level{row.integer(0), row.as<std::uint64_t>(1)} : Level{};
}

bool MentionIndex::try_for_each_segment(const std::function<void(int, const Segment&)>& visit) {
  for (int level = 0; level <= base_level; ++level) {
    for (NodeRange rest; rest.first < rest.end;) {
      const std::optional<Segment> segment = read_segment(level, rest, max_rewrite_bytes);
      if (!segment) return false;
      visit(level, *segment);
      rest.first = segment->range.end;
    }
  }
  return true;
}

void MentionIndex::erase(Node node) {
  const auto clean = [&](int level, const Segment& segment) {
    std::vector<Mention> kept = segment.mentions;
    if (std::erase_if(kept, [&](Mention each) {
          return node_of(each) == node || list_of(each).node == node;
        }) > 0)
      replace(level, segment, kept);
  };
  if (!try_flush_log() || !try_for_each_segment(clean)) discard();
}

bool MentionIndex::is_intact() {
  const Snapshot snapshot(database_);
  log_position_ = -1;
  std::int64_t bytes = 0;
  return try_read_log() &&
         try_for_each_segment([&](int, const Segment& segment) { bytes += segment.bytes; }) &&
         database_.number("SELECT sum(max(1, length(bytes))) FROM mentions") == bytes;
}

std::optional<std::uint64_t> MentionIndex::built_up_to() {
  const bool started = database_.number(
                           "SELECT (SELECT count(*) FROM mention_levels WHERE next_node BETWEEN 0 "
                           "AND ?) = ? AND EXISTS (SELECT 1 FROM mention_log)",
                           node_limit, base_level + 1) == 1;
  return started ? std::optional(state_of(base_level).next_node) : std::nullopt;
}

// The log starts at a random position, so that no other process mistakes it for a log that it has
// already read.
void MentionIndex::start() {
  database_.run("INSERT INTO mention_log VALUES (random() & 0xffffffffffff, 0, 0, x'', 0)");
  for (int level = 0; level <= base_level; ++level) {
    database_.run("INSERT INTO mention_levels VALUES (?, 0, 0)", level);
    if (level != base_level) replace(level, {}, {});
  }
}

void MentionIndex::build(NodeRange range, std::span<const Mention> mentions) {
  replace(base_level, {range}, mentions);
  database_.run("UPDATE mention_levels SET next_node = ? WHERE level = ?", range.end, base_level);
}

void MentionIndex::discard() {
  database_.run_script("DELETE FROM mentions; DELETE FROM mention_levels; DELETE FROM mention_log");
}

}  // namespace wormpath
