// The lists are read once for each range of nodes whose mentions fit in memory. Pages that another
// process stores in the meantime are added to the index's log, so they are not missed.
#include "store/indexing.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "store/schema.hpp"

namespace wormpath {
namespace {

/// Mentions are counted and sorted in blocks of this many nodes.
constexpr std::uint64_t nodes_per_block = 256;

bool is_started(Tables& tables) {
  return stored_totals(tables.store.database()) && tables.mentions.built_up_to();
}

void restart_index(Tables& tables) {
  Database& database = tables.store.database();
  Transaction transaction(database);
  recreate_derived_tables(database);
  initialize_totals(tables.store.database());
  tables.mentions.start();
  transaction.commit();
}

enum class ScanAction { proceed, stop };

/// Reads all mentions out of the lists, and passes them on in sorted batches.
class MentionScan {
 public:
  /// Receives a range of nodes and all mentions of those nodes.
  using Consumer = std::function<ScanAction(NodeRange, std::span<const Mention>)>;

  MentionScan(Tables& tables, IndexProgress on_progress)
      : tables_(tables),
        on_progress_(std::move(on_progress)),
        total_(tables.lists.totals().all_entries()) {}

  /// Scans from `first_node` on. Returns `stop` if the consumer ended the scan early.
  ScanAction run(std::uint64_t first_node, const Consumer& consume) {
    for_each_mention([&](Node node, Query) {
      if (node / nodes_per_block >= block_sizes_.size())
        block_sizes_.resize(node / nodes_per_block + 1);
      ++block_sizes_[node / nodes_per_block];
    });
    for (range_ = {first_node}; range_.first / nodes_per_block < block_sizes_.size();) {
      if (run_pass(consume) == ScanAction::stop) return ScanAction::stop;
    }
    return consume({range_.first}, {});
  }

 private:
  template <class Visit>
  void for_each_mention(const Visit& visit) {
    constexpr std::uint64_t lists_between_reports = 4096;
    std::uint64_t lists = 0;
    tables_.lists.for_each_entry_block([&](Query list, std::span<const Node> entries) {
      if (lists++ % lists_between_reports == 0) report();
      for (const Node entry : entries) visit(entry, list);
    });
  }

  // Reads the lists once, for as many further blocks as fit in memory.
  ScanAction run_pass(const Consumer& consume) {
    const std::size_t first = range_.first / nodes_per_block;
    std::vector<std::vector<Mention>> blocks;
    for (std::uint64_t size = 0; first + blocks.size() < block_sizes_.size() &&
                                 size < tables_.mentions.sizes().mentions_per_pass;) {
      const std::uint64_t more = block_sizes_[first + blocks.size()];
      blocks.emplace_back().reserve(more);
      size += more;
    }
    done_ = std::accumulate(block_sizes_.begin(),
                            block_sizes_.begin() + static_cast<std::ptrdiff_t>(first),
                            std::uint64_t{0});
    for_each_mention([&](Node node, Query list) {
      const std::size_t block = node / nodes_per_block - first;
      if (block < blocks.size()) blocks[block].push_back(mention_of(node, list));
    });

    std::vector<Mention> sorted;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      std::ranges::sort(blocks[i]);
      std::unique_copy(blocks[i].begin(), blocks[i].end(), std::back_inserter(sorted));
      done_ += std::exchange(blocks[i], {}).size();
      if (sorted.size() < tables_.mentions.sizes().mentions_per_commit && i + 1 < blocks.size())
        continue;
      range_.end = (first + i + 1) * nodes_per_block;
      if (consume(range_, std::exchange(sorted, {})) == ScanAction::stop) return ScanAction::stop;
      range_.first = range_.end;
      report();
    }
    return ScanAction::proceed;
  }

  void report() const { on_progress_(std::min(done_, total_), total_); }

  Tables& tables_;
  IndexProgress on_progress_;
  NodeRange range_;
  std::uint64_t total_;
  std::uint64_t done_ = 0;
  std::vector<std::uint64_t> block_sizes_;  ///< The number of mentions in each block.
};

/// Builds the rest of the index. It stops early if another process has found damage and discarded
/// the index.
void resume_build(Tables& tables, const IndexProgress& on_progress) {
  MentionScan(tables, on_progress)
      .run(tables.mentions.built_up_to().value_or(0),
           [&](NodeRange range, std::span<const Mention> mentions) {
             Transaction transaction(tables.store.database());
             if (tables.mentions.built_up_to() != range.first) return ScanAction::stop;
             tables.mentions.build(range, mentions);
             transaction.commit();
             return ScanAction::proceed;
           });
}

bool has_every_mention(Tables& tables) {
  std::vector<Query> lists;
  std::vector<Mention> indexed;
  const auto compare = [&](NodeRange, std::span<const Mention> mentions) {
    for (auto first = mentions.begin(); first != mentions.end(); lists.clear(), indexed.clear()) {
      const Node node = node_of(*first);
      const auto next = std::lower_bound(first, mentions.end(), first_mention_of(node + 1));
      if (!tables.mentions.try_find(node, lists)) return ScanAction::stop;
      for (const Query list : lists) indexed.push_back(mention_of(node, list));
      std::ranges::sort(indexed);
      if (!std::includes(indexed.begin(), indexed.end(), std::exchange(first, next), next))
        return ScanAction::stop;
    }
    return ScanAction::proceed;
  };
  MentionScan scan(tables, [](std::uint64_t, std::uint64_t) {});
  return scan.run(0, compare) == ScanAction::proceed;
}

}  // namespace

bool is_indexed(Tables& tables) {
  return is_started(tables) && tables.mentions.built_up_to() == node_limit;
}

bool is_index_intact(Tables& tables) {
  const Snapshot snapshot(tables.store.database());
  return is_indexed(tables) && tables.mentions.is_intact() &&
         stored_totals(tables.store.database()) == counted_totals(tables.store.database()) &&
         has_every_mention(tables);
}

void complete_index(Tables& tables, IndexCheck check, const IndexProgress& on_progress) {
  const LockFile::Lock lock = tables.store.maintenance().acquire([&] {
    on_progress(0, stored_totals(tables.store.database()).value_or(ListTotals{}).all_entries());
  });
  try {
    if (check == IndexCheck::full && is_indexed(tables) && !is_index_intact(tables))
      restart_index(tables);
    if (!is_started(tables)) restart_index(tables);
  } catch (const CorruptDatabaseError&) {
    // Reading every list throws if the lists are damaged too, before anything has been changed.
    tables.lists.for_each_entry_block([](Query, std::span<const Node>) {});
    remove_corrupt_derived_tables(tables.store.database());
  }
  while (!is_indexed(tables)) {
    if (!is_started(tables)) restart_index(tables);
    resume_build(tables, on_progress);
  }
}

}  // namespace wormpath
