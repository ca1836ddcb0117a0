// The lists are read once for each range of nodes whose mentions fit in memory. Pages that another
// process stores meanwhile go through the log, and so are not missed.
#include "store/indexing.hpp"

#include <algorithm>
#include <chrono>
#include <iterator>
#include <numeric>
#include <thread>
#include <utility>

#include "store/schema.hpp"

namespace wormpath {
namespace {

/// Mentions are counted and sorted by blocks of so many nodes.
constexpr std::uint64_t nodes_a_block = 256;

bool is_started(Tables& tables) {
  return tables.lists.kept_totals() && tables.mentions.built_up_to();
}

void start_anew(Tables& tables) {
  Database& database = tables.store.database();
  Transaction transaction(database);
  recreate_derived_tables(database);
  tables.lists.start_totals();
  tables.mentions.start();
  transaction.commit();
}

class IndexBuild {
 public:
  IndexBuild(Tables& tables, const std::function<void(std::uint64_t, std::uint64_t)>& on_progress)
      : tables_(tables), on_progress_(on_progress), total_(tables.lists.totals().all_entries()) {}

  void run() {
    for_each_mention([&](Node node, Query) {
      if (node / nodes_a_block >= sizes_.size()) sizes_.resize(node / nodes_a_block + 1);
      ++sizes_[node / nodes_a_block];
    });
    for (auto next = tables_.mentions.built_up_to(); next && next != node_limit;
         next = tables_.mentions.built_up_to())
      pass_from(*next);
  }

 private:
  template <class Visit>
  void for_each_mention(const Visit& visit) {
    constexpr std::uint64_t lists_between_reports = 4096;
    std::uint64_t lists = 0;
    tables_.lists.for_each_stretch([&](Query list, std::span<const Node> entries) {
      if (lists++ % lists_between_reports == 0) report();
      for (const Node entry : entries) visit(entry, list);
    });
  }

  void pass_from(std::uint64_t first_node) {
    const std::size_t first = first_node / nodes_a_block;
    std::vector<std::vector<Mention>> blocks;
    for (std::uint64_t size = 0; first + blocks.size() < sizes_.size() &&
                                 size < tables_.mentions.sizes().mentions_a_pass;) {
      const std::uint64_t more = sizes_[first + blocks.size()];
      blocks.emplace_back().reserve(more);
      size += more;
    }
    done_ = std::accumulate(
        sizes_.begin(),
        sizes_.begin() + static_cast<std::ptrdiff_t>(std::min(first, sizes_.size())),
        std::uint64_t{0});
    for_each_mention([&](Node node, Query list) {
      const std::size_t block = node / nodes_a_block - first;
      if (block < blocks.size()) blocks[block].push_back(mention_of(node, list));
    });

    std::vector<Mention> sorted;
    NodeRange range{first_node};
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      std::ranges::sort(blocks[i]);
      std::unique_copy(blocks[i].begin(), blocks[i].end(), std::back_inserter(sorted));
      done_ += std::exchange(blocks[i], {}).size();
      if (sorted.size() < tables_.mentions.sizes().mentions_a_commit && i + 1 < blocks.size())
        continue;
      range.end = (first + i + 1) * nodes_a_block;
      if (!commit(range, std::exchange(sorted, {}))) return;
      range.first = range.end;
    }
    if (first + blocks.size() >= sizes_.size()) commit({range.first}, {});
  }

  /// Fails if another process has met damage, and discarded the index.
  bool commit(NodeRange range, std::span<const Mention> mentions) {
    Transaction transaction(tables_.store.database());
    if (tables_.mentions.built_up_to() != range.first) return false;
    tables_.mentions.build(range, mentions);
    transaction.commit();
    report();
    return true;
  }

  void report() const { on_progress_(std::min(done_, total_), total_); }

  Tables& tables_;
  const std::function<void(std::uint64_t, std::uint64_t)>& on_progress_;
  std::uint64_t total_;
  std::uint64_t done_ = 0;
  std::vector<std::uint64_t> sizes_;  ///< By block.
};

}  // namespace

bool is_indexed(Tables& tables) {
  return is_started(tables) && tables.mentions.built_up_to() == node_limit;
}

bool has_sound_index(Tables& tables) {
  const Snapshot snapshot(tables.store.database());
  return is_indexed(tables) && tables.mentions.is_sound() &&
         tables.lists.kept_totals() == tables.lists.counted_totals();
}

void complete_index(Tables& tables, bool damaged,
                    const std::function<void(std::uint64_t, std::uint64_t)>& on_progress) {
  std::optional<LockFile::Lock> lock;
  while (!(lock = tables.store.locks().try_lock(lock_number::indexing))) {
    on_progress(0, tables.lists.kept_totals().value_or(ListTotals{}).all_entries());
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  if (damaged && is_indexed(tables) && !has_sound_index(tables)) start_anew(tables);
  while (!is_indexed(tables)) {
    if (!is_started(tables)) start_anew(tables);
    IndexBuild(tables, on_progress).run();
  }
}

}  // namespace wormpath
