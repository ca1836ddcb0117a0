#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "store/mention_index.hpp"
#include "store/negative_cache.hpp"
#include "store/node_bound.hpp"
#include "store/node_table.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// The numbers are stored, so they never change.
enum class StoredState { complete = 0, partial = 1, capped = 2, hidden = 3, gone = 4 };

/// A page of a list that is not whole yet.
struct DraftPage {
  Date date;
  std::uint32_t pages = 1;  ///< Otherwise for a scrap of a shared page, or part of a capped list.
  std::uint64_t items = 0;  ///< As sent, with repeats and the forgotten.
  bool flawed = false;      ///< Some item could not be read.
  bool restarted = false;   ///< The list was begun again, and will not be a second time.
  std::string cursor;       ///< Leads to the next page.
  std::string etag;
  std::vector<Node> entries;  ///< Those that no earlier page had.
  std::optional<std::uint64_t> total;
  std::uint64_t withheld = 0;  ///< Items that name forgotten nodes.
  /// A hash of the name that it was asked for by, until that is known to have been the owner's;
  /// then zero. Empty for a page of format 1.
  std::optional<std::int64_t> asked_as = 0;
  bool after_gap = false;  ///< The page before it is to be read again, in case the list has slid.
};

/// A list whose fetching has come to an end, as the API sent it.
struct StoredList {
  Query query;
  StoredState state = StoredState::complete;
  Date date;  ///< Of its first page.
  std::uint32_t pages = 0;
  std::vector<Node> entries;
  std::string cursor;  ///< Of a capped list: where a higher cap goes on. Empty: it starts over.
  std::string etags;   ///< See oracle/page_tags.hpp.
  std::vector<PageDate> page_dates;    ///< They cover the entries. If empty, `date` does.
  std::optional<std::uint64_t> total;  ///< As its pages gave it.

  void add(const DraftPage& page) {
    if (page_dates.empty()) date = page.date;
    pages += page.pages;
    entries.insert(entries.end(), page.entries.begin(), page.entries.end());
    page_dates.push_back({static_cast<std::uint32_t>(page.entries.size()), page.date});
  }
  /// Whether format 1 stored it, under laxer rules for calling a list complete.
  bool is_of_format_1() const { return date.order < 0; }
};

struct ListTotals {
  std::array<std::uint64_t, 5> by_state{};  ///< Indexed by StoredState.
  std::uint64_t drafts = 0;
  std::uint64_t entries = 0;  ///< Without those of drafts.
  std::uint64_t draft_entries = 0;

  std::uint64_t all_entries() const { return entries + draft_entries; }
  bool operator==(const ListTotals&) const = default;
};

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
  /// Empty if they are missing.
  std::optional<ListTotals> stored_totals();
  ListTotals counted_totals();
  /// Sets the running totals by counting.
  void initialize_totals();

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
