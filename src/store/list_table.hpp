#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "store/list_totals.hpp"
#include "store/mention_index.hpp"
#include "store/negative_cache.hpp"
#include "store/node_bound.hpp"
#include "store/node_table.hpp"
#include "store/stored_list.hpp"

namespace wormpath {

/// Stores neighbor lists. While a list is being fetched, its pages are saved as a draft, so that an
/// interrupted run loses nothing. The draft replaces the old list only when fetching ends.
class ListTable {
 public:
  using Visit = std::function<void(StoredList&)>;

  /// Every entry that is stored is also added to `mentions`, unless that is null.
  explicit ListTable(Store& store, MentionIndex* mentions = nullptr)
      : database_(store.database()), mentions_(mentions), without_lists_(database_) {}

  std::optional<StoredList> get(Query query);
  /// Whether the node has a list or a draft, in either direction.
  bool has_any(Node node);
  /// Stores the list and drops its draft. Unless the list's state is `gone`, it also drops any
  /// record that the node is gone.
  void put(const StoredList& list);
  /// Visits every list, in the order in which they were stored.
  void for_each(const Visit& visit);
  /// Visits the entries of every list and of every draft page, in one consistent read.
  void for_each_entry_block(const std::function<void(Query, std::span<const Node>)>& visit);
  /// Visits the lists whose state is `gone`, which record that a node does not exist.
  void for_each_gone(const Visit& visit);
  void drop_gone(Node node);
  /// Returns a few lists that the API has served, the most recent first. Requesting one again shows
  /// whether the API still works.
  std::vector<Query> recently_served();

  /// Returns the pages of the list's draft in order, or none if it has no draft.
  std::vector<DraftPage> draft(Query query);
  /// Stores the page at index `part` of the draft, replacing any that is there.
  void add_draft_page(Query query, std::size_t part, const DraftPage& page);
  void drop_draft(Query query);
  std::vector<Query> drafts();

  /// Deletes the node's lists and removes it from all other lists. `spellings` are the node's id
  /// and names. A paging cursor can embed one of those, so every cursor that might is dropped too,
  /// and no trace of the node remains. Returns the number of lists that contained the node.
  std::uint64_t erase(Node node, const std::vector<std::string>& spellings);
  /// Returns up to two dates: when the first page of the stored list was fetched, and when the
  /// first page of its draft was.
  std::vector<Date> start_dates(Query query);
  /// Returns up to two dates: the fetch date of the list that was written to the store before all
  /// others, and that of the draft page that was.
  std::vector<Date> earliest_start_dates();

  /// Returns the numbers of lists and entries. It reads the table `list_totals`, or scans all lists
  /// if that table is not filled.
  ListTotals totals();

 private:
  /// Returns how many of the list's leading entries were added to the mention index already, when
  /// they arrived as pages of its draft.
  std::size_t entries_indexed_as_draft(const StoredList& list);
  void read(const Rows& row, StoredList& list);
  void decode(std::string_view bytes, std::vector<Node>& entries);
  void visit_rows(Rows rows, const Visit& visit);
  /// Reports the store as damaged if it has no node of this number.
  void require_node(std::int64_t node);
  void read_page_dates(const Rows& row, StoredList& list);
  /// `seq` is the list's position in storage order. If it is empty, the list goes last.
  void write(const StoredList& list, std::optional<std::int64_t> seq);

  Database& database_;
  MentionIndex* mentions_;
  /// The nodes that are known to have neither a list nor a draft, which saves `has_any` a query.
  NegativeCache without_lists_;
  /// Caches the highest node number, for `require_node`.
  NodeBound node_bound_{database_};
};

}  // namespace wormpath
