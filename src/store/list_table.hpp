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

/// Neighbor lists. Pages gather as a draft, which replaces the old list only once it has ended.
class ListTable {
 public:
  using Visit = std::function<void(StoredList&)>;

  /// `mentions`, unless null, is told of every entry that is stored.
  explicit ListTable(Store& store, MentionIndex* mentions = nullptr)
      : database_(store.database()), mentions_(mentions), without_lists_(database_) {}

  std::optional<StoredList> get(Query query);
  /// A list or a draft, in either direction.
  bool has_any(Node node);
  /// Drops the draft, and any word that the node is gone.
  void put(const StoredList& list);
  /// Oldest first.
  void for_each(const Visit& visit);
  /// The entries of every list and of every page of a draft, all as of one moment.
  void for_each_entry_block(const std::function<void(Query, std::span<const Node>)>& visit);
  void for_each_gone(const Visit& visit);
  void drop_gone(Node node);
  /// The latest few lists of which the API has given a page.
  std::vector<Query> latest_served();

  std::vector<DraftPage> draft(Query query);
  void add_draft_page(Query query, std::size_t part, const DraftPage& page);
  void drop_draft(Query query);
  std::vector<Query> drafts();

  /// Deletes the node's lists, and takes it out of all others, with every cursor that could spell
  /// one of `spellings`. Returns how many lists named it.
  std::uint64_t erase(Node node, const std::vector<std::string>& spellings);
  /// When the list was begun, and when its draft was.
  std::vector<Date> beginnings(Query query);
  /// The same of the list and of the draft that were stored first.
  std::vector<Date> first_beginnings();

  /// From the running totals, or else by counting.
  ListTotals totals();

 private:
  std::size_t entries_indexed_as_draft(const StoredList& list);
  void read(const Rows& row, StoredList& list);
  void decode(std::string_view bytes, std::vector<Node>& entries);
  void visit_rows(Rows rows, const Visit& visit);
  void require_node(std::int64_t node);
  void read_page_dates(const Rows& row, StoredList& list);
  void write(const StoredList& list, std::optional<std::int64_t> seq);

  Database& database_;
  MentionIndex* mentions_;
  NegativeCache without_lists_;
  NodeBound node_bound_{database_};
};

}  // namespace wormpath
